// Estimates along the AMM's curve, in floating point. They only choose sizes and limits: every figure that a quote
// shows is the contract's own.
import { MAX_PRICE } from "../../../../sdk/core";

/** The contract's prices are rounded to add up to `MAX_PRICE`, which can move one by a unit for each outcome. */
const PRICE_MARGIN = 20n;
const WAD = 1e18;

/** One outcome of a pool. Shares and values have 18 decimals, and no fee is counted. */
export class Curve {
  private readonly b: number;
  private readonly logOdds: number;

  constructor(b: bigint, quantities: readonly bigint[], outcome: number) {
    this.b = Number(b);
    const others = quantities
      .filter((_, index) => index !== outcome)
      .map((quantity) => Number(((quantity - quantities[outcome]) * BigInt(WAD)) / b) / WAD);
    const largest = Math.max(...others);
    this.logOdds = -largest - Math.log(others.reduce((sum, each) => sum + Math.exp(each - largest), 0));
  }

  get price(): bigint {
    return BigInt(Math.round(Number(MAX_PRICE) / (1 + Math.exp(-this.logOdds))));
  }

  /** How many can be bought before the price passes `limit`. */
  sharesUpTo(limit: bigint): bigint {
    return limit <= PRICE_MARGIN ? 0n : this.scaled(logOddsOf(limit - PRICE_MARGIN) - this.logOdds);
  }

  /** How many can be sold before the price falls below `limit`. */
  sharesDownTo(limit: bigint): bigint {
    return limit + PRICE_MARGIN >= MAX_PRICE ? 0n : this.scaled(this.logOdds - logOddsOf(limit + PRICE_MARGIN));
  }

  /** The cost of a purchase that leaves the price at `price`. It does not depend on how the pool stands now. */
  costEndingAt(shares: bigint, price: bigint): bigint {
    return this.scaled(-growth(-Number(shares) / this.b, price));
  }

  proceedsEndingAt(shares: bigint, price: bigint): bigint {
    return this.scaled(growth(Number(shares) / this.b, price));
  }

  private scaled(multiple: number): bigint {
    return BigInt(Math.floor(Math.max(0, multiple) * this.b));
  }
}

function logOddsOf(price: bigint): number {
  return Math.log(Number(price) / Number(MAX_PRICE - price));
}

/** ln(1 - p + p e^x), in a form that neither overflows for a large x nor loses a small one. */
function growth(x: number, price: bigint): number {
  const p = Number(price) / Number(MAX_PRICE);
  return x > 1 ? x + Math.log(p + (1 - p) * Math.exp(-x)) : Math.log1p(p * Math.expm1(x));
}
