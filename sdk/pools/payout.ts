import { baseUnits } from "../core/input";

/**
 * What a new stake would pay if its outcome won and nobody else joined.
 * @param pool All that the pool holds so far, and how much of that is on the outcome.
 */
export function poolPayout(amount: bigint, pool: { total: bigint; onOutcome: bigint }): bigint {
  const stake = baseUnits("amount", amount, 1n);
  return (stake * (baseUnits("total", pool.total) + stake)) / (baseUnits("onOutcome", pool.onOutcome) + stake);
}
