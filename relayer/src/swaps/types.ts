import type { Origin } from "../../../sdk/relayer";

/** A swap to price. The zero address stands for ETH. */
export interface Swap {
  tokenIn: string;
  tokenOut: string;
  /** Which of its two amounts `amount` is. */
  exact: "in" | "out";
  amount: bigint;
}

export interface Amounts {
  amountIn: bigint;
  amountOut: bigint;
}

/** Who wants a firm quote. */
export interface Taker extends Origin {
  /** The name of the API key. */
  integrator: string;
  /** Who receives. */
  trader: string;
  effectiveTrader?: string;
}

/** Sorts the better for the trader first. One of the two amounts is the same throughout. */
export function byPrice(a: Amounts, b: Amounts): number {
  return Math.sign(Number(b.amountOut - a.amountOut + a.amountIn - b.amountIn));
}
