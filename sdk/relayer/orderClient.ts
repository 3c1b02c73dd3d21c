import type { Signer, TypedDataDomain, TypedDataField } from "ethers";
import { bytes32, integer } from "../core/input";
import { accountOf, signTyped } from "../core/signing";
import type { SignedOrder } from "../exchange/order";
import { buildDelisting, DELIST_ORDERS_TYPES, DELIST_TYPES, HEARTBEAT_TYPES } from "./delist";
import { ReadClient } from "./readClient";
import type { CallOptions } from "./transport";
import type {
  Answered,
  Delisted,
  OrderChoice,
  OrderQuery,
  OrderReport,
  Page,
  PageQuery,
  PostOptions,
  Replaced,
} from "./types";
import { type Refusal, RelayerError } from "./wire";

/** The part of `Relayer` that posts orders and delists them. A delisted order can still be filled on chain. */
export class OrderClient extends ReadClient {
  private domain?: TypedDataDomain;
  private lastBeatMs = 0;

  postOrder(order: SignedOrder, call?: PostOptions & CallOptions): Promise<OrderReport> {
    const body = { ...order, postOnly: call?.postOnly };
    return this.transport.request("POST /v1/orders", { ...call, body, expects: "hash", isUrgent: true });
  }

  /** Up to 100, with an API key. Each is stored or refused by itself. */
  async postOrders(
    orders: readonly SignedOrder[],
    call?: PostOptions & CallOptions,
  ): Promise<(OrderReport | RelayerError)[]> {
    type Answer = Answered & { results: (OrderReport | { error: Refusal })[] };
    const request = {
      ...call,
      body: { orders, postOnly: call?.postOnly },
      expects: "results",
      isUrgent: true,
    } as const;
    const { results, warnings = [] } = await this.transport.request<Answer>("POST /v1/orders/batch", request);
    return results.map((result, index) => {
      if ("error" in result) return new RelayerError(result.error);
      const own = warnings.filter(({ field }) => field.startsWith(`orders.${index}.`));
      return own.length > 0 ? { ...result, warnings: own } : result;
    });
  }

  async order(hash: string, call?: CallOptions): Promise<OrderReport> {
    return this.transport.request(`GET /v1/orders/${bytes32("hash", hash)}`, { ...call, expects: "hash" });
  }

  openOrders(maker: string, query: PageQuery = {}, call?: CallOptions): Promise<Page<OrderReport>> {
    return this.orders(maker, query, call);
  }

  /** A maker's orders of any status. With `status: "delisted"`, those that are off the book and can still fill. */
  orders(maker: string, query: OrderQuery = {}, call?: CallOptions): Promise<Page<OrderReport>> {
    return this.ofAccount(maker, "orders", query, call);
  }

  /** Takes an order out of this relayer's book, as its maker or else as an operator. */
  async delist(hash: string, maker?: Signer, call?: CallOptions): Promise<OrderReport> {
    const orderHash = bytes32("hash", hash);
    const headers = maker && { "x-signature": await this.sign(maker, DELIST_TYPES, { orderHash }, call) };
    return this.transport.request(`DELETE /v1/orders/${orderHash}`, { ...call, headers, expects: "hash" });
  }

  /** Delists many with one signature. An operator gives the maker's address instead. */
  async delistOrders(maker: Signer | string, choice: OrderChoice, call?: CallOptions): Promise<Delisted> {
    const body = await this.delisting(maker, choice, call);
    return this.transport.request("POST /v1/orders/delist", { ...call, body, expects: "orderHashes" });
  }

  /** Delists some orders and posts others, all or nothing. It posts up to 10, or 100 with an API key. */
  async replaceOrders(
    maker: Signer,
    choice: OrderChoice,
    orders: readonly SignedOrder[],
    call?: PostOptions & CallOptions,
  ): Promise<Replaced> {
    const body = { delist: await this.delisting(maker, choice, call), orders, postOnly: call?.postOnly };
    return this.transport.request("POST /v1/orders/replace", { ...call, body, expects: "results", isUrgent: true });
  }

  /** Has all the maker's orders delisted unless this is called again within `timeoutSeconds`. Zero turns that off. */
  async heartbeat(maker: Signer, timeoutSeconds: number, call?: CallOptions): Promise<void> {
    const beat = {
      timeoutSeconds: Number(integer("timeoutSeconds", timeoutSeconds, 0n, 3_600n)),
      maker: await accountOf(maker),
      sentAtMs: (this.lastBeatMs = Math.max(this.lastBeatMs + 1, Date.now())),
    };
    const body = { ...beat, signature: await this.sign(maker, HEARTBEAT_TYPES, beat, call) };
    await this.transport.request<typeof beat>("POST /v1/orders/heartbeat", {
      ...call,
      body,
      expects: "maker",
      isUrgent: true,
    });
  }

  private async delisting(maker: Signer | string, choice: OrderChoice, call?: CallOptions): Promise<object> {
    if (typeof maker === "string") return buildDelisting(maker, choice);
    const message = buildDelisting(await accountOf(maker), choice);
    return { ...message, signature: await this.sign(maker, DELIST_ORDERS_TYPES, message, call) };
  }

  private async sign(
    maker: Signer,
    types: Record<string, TypedDataField[]>,
    message: object,
    call?: CallOptions,
  ): Promise<string> {
    const domain = (this.domain ??= (await this.config(call)).domains.delist);
    return signTyped(maker, domain, types, message);
  }
}
