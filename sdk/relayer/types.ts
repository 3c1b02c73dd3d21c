// What the relayer's API takes and gives. On the wire, each bigint is a decimal string.
import type { TypedDataDomain } from "ethers";
import type { Deployment } from "../core/connection";
import type { MatchStatus } from "../core/constants";
import type { Match } from "../exchange/match";
import type { SignedOrder } from "../exchange/order";
import type { Market } from "../markets/market";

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

export interface Page<Item> extends Answered {
  items: Item[];
  /** The cursor of the next page, if there may be one. A page can be empty and still have it. */
  next?: string;
}

export interface PageQuery {
  cursor?: string;
  limit?: number;
}

export interface EventQuery extends PageQuery {
  /** Only the events that trade now. */
  status?: "open";
}

export interface VenueQuery extends PageQuery {
  venue?: BetVenue;
}

/** It serves as the `deployment` of the SDK's other clients. */
export interface RelayerConfig extends Deployment {
  chainId: number;
  tokens: { address: string; symbol: string; decimals: number }[];
  domains: Record<"order" | "delist", TypedDataDomain>;
  limits: Record<string, number>;
}

export interface ListedMatch extends Match {
  status: MatchStatus;
  finalPrice?: bigint;
}

export type ListedMarket = Pick<
  Market,
  "marketId" | "status" | "question" | "category" | "token" | "resolutionTime" | "outcomes" | "winningOutcome"
>;

/** `cancelled` is on chain. `delisted` is only here: the order can still be filled. `closed` is a match that is final. */
export type OrderStatus = "open" | "filled" | "cancelled" | "expired" | "closed" | "delisted";

export interface OrderReport {
  hash: string;
  order: SignedOrder;
  status: OrderStatus;
  /** What the maker has staked under its nonce or group. */
  filled: bigint;
  remaining: bigint;
  delisted: boolean;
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
export interface OrderBook {
  matchId: bigint;
  token: string;
  block: number;
  /** The code of why it is empty, if it does not trade. */
  closed?: string;
  long: BookOrder[];
  short: BookOrder[];
  levels: Record<"long" | "short", PriceLevel[]>;
}

interface Held {
  venue: BetVenue;
  matchId: bigint;
  token: string;
  /** On the AMM. */
  marketId?: bigint;
}

export interface AccountPosition extends Held {
  /** Units of payout, negative if short. On the AMM, shares with 18 decimals. */
  position: bigint;
  finalPrice?: bigint;
  /** On a refundable match: what a void returns, or if negative the profit that waits for the result. */
  net?: bigint;
  /** Once a refundable match is final: how much of it was void, out of `MAX_PRICE`. */
  refundShare?: bigint;
}

export interface AccountClaimable extends Held {
  payout: bigint;
}

export interface AccountTrade extends Omit<Held, "marketId"> {
  block: number;
  logIndex: number;
  transaction: string;
  account: string;
  /** Selling shares is `short`. */
  side: "long" | "short";
  size: bigint;
  /** The stake at the maker's price, or what the shares cost or brought. */
  amount: bigint;
}
