import type { Signer } from "ethers";
import { address, bytes32, hex, uint } from "../core/input";
import type { MatchParams } from "../exchange/match";
import type { SignedOrder } from "../exchange/order";
import type { SportsEvent } from "../sports/event";
import { BetClient } from "./betClient";
import { DELIST_TYPES } from "./delist";
import { Maker, type MakerOptions } from "./maker";
import { type SocketClass, socketClass } from "./socket";
import { type BookWatch, type LevelsWatch, watchBook, watchLevels } from "./stream";
import type * as Swaps from "./swapTypes";
import { type CallOptions, type RelayerOptions, Transport } from "./transport";
import type * as Api from "./types";
import { type Refusal, RelayerError } from "./wire";

/** A client of a relayer's API. A refusal is thrown as a `RelayerError`. */
export class Relayer extends BetClient {
  constructor(url: string, options: RelayerOptions = {}) {
    super(new Transport(url, options));
  }

  matches(query: Api.PageQuery = {}, call?: CallOptions): Promise<Api.Page<Api.ListedMatch>> {
    return this.page("/v1/matches", query, call);
  }

  /** Needs an operator's key, and the match's `commitRecovery` mined. */
  listMatch(match: MatchParams, call?: CallOptions): Promise<Api.ListedMatch> {
    return this.transport.request("POST /v1/matches", { ...call, body: match, expects: "matchId" });
  }

  markets(query: Api.PageQuery = {}, call?: CallOptions): Promise<Api.Page<Api.ListedMarket>> {
    return this.page("/v1/markets", query, call);
  }

  /** The sports events that the operator has published, soonest first. */
  events(query: Api.EventQuery = {}, call?: CallOptions): Promise<Api.Page<SportsEvent>> {
    return this.page("/v1/events", query, call);
  }

  async event(eventId: string, call?: CallOptions): Promise<SportsEvent> {
    return this.transport.request(`GET /v1/events/${bytes32("eventId", eventId)}`, { ...call, expects: "eventId" });
  }

  /** Lets an event that is listed on chain take orders here, on all its lines. Needs an operator's key. */
  publishEvent(eventId: string, call?: CallOptions): Promise<SportsEvent> {
    return this.transport.request("POST /v1/events", { ...call, body: { eventId }, expects: "eventId" });
  }

  postOrder(order: SignedOrder, call?: CallOptions): Promise<Api.OrderReport> {
    return this.transport.request("POST /v1/orders", { ...call, body: order, expects: "hash", isUrgent: true });
  }

  /** Up to 100, with an API key. Each is stored or refused by itself. */
  async postOrders(orders: readonly SignedOrder[], call?: CallOptions): Promise<(Api.OrderReport | RelayerError)[]> {
    type Answer = { results: (Api.OrderReport | { error: Refusal })[] };
    const { results } = await this.transport.request<Answer>("POST /v1/orders/batch", {
      ...call,
      body: { orders },
      expects: "results",
      isUrgent: true,
    });
    return results.map((result) => ("error" in result ? new RelayerError(result.error) : result));
  }

  async order(hash: string, call?: CallOptions): Promise<Api.OrderReport> {
    return this.transport.request(`GET /v1/orders/${bytes32("hash", hash)}`, { ...call, expects: "hash" });
  }

  /** Takes an order out of this relayer's book, as its maker or else as an operator. It can still be filled on chain. */
  async delist(hash: string, maker?: Signer, call?: CallOptions): Promise<Api.OrderReport> {
    const orderHash = bytes32("hash", hash);
    const signature = await maker?.signTypedData((await this.config(call)).domains.delist, DELIST_TYPES, { orderHash });
    const headers = signature ? { "x-signature": signature } : undefined;
    return this.transport.request(`DELETE /v1/orders/${orderHash}`, { ...call, headers, expects: "hash" });
  }

  async book(
    matchId: bigint,
    query: { token?: string; depth?: number } = {},
    call?: CallOptions,
  ): Promise<Api.OrderBook> {
    return this.transport.request(`GET /v1/book/${uint("matchId", matchId)}`, { ...call, query, expects: "levels" });
  }

  /** Calls `onBook` with the whole book at each change, and reconnects until the returned function is called. */
  watchBook(watch: BookWatch): () => void {
    return watchBook(this.socketUrl("/v1/stream"), this.Socket, watch);
  }

