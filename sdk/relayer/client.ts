import type { Signer } from "ethers";
import { InvalidInputError, SbetError } from "../core/errors";
import { address, bytes32, hex, uint } from "../core/input";
import type { MatchParams } from "../exchange/match";
import type { SignedOrder } from "../exchange/order";
import type { SportsEvent } from "../sports/event";
import { DELIST_TYPES } from "./delist";
import { Maker, type MakerOptions } from "./maker";
import { type SocketClass, socketClass } from "./socket";
import { type BookWatch, type LevelsWatch, watchBook, watchLevels } from "./stream";
import type * as Swaps from "./swapTypes";
import type * as Api from "./types";
import { backoffMs, fromWire, type Refusal, RelayerError, toWire, withQuery } from "./wire";

export interface RelayerOptions {
  apiKey?: string;
  /** How often to try again after a 429, a 5xx or no answer. 5 by default. Every request is safe to repeat. */
  retries?: number;
  /** For each attempt. 15,000 by default. */
  timeoutMs?: number;
  /** Where there is no global one, as in Node 20: the `ws` package's. */
  WebSocket?: SocketClass;
}

/** A client of a relayer's API. A refusal is thrown as a `RelayerError`. */
export class Relayer {
  private readonly url: string;

  constructor(
    url: string,
    private readonly options: RelayerOptions = {},
  ) {
    if (!/^https?:\/\/[^/]/.test(url)) throw new InvalidInputError("url", "must start with http:// or https://");
    this.url = url.replace(/\/+$/, "");
  }

  config(): Promise<Api.RelayerConfig> {
    return this.request("GET", "/v1/config");
  }

  matches(query: Api.PageQuery = {}): Promise<Api.Page<Api.ListedMatch>> {
    return this.request("GET", withQuery("/v1/matches", query));
  }

  /** Needs an operator's key, and the match's `commitRecovery` mined. */
  listMatch(match: MatchParams): Promise<Api.ListedMatch> {
    return this.request("POST", "/v1/matches", match);
  }

  markets(query: Api.PageQuery = {}): Promise<Api.Page<Api.ListedMarket>> {
    return this.request("GET", withQuery("/v1/markets", query));
  }

  /** The sports events that the operator has published, soonest first. */
  events(query: Api.EventQuery = {}): Promise<Api.Page<SportsEvent>> {
    return this.request("GET", withQuery("/v1/events", query));
  }

  async event(eventId: string): Promise<SportsEvent> {
    return this.request("GET", `/v1/events/${bytes32("eventId", eventId)}`);
  }

  /** Lets an event that is listed on chain take orders here, on all its lines. Needs an operator's key. */
  publishEvent(eventId: string): Promise<SportsEvent> {
    return this.request("POST", "/v1/events", { eventId });
  }

  postOrder(order: SignedOrder): Promise<Api.OrderReport> {
    return this.request("POST", "/v1/orders", order);
  }

  /** Up to 100, with an API key. Each is stored or refused by itself. */
  async postOrders(orders: readonly SignedOrder[]): Promise<(Api.OrderReport | RelayerError)[]> {
    type Answer = { results: (Api.OrderReport | { error: Refusal })[] };
    const { results } = await this.request<Answer>("POST", "/v1/orders/batch", { orders });
    return results.map((result) => ("error" in result ? new RelayerError(result.error) : result));
  }

  async order(hash: string): Promise<Api.OrderReport> {
    return this.request("GET", `/v1/orders/${bytes32("hash", hash)}`);
  }

  /** Takes an order out of this relayer's book, as its maker or else as an operator. It can still be filled on chain. */
  async delist(hash: string, maker?: Signer): Promise<Api.OrderReport> {
    const orderHash = bytes32("hash", hash);
    const signature = await maker?.signTypedData((await this.config()).domains.delist, DELIST_TYPES, { orderHash });
    return this.request("DELETE", `/v1/orders/${orderHash}`, undefined, signature ? { "x-signature": signature } : {});
  }

  async book(matchId: bigint, query: { token?: string; depth?: number } = {}): Promise<Api.OrderBook> {
    return this.request("GET", withQuery(`/v1/book/${uint("matchId", matchId)}`, query));
  }

  /** Calls `onBook` with the whole book at each change, and reconnects until the returned function is called. */
  watchBook(watch: BookWatch): () => void {
    return watchBook(this.socketUrl("/v1/stream"), socketClass(this.options.WebSocket), watch);
  }

  quoteBet(request: Api.BetRequest): Promise<Api.BetQuote> {
    return this.request("POST", "/v1/bets/quote", request);
  }

  openOrders(maker: string, query: Api.PageQuery = {}): Promise<Api.Page<Api.OrderReport>> {
    return this.ofAccount(maker, "orders", query);
  }

