// Quotes for bets and cash-outs, as the relayer's API takes and gives them.
import type { Shortfall } from "../core/errors";
import type { Answered, BetVenue } from "./types";

export interface BetRequest {
  matchId: bigint;
  token: string;
  /** The taker's. */
  side: "long" | "short";
  /** The most to spend, fee included. */
  amount: bigint;
  taker: string;
  integrator?: string;
  /** How much less than quoted the payout may be. None by default. The AMM then buys just `minPayout`. */
  slippageBps?: number;
  /** Another token to pay with, or the zero address for ETH. `amount` stays in the bet's token. */
  payWith?: string;
  /** The most that any unit may cost before fees: this side's own price, out of `MAX_PRICE`. */
  maxPrice?: bigint;
  /**
   * Whether to use both book and AMM where that pays more, which takes an approval of the BetRouter. By default, yes
   * if `maxPrice` or `size` is given, or the approval is there.
   */
  split?: boolean;
}

export interface SizedBetRequest extends Omit<BetRequest, "amount"> {
  /** The payout to buy, in base units. `slippageBps` is then how much more than quoted it may cost. */
  size: bigint;
}

/** One venue's part of a bet. */
export interface BetLeg {
  venue: BetVenue;
  payout: bigint;
  /** With the fee. */
  cost: bigint;
  fee: bigint;
  worstPrice: bigint;
}

export interface BetQuote extends Answered {
  /** That of the larger leg. */
  venue: BetVenue;
  legs: BetLeg[];
  /** Before fees. Prices are the side's own, out of `MAX_PRICE`. */
  averagePrice: bigint;
  /** That of the last unit. */
  worstPrice: bigint;
  /** If the bet wins, before any grader fee. */
  payout: bigint;
  minPayout: bigint;
  /** With the fee. */
  cost: bigint;
  /** The most that the transaction takes. */
  maxCost: bigint;
  fee: bigint;
  /** With `payWith`, what the transaction takes of it. What that buys beyond the bet comes back in the bet's token. */
  payment?: { token: string; amount: bigint; expiry: bigint };
  /** What the taker approves. */
  approvalTarget: string;
  transaction: { to: string; data: string; value?: bigint };
  /** What the taker must add or approve first. */
  shortfall?: Shortfall & { held: bigint };
}

export interface CashOutRequest {
  matchId: bigint;
  token: string;
  account: string;
  /** How much of the payout to sell, in base units. All by default. */
  size?: bigint;
  /** With `side`, it chooses among several holdings. */
  venue?: BetVenue;
  /** The side that is held. */
  side?: "long" | "short";
  /** The least that any unit may bring before fees: the held side's own price, out of `MAX_PRICE`. */
  minPrice?: bigint;
  /** How much less than quoted the proceeds may be. None by default. */
  slippageBps?: number;
  integrator?: string;
}

/** A position on the book, or shares at the AMM. */
export interface BetHolding {
  venue: BetVenue;
  side: "long" | "short";
  /** Its payout if that side wins, in base units. */
  size: bigint;
}

/** Its venue, side and size are those of what it sells. Amounts are in base units. */
export interface CashOutQuote extends Answered, BetHolding {
  /** That of the shares, if it sells at the AMM. */
  marketId?: bigint;
  /** What the wallet gains, after fees. Negative if the fee is more than what is freed now. */
  arrivesNow: bigint;
  /** Profit that is paid with the result, and lost on a void. */
  waits: bigint;
  /** The least that those two add up to. */
  minProceeds: bigint;
  fee: bigint;
  /** What is left of this holding. */
  remaining: bigint;
  averagePrice: bigint;
  worstPrice: bigint;
  /** What else the account holds on this match. Each takes a cash-out of its own. */
  others: BetHolding[];
  transaction: { to: string; data: string };
  /** What the account must add or approve first, which can only be for a fee. */
  shortfall?: Shortfall & { held: bigint };
}