  openOrders(maker: string, query: Api.PageQuery = {}, call?: CallOptions): Promise<Api.Page<Api.OrderReport>> {
    return this.ofAccount(maker, "orders", query, call);
  }

  positions(account: string, query: Api.VenueQuery = {}, call?: CallOptions): Promise<Api.Page<Api.AccountPosition>> {
    return this.ofAccount(account, "positions", query, call);
  }

  trades(account: string, query: Api.PageQuery = {}, call?: CallOptions): Promise<Api.Page<Api.AccountTrade>> {
    return this.ofAccount(account, "trades", query, call);
  }

  claimable(account: string, query: Api.VenueQuery = {}, call?: CallOptions): Promise<Api.Page<Api.AccountClaimable>> {
    return this.ofAccount(account, "claimable", query, call);
  }

  /** The tokens that it quotes swaps of. */
  swapTokens(call?: CallOptions): Promise<Swaps.SwapToken[]> {
    return this.list("/v1/tokens", "tokens", call);
  }

  /** Makers' indicative prices. Size a trade by them before asking for a quote. */
  levels(call?: CallOptions): Promise<Swaps.MakerLevels[]> {
    return this.list("/v1/levels", "makers", call);
  }

  /** Calls `onLevels` at each change, and reconnects until the returned function is called. */
  watchLevels(watch: LevelsWatch): () => void {
    return watchLevels(this.socketUrl("/v1/prices"), this.Socket, watch);
  }

  /** The best of makers and pools, with its transaction. Ask at the moment that you mean to send it. */
  quoteSwap(request: Swaps.SwapRequest, call?: CallOptions): Promise<Swaps.SwapQuote> {
    return this.transport.request("POST /v1/swaps/quote", { ...call, body: request, expects: "transaction" });
  }

  /** The makers that take no requests from a trader for now. Needs an API key. */
  async restrictions(trader: string, call?: CallOptions): Promise<Swaps.Restriction[]> {
    return this.list(`/v1/accounts/${address("account", trader)}/restrictions`, "restrictions", call);
  }

  /** An auction order to sign, and to post with `postSwapOrder`. Resolvers are asked only with an API key. */
  quoteAuction(request: Swaps.AuctionRequest, call?: CallOptions): Promise<Swaps.AuctionQuote> {
    return this.transport.request("POST /v1/auctions/quote", { ...call, body: request, expects: "order" });
  }

  resolvers(call?: CallOptions): Promise<Swaps.ResolverReport[]> {
    return this.list("/v1/resolvers", "resolvers", call);
  }

  postSwapOrder(order: Swaps.SignedSwapOrder, call?: CallOptions): Promise<Swaps.SwapOrderReport> {
    return this.transport.request("POST /v1/swap-orders", { ...call, body: order, expects: "id", isUrgent: true });
  }

  async swapOrder(id: string, call?: CallOptions): Promise<Swaps.SwapOrderReport> {
    return this.transport.request(`GET /v1/swap-orders/${hex("id", id)}`, { ...call, expects: "id" });
  }

  /** The open ones, oldest first. */
  swapOrders(query: Swaps.SwapOrderQuery = {}, call?: CallOptions): Promise<Api.Page<Swaps.SwapOrderReport>> {
    return this.page("/v1/swap-orders", query, call);
  }

  /** Joins as a market maker, with a maker's key. It resolves once the relayer has accepted the key. */
  async connectMaker(options: MakerOptions): Promise<Maker> {
    const { apiKey } = this.transport.options;
    return Maker.connect(options, { url: this.socketUrl("/v1/makers"), apiKey, Socket: this.Socket });
  }

  private socketUrl(path: string): string {
    return this.transport.url.replace(/^http/, "ws") + path;
  }

  private get Socket(): SocketClass {
    return socketClass(this.transport.options.WebSocket);
  }

  private page<Item>(path: `/${string}`, query: object, call?: CallOptions): Promise<Api.Page<Item>> {
    return this.transport.request(`GET ${path}`, { ...call, query, expects: "items" });
  }

  private async ofAccount<Item>(
    account: string,
    what: string,
    query: object,
    call?: CallOptions,
  ): Promise<Api.Page<Item>> {
    return this.page(`/v1/accounts/${address("account", account)}/${what}`, query, call);
  }

  private async list<Item>(path: `/${string}`, name: string, call?: CallOptions): Promise<Item[]> {
    return (await this.transport.request<Record<string, Item[]>>(`GET ${path}`, { ...call, expects: name }))[name];
  }
}
