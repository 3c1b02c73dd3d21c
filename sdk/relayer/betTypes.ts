// Quotes for bets, as the relayer's API takes and gives them.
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
}

export interface BetQuote extends Answered {
  venue: BetVenue;
  /** If the bet wins, before any grader fee. */
  payout: bigint;
  minPayout: bigint;
  /** With the fee. */
  cost: bigint;
  fee: bigint;
  /** With `payWith`, what the transaction takes of it. What that buys beyond the bet comes back in the bet's token. */
  payment?: { token: string; amount: bigint; expiry: bigint };
  /** What the taker approves. */
  approvalTarget: string;
  transaction: { to: string; data: string; value?: bigint };
  /** What the taker must add or approve first. */
  shortfall?: Shortfall & { held: bigint };
}
