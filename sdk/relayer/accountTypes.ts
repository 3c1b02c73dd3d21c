// What an account holds and has done, as the relayer's API gives it.
import type { BetVenue, PageQuery, Period, Subject } from "./types";

export interface VenueQuery extends PageQuery {
  venue?: BetVenue;
}

export interface StatusQuery extends PageQuery {
  /** `open` has no result and still holds something. `settled` is the rest. */
  status?: "open" | "settled" | "all";
}

/** With no `status`, the positions that have not been claimed. */
export interface PositionQuery extends VenueQuery, StatusQuery {}

export interface HistoryQuery extends PageQuery, Period {
  matchId?: bigint;
  token?: string;
}

interface Held {
  venue: BetVenue;
  matchId: bigint;
  token: string;
  /** For a market's outcome. */
  marketId?: bigint;
}

/** `closed` was sold before the result. After it, a position is `claimable` while it would pay, and else `settled`. */
export type PositionState = "open" | "closed" | "claimable" | "settled";

export interface Worth {
  state: PositionState;
  /** What it has taken from the wallet, fees included, less what closing gave back. */
  cost: bigint;
  /** What it has paid out since its result. */
  paid: bigint;
  /** What is still held: at the last price, or once there is a result what a claim pays. A cash-out can bring less. */
  value: bigint;
  /** `value + paid - cost`. */
  profit: bigint;
}

export interface AccountPosition extends Held, Subject, Worth {
  /** Units of payout, negative if short. On the AMM, shares with 18 decimals. A claim makes it zero. */
  position: bigint;
  /** The position as its trades left it. */
  size: bigint;
  finalPrice?: bigint;
  /** On a refundable match: what a void returns, or if negative the profit that waits for the result. */
  net?: bigint;
  /** Once a refundable match is final: how much of it was void, out of `MAX_PRICE`. */
  refundShare?: bigint;
}

export interface PoolPosition extends Worth {
  poolId: bigint;
  token: string;
  title?: string;
  bets: { outcome: number; stake: bigint }[];
}

export interface AccountClaimable extends Held {
  payout: bigint;
}

/** One payment to or from an account. */
export interface HistoryEntry extends Subject {
  block: number;
  logIndex: number;
  transaction: string;
  time: bigint;
  account: string;
  /** A `spread` is a matcher's. A `gift` paid for another account's bet. */
  kind: "trade" | "payout" | "spread" | "gift" | "relay-fee";
  venue: BetVenue | "pool";
  matchId?: bigint;
  poolId?: bigint;
  /** Of a market or a pool. */
  outcome?: number;
  token: string;
  /** `crossed` is a maker whose order a matcher filled against others, at its own price. */
  role?: "maker" | "taker" | "crossed";
  /** Selling shares is `short`. */
  side?: "long" | "short";
  /** Units of payout, or shares with 18 decimals. */
  size?: bigint;
  /** For the long side. */
  price?: bigint;
  /** The account's own stake, what shares cost or brought with the fee, or a payout before the fee. */
  amount: bigint;
  fee: bigint;
  /** The change in the account's wallet. What closing a position frees is in it, and profit that waits is not. */
  cash: bigint;
  /** The account's order, or the one that it took, if that was posted to this relayer. */
  orderHash?: string;
  fillHash?: bigint;
}

export interface AccountTrade extends HistoryEntry {
  venue: BetVenue;
  matchId: bigint;
  role: "maker" | "taker" | "crossed";
  side: "long" | "short";
  size: bigint;
  price: bigint;
}
