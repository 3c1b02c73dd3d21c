// What the relayer's API takes and gives. On the wire, each bigint is a decimal string.
import type { TypedDataDomain } from "ethers";
import type { Deployment } from "../core/connection";
import type { SignedOrder } from "../exchange/order";

export type BetVenue = "book" | "amm";

/** Something in a request that was taken, but may not be what its sender meant. */
export interface Warning {
  code: string;
  field: string;
  message: string;
}

export interface Answered {
  /** The answer reflects the chain up to this block at least. A relayer of the first release leaves it out. */
  block?: number;
  warnings?: Warning[];
}

/** In Unix seconds: from `from` on, and before `to`. */
export interface Period {
  from?: bigint | number;
  to?: bigint | number;
}

export interface Page<Item> extends Answered {
  items: Item[];
  /** The cursor of the next page, if there may be one. A page can be empty and still have it. */
  next?: string;
}

export interface PageQuery {
  cursor?: string;
  limit?: number;
}

/** It serves as the `deployment` of the SDK's other clients. */
export interface RelayerConfig extends Deployment {
  chainId: number;
  tokens: { address: string; symbol: string; decimals: number }[];
  domains: Record<"order" | "delist", TypedDataDomain>;
  limits: Record<string, number>;
}

/** `cancelled` is on chain. `delisted` is only here: the order can still be filled. `closed` is a match that no longer trades. */
export type OrderStatus = "open" | "filled" | "cancelled" | "expired" | "closed" | "delisted";

/** `delisted` orders can still fill, and `ended` ones cannot. */
export type OrderFilter = "open" | "delisted" | "ended" | "all";

export interface OrderQuery extends PageQuery {
  /** `open` by default. `ended` and `all` come newest first. */
  status?: OrderFilter;
  matchId?: bigint;
}

/** What a bet is on. The relayer knows only the matches that take orders from it. */
export interface Subject {
  /** Such as "Alderwick Town v Kestrel Bay: over 2.5". It is anyone's text. */
  title?: string;
  eventId?: string;
  marketId?: bigint;
}

/** An account's list also has each order's subject. */
export interface OrderReport extends Answered, Subject {
  hash: string;
  order: SignedOrder;
  status: OrderStatus;
  /** What the maker has staked under its nonce or group. */
  filled: bigint;
  remaining: bigint;
  delisted: boolean;
  /** If it can still fill: whether its maker could pay for all that remains. Other orders count the same funds. */
  funded?: boolean;
}

export interface PostOptions {
  /** Refuses an order that another maker's would match, with `WOULD_CROSS`. */
  postOnly?: boolean;
}

/** Which of a maker's open orders: `all`, or those that any of the lists names. */
export interface OrderChoice {
  all?: boolean;
  orderHashes?: readonly string[];
  eventIds?: readonly string[];
  matchIds?: readonly bigint[];
}

export interface Delisted extends Answered {
  /** Those that this request took off the book. They can still be filled on chain. */
  orderHashes: string[];
}

export interface Replaced extends Delisted {
  results: OrderReport[];
}

export interface BookOrder {
  hash: string;
  order: SignedOrder;
  /** What its maker would stake, once the orders ahead of it have filled. */
  fillable: bigint;
  /** The payout of that fill. */
  size: bigint;
}

export interface PriceLevel {
  price: bigint;
  size: bigint;
}

/** Each side holds the orders whose makers take that side, best first. */
export interface OrderBook extends Answered {
  matchId: bigint;
  token: string;
  block: number;
  /** The code of why it is empty, if it does not trade. */
  closed?: string;
  long: BookOrder[];
  short: BookOrder[];
  levels: Record<"long" | "short", PriceLevel[]>;
}
