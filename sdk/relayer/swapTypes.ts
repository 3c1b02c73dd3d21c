// What the relayer's API for swaps takes and gives. The zero address stands for ETH.
import type { LimitOrderV4Struct } from "../swap/auction/order";
import type { NormalizedOrder } from "../swap/batch/order";
import type { Signature } from "../swap/batch/signing";
import type { Ladder } from "../swap/levels";
import type { FirmQuote } from "../swap/quote";
import type { PageQuery } from "./types";

export interface SwapToken {
  address: string;
  name: string;
  symbol: string;
  decimals: number;
  /** Whether a maker has levels for it, or it has a pool with WETH. */
  isAvailable: boolean;
}

export interface MakerLevels {
  maker: string;
  /** In milliseconds. */
  updatedAt: number;
  ladders: Ladder[];
}

/** Who is behind a request. Makers see all three. */
export interface Origin {
  /** The end user, where the trader is a contract that acts for it. */
  originAddress?: string;
  /** The `to` of the transaction, where that is a contract of the caller's. */
  originTarget?: string;
  /** A stable name for the part of the caller's flow that it came from. */
  originSource?: string;
}

export type SwapVenue = "makers" | "v2" | "v3";

/** It has exactly one of the two amounts. */
export interface SwapRequest extends Origin {
  tokenIn: string;
  tokenOut: string;
  amountIn?: bigint;
  amountOut?: bigint;
  /** Who sends it, pays and is paid. */
  trader: string;
  /** For a pool: 50 by default. A maker's price is firm. */
  slippageBps?: number;
  /** All by default. Makers are asked only with an API key. */
  venues?: SwapVenue[];
}

export interface SwapQuote {
  /** `wrap` is between ETH and WETH. */
  venue: SwapVenue | "wrap";
  maker?: string;
  amountIn: bigint;
  amountOut: bigint;
  maxAmountIn: bigint;
  minAmountOut: bigint;
  /** The last second in which the transaction succeeds. */
  expiry: bigint;
  /** What the trader approves for `maxAmountIn`. */
  approvalTarget: string;
  transaction: { to: string; data: string; value: bigint };
  /** A maker's quote, for `FirmQuotes.fill`, which can fill a part of it. */
  firmQuote?: FirmQuote;
}

/** What a maker is asked. It has exactly one of the two amounts. */
export interface QuoteRequest extends Origin {
  /** The quote's `txid`. */
  id: string;
  /** The name of the API key that asked. */
  integrator: string;
  trader: string;
  effectiveTrader: string;
  baseToken: string;
  quoteToken: string;
  baseTokenAmount?: bigint;
  quoteTokenAmount?: bigint;
  /** The latest that the quote may expire. */
  quoteExpiry: bigint;
  nonce: bigint;
  /** Set if the quote token is on another chain. Then `effectiveTrader` pays here, and `trader` is paid there. */
  crossChain?: { dstChainId: number; xChainFee: bigint; fillDeadline: bigint };
}

export interface Restriction {
  maker: string;
  /** In milliseconds. */
  expiresAt: number;
}

export interface AuctionRequest {
  /** A token, not ETH. */
  tokenIn: string;
  tokenOut: string;
  amountIn: bigint;
  trader: string;
  /** How far the floor is below the market. 50 by default. */
  slippageBps?: number;
  /** The floor, in place of `slippageBps`. It is raised to half of the market's price. */
  minAmountOut?: bigint;
  /** Seconds from the start price to the floor. 180 by default. */
  duration?: number;
}

export interface AuctionQuote {
  id: string;
  order: LimitOrderV4Struct;
  extension: string;
  /** As `signTypedData` takes them, with `order` as the value. */
  domain: { name: string; version: string; chainId: number; verifyingContract: string };
  types: Record<string, { name: string; type: string }[]>;
  /** What a resolver has promised, and the market's price for the rest. Only `minAmountOut` is certain. */
  amountOut: bigint;
  minAmountOut: bigint;
  expiry: bigint;
  approvalTarget: string;
  /** The resolver that alone may fill it before `until`, and how much it has promised to fill. */
  exclusive?: { resolver: string; address: string; amountIn: bigint; until: bigint };
}

export interface ResolverReport {
  name: string;
  address: string;
  /** In the last 24 hours: the orders posted in its exclusive period, and those that it filled as promised. */
  orders: number;
  executed: number;
  /** While it is below 90% of ten orders or more, it is not asked. */
  isSuspended: boolean;
}

export type SignedSwapOrder =
  | { kind: "auction"; order: LimitOrderV4Struct; extension: string; signature: string }
  | { kind: "batch"; order: NormalizedOrder; owner: string; signature: Signature };

export type SwapOrderReport = SignedSwapOrder & {
  /** An auction order's hash, or a batch order's UID. */
  id: string;
  owner: string;
  status: "open" | "filled" | "cancelled" | "expired";
  /** Of what it sells, or for a buy order of what it buys. */
  filled: bigint;
  remaining: bigint;
};

export interface SwapOrderQuery extends PageQuery {
  kind?: SignedSwapOrder["kind"];
  owner?: string;
}
