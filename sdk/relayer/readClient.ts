import type { BigNumberish } from "ethers";
import { InvalidInputError } from "../core/errors";
import { address, bytes32, uint } from "../core/input";
import type { Participation } from "../core/participations";
import type { MatchParams } from "../exchange/match";
import type * as Accounts from "./accountTypes";
import { BetClient } from "./betClient";
import type * as Listings from "./listingTypes";
import type { ListedPriceBet, PriceBetQuery } from "./optionTypes";
import type { CallOptions } from "./transport";
import type { OrderQuery, Page, PageQuery } from "./types";

const SHEETS = ["history", "trades", "positions", "pools", "orders"] as const;

/** The part of `Relayer` that lists what can be bet on, and what an account has done. */
export class ReadClient extends BetClient {
  /** The sports events that the operator has published, soonest first. */
  events(query: Listings.EventQuery = {}, call?: CallOptions): Promise<Page<Listings.ListedEvent>> {
    return this.page("/v1/events", query, call);
  }

  async event(eventId: string, query: Listings.TokenQuery = {}, call?: CallOptions): Promise<Listings.ListedEvent> {
    return this.transport.request(`GET /v1/events/${bytes32("eventId", eventId)}`, {
      ...call,
      query,
      expects: "eventId",
    });
  }

  /** Those that have open events. */
  async leagues(call?: CallOptions): Promise<Listings.League[]> {
    return (await this.page<Listings.League>("/v1/leagues", {}, call)).items;
  }

  /** Lets an event that is listed on chain take orders here, on all its lines. Needs an operator's key. */
  publishEvent(eventId: string, call?: CallOptions): Promise<Listings.ListedEvent> {
    return this.transport.request("POST /v1/events", { ...call, body: { eventId }, expects: "eventId" });
  }

  /** Which graders have signed what, for the event's present revision. */
  async rulings(eventId: string, call?: CallOptions): Promise<Listings.Tally> {
    return this.transport.request(`GET /v1/events/${bytes32("eventId", eventId)}/rulings`, {
      ...call,
      expects: "rulings",
    });
  }

  /** Posts what a grader signed with `Sports.sign`. The keeper submits it once a quorum agrees. */
  async postRuling(eventId: string, signed: Listings.SignedRuling, call?: CallOptions): Promise<Listings.Tally> {
    return this.transport.request(`POST /v1/events/${bytes32("eventId", eventId)}/rulings`, {
      ...call,
      body: signed,
      expects: "rulings",
    });
  }

  matches(query: Listings.MatchQuery, call?: CallOptions): Promise<Page<Listings.ListedMatch>>;
  matches(query?: PageQuery): Promise<Page<Listings.ListedMatch>>;
  matches(query = {}, call?: CallOptions): Promise<Page<Listings.ListedMatch>> {
    return this.page("/v1/matches", query, call);
  }

  async match(
    matchId: BigNumberish,
    query: Listings.TokenQuery = {},
    call?: CallOptions,
  ): Promise<Listings.ListedMatch> {
    return this.transport.request(`GET /v1/matches/${uint("matchId", matchId)}`, {
      ...call,
      query,
      expects: "matchId",
    });
  }

  /** Needs an operator's key, and the match's `commitRecovery` mined. */
  listMatch(match: MatchParams, call?: CallOptions): Promise<Listings.ListedMatch> {
    return this.transport.request("POST /v1/matches", { ...call, body: match, expects: "matchId" });
  }

  markets(query?: Listings.MarketQuery, call?: CallOptions): Promise<Page<Listings.MarketReport>>;
  markets(query?: PageQuery): Promise<Page<Listings.ListedMarket>>;
  markets(query = {}, call?: CallOptions): Promise<Page<Listings.ListedMarket>> {
    return this.page("/v1/markets", query, call);
  }

  async market(marketId: BigNumberish, call?: CallOptions): Promise<Listings.MarketReport> {
    return this.transport.request(`GET /v1/markets/${uint("marketId", marketId)}`, { ...call, expects: "marketId" });
  }

  pools(query: Listings.PoolQuery = {}, call?: CallOptions): Promise<Page<Listings.ListedPool>> {
    return this.page("/v1/pools", query, call);
  }

  async pool(poolId: BigNumberish, call?: CallOptions): Promise<Listings.ListedPool> {
    return this.transport.request(`GET /v1/pools/${uint("poolId", poolId)}`, { ...call, expects: "poolId" });
  }