  positions(account: string, query: Api.VenueQuery = {}): Promise<Api.Page<Api.AccountPosition>> {
    return this.ofAccount(account, "positions", query);
  }

  trades(account: string, query: Api.PageQuery = {}): Promise<Api.Page<Api.AccountTrade>> {
    return this.ofAccount(account, "trades", query);
  }

  claimable(account: string, query: Api.VenueQuery = {}): Promise<Api.Page<Api.AccountClaimable>> {
    return this.ofAccount(account, "claimable", query);
  }

  /** The tokens that it quotes swaps of. */
  async swapTokens(): Promise<Swaps.SwapToken[]> {
    return (await this.request<{ tokens: Swaps.SwapToken[] }>("GET", "/v1/tokens")).tokens;
  }

  /** Makers' indicative prices. Size a trade by them before asking for a quote. */
  async levels(): Promise<Swaps.MakerLevels[]> {
    return (await this.request<{ makers: Swaps.MakerLevels[] }>("GET", "/v1/levels")).makers;
  }

  /** Calls `onLevels` at each change, and reconnects until the returned function is called. */
  watchLevels(watch: LevelsWatch): () => void {
    return watchLevels(this.socketUrl("/v1/prices"), socketClass(this.options.WebSocket), watch);
  }

  /** The best of makers and pools, with its transaction. Ask at the moment that you mean to send it. */
  quoteSwap(request: Swaps.SwapRequest): Promise<Swaps.SwapQuote> {
    return this.request("POST", "/v1/swaps/quote", request);
  }

  /** The makers that take no requests from a trader for now. Needs an API key. */
  async restrictions(trader: string): Promise<Swaps.Restriction[]> {
    return (await this.ofAccount<{ restrictions: Swaps.Restriction[] }>(trader, "restrictions", {})).restrictions;
  }

  /** An auction order to sign, and to post with `postSwapOrder`. Resolvers are asked only with an API key. */
  quoteAuction(request: Swaps.AuctionRequest): Promise<Swaps.AuctionQuote> {
    return this.request("POST", "/v1/auctions/quote", request);
  }

  async resolvers(): Promise<Swaps.ResolverReport[]> {
    return (await this.request<{ resolvers: Swaps.ResolverReport[] }>("GET", "/v1/resolvers")).resolvers;
  }

  postSwapOrder(order: Swaps.SignedSwapOrder): Promise<Swaps.SwapOrderReport> {
    return this.request("POST", "/v1/swap-orders", order);
  }

  async swapOrder(id: string): Promise<Swaps.SwapOrderReport> {
    return this.request("GET", `/v1/swap-orders/${hex("id", id)}`);
  }

  /** The open ones, oldest first. */
  swapOrders(query: Swaps.SwapOrderQuery = {}): Promise<Api.Page<Swaps.SwapOrderReport>> {
    return this.request("GET", withQuery("/v1/swap-orders", query));
  }

  /** Joins as a market maker, with a maker's key. It resolves once the relayer has accepted the key. */
  async connectMaker(options: MakerOptions): Promise<Maker> {
    const { apiKey, WebSocket } = this.options;
    return Maker.connect(options, { url: this.socketUrl("/v1/makers"), apiKey, Socket: socketClass(WebSocket) });
  }

  private socketUrl(path: string): string {
    return this.url.replace(/^http/, "ws") + path;
  }

  private async ofAccount<T>(account: string, what: string, query: object): Promise<T> {
    return this.request("GET", withQuery(`/v1/accounts/${address("account", account)}/${what}`, query));
  }

  private async request<T>(
    method: string,
    path: string,
    body?: object,
    extra: Record<string, string> = {},
  ): Promise<T> {
    const { apiKey, retries = 5, timeoutMs = 15_000 } = this.options;
    const headers = {
      ...extra,
      ...(apiKey && { "x-api-key": apiKey }),
      ...(body && { "content-type": "application/json" }),
    };

    for (let attempt = 0; ; attempt++) {
      let failure: SbetError;
      let waitMs = backoffMs(attempt);
      try {
        const signal = AbortSignal.timeout(timeoutMs);
        const response = await fetch(this.url + path, { method, headers, body: body && toWire(body), signal });
        waitMs += 1000 * (Number(response.headers.get("retry-after")) || 0);
        const answer = fromWire<T & { error: Refusal }>(await response.text());
        if (response.ok) return answer;

        failure = new RelayerError(answer.error);
        if (response.status !== 429 && response.status < 500) attempt = retries;
      } catch (cause) {
        failure = new SbetError("REQUEST_FAILED", `No relayer answered at ${this.url}.`, { cause });
      }
      if (attempt >= retries) throw failure;
      await new Promise((resolve) => setTimeout(resolve, waitMs));
    }
  }
}
