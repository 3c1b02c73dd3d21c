import { address, hex, uint } from "../core/input";
import { OrderClient } from "./orderClient";
import { Live, type LiveWatch } from "./live";
import { Maker, type MakerOptions } from "./maker";
import { type SocketClass, socketClass } from "./socket";
import { type BookWatch, type LevelsWatch, watchBook, watchLevels } from "./stream";
import type * as Swaps from "./swapTypes";
import { type CallOptions, type RelayerOptions, Transport } from "./transport";
import type * as Api from "./types";

/** A client of a relayer's API. A refusal is thrown as a `RelayerError`. */
export class Relayer extends OrderClient {
  constructor(url: string, options: RelayerOptions = {}) {
    super(new Transport(url, options));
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

  /** Follows many books, and accounts' fills and orders, on one connection. */
  watch(watch: LiveWatch): Live {
    return new Live(watch, {
      url: this.socketUrl("/v1/live"),
      apiKey: this.transport.options.apiKey,
      Socket: this.Socket,
    });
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

  private async list<Item>(path: `/${string}`, name: string, call?: CallOptions): Promise<Item[]> {
    return (await this.transport.request<Record<string, Item[]>>(`GET ${path}`, { ...call, expects: name }))[name];
  }
}