  /** Bets on the feeds that the operator trusts, soonest first. Each trades as any other match. */
  priceBets(query: PriceBetQuery = {}, call?: CallOptions): Promise<Page<ListedPriceBet>> {
    return this.page("/v1/price-bets", query, call);
  }

  async priceBet(matchId: BigNumberish, query: Listings.TokenQuery = {}, call?: CallOptions): Promise<ListedPriceBet> {
    return this.transport.request(`GET /v1/price-bets/${uint("matchId", matchId)}`, {
      ...call,
      query,
      expects: "matchId",
    });
  }

  /** Everyone's trades on a match, newest first. */
  async publicTrades(
    matchId: BigNumberish,
    query: Listings.TradeQuery = {},
    call?: CallOptions,
  ): Promise<Page<Listings.PublicTrade>> {
    return this.page(`/v1/trades/${uint("matchId", matchId)}`, query, call);
  }

  /** The latest intervals that had a trade, oldest first. */
  async priceHistory(
    matchId: BigNumberish,
    query: Listings.CandleQuery = {},
    call?: CallOptions,
  ): Promise<Listings.Candle[]> {
    return (await this.page<Listings.Candle>(`/v1/price-history/${uint("matchId", matchId)}`, query, call)).items;
  }

  positions(
    account: string,
    query: Accounts.PositionQuery,
    call?: CallOptions,
  ): Promise<Page<Accounts.AccountPosition>>;
  positions(account: string, query?: Accounts.VenueQuery): Promise<Page<Accounts.AccountPosition>>;
  positions(account: string, query = {}, call?: CallOptions): Promise<Page<Accounts.AccountPosition>> {
    return this.ofAccount(account, "positions", query, call);
  }

  poolPositions(
    account: string,
    query: Accounts.StatusQuery = {},
    call?: CallOptions,
  ): Promise<Page<Accounts.PoolPosition>> {
    return this.ofAccount(account, "pools", query, call);
  }

  trades(account: string, query: Accounts.HistoryQuery, call?: CallOptions): Promise<Page<Accounts.AccountTrade>>;
  trades(account: string, query?: PageQuery): Promise<Page<Accounts.AccountTrade>>;
  trades(account: string, query = {}, call?: CallOptions): Promise<Page<Accounts.AccountTrade>> {
    return this.ofAccount(account, "trades", query, call);
  }

  /** Every payment of the account's bets, newest first. Their `cash` adds up to the change in its wallet. */
  history(
    account: string,
    query: Accounts.HistoryQuery = {},
    call?: CallOptions,
  ): Promise<Page<Accounts.HistoryEntry>> {
    return this.ofAccount(account, "history", query, call);
  }

  claimable(
    account: string,
    query: Accounts.VenueQuery = {},
    call?: CallOptions,
  ): Promise<Page<Accounts.AccountClaimable>> {
    return this.ofAccount(account, "claimable", query, call);
  }

  /** Where the account may have something to claim. `Portfolio.listClaimable` checks each place on chain. */
  participations(account: string, query: PageQuery = {}, call?: CallOptions): Promise<Page<Participation>> {
    return this.ofAccount(account, "participations", query, call);
  }

  /** One of an account's lists, whole, as the text of a CSV file. It takes that list's filters. */
  async csv(
    account: string,
    list: "history" | "trades" | "positions" | "pools" | "orders" = "history",
    query: Accounts.HistoryQuery | Accounts.PositionQuery | OrderQuery = {},
    call?: CallOptions,
  ): Promise<string> {
    if (!SHEETS.includes(list)) throw new InvalidInputError("list", `must be one of ${SHEETS.join(", ")}`);
    return this.transport.request(`GET /v1/accounts/${address("account", account)}/${list}`, {
      ...call,
      query: { ...query, format: "csv" },
      expects: "csv",
    });
  }

  protected page<Item>(path: `/${string}`, query: object, call?: CallOptions): Promise<Page<Item>> {
    return this.transport.request(`GET ${path}`, { ...call, query, expects: "items" });
  }

  protected async ofAccount<Item>(
    account: string,
    what: string,
    query: object,
    call?: CallOptions,
  ): Promise<Page<Item>> {
    return this.page(`/v1/accounts/${address("account", account)}/${what}`, query, call);
  }
}
