import type { BetRequest } from "../../../../sdk/relayer";

/** A bet to price, apart from how large it is. */
export interface Ask extends Pick<
  BetRequest,
  "matchId" | "token" | "side" | "taker" | "maxPrice" | "slippageBps" | "integrator"
> {
  /** Whether the transaction can name a size for the book, as `tradeExact` does. */
  canBeExact: boolean;
  maxOrders: number;
  closeOnly?: boolean;
}

/** How large a bet is: the most to spend with fees, or the payout to buy. */
export interface Want {
  kind: "amount" | "size";
  value: bigint;
}

/** One venue's part of a bet. Prices are the side's own, before fees. */
export interface Leg {
  payout: bigint;
  /** With the fee. */
  cost: bigint;
  fee: bigint;
  bestPrice: bigint;
  worstPrice: bigint;
}
