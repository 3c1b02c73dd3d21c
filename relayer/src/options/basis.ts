// What a position cost, and what closing it makes. Each option of a position has the same, average, basis.
import { min } from "../../../sdk/core";

/** `cost` is what was paid for the position, and below zero if it brought cash in. */
export interface Held {
  position: bigint;
  cost: bigint;
}

export const abs = (value: bigint): bigint => (value < 0n ? -value : value);

/**
 * A change that passes through zero closes the position, and opens another with the rest of its cash. However it
 * rounds, the `pnl` of a position that is closed adds up to exactly its cash.
 * @param size What the account gains, and `cash` likewise.
 */
export function afterChange({ position, cost }: Held, size: bigint, cash: bigint): Held & { pnl: bigint } {
  if (position * size >= 0n) return { position: position + size, cost: cost - cash, pnl: 0n };

  const closed = min(abs(position), abs(size));
  const [proceeds, released] = [(cash * closed) / abs(size), (cost * closed) / abs(position)];
  return { position: position + size, cost: cost - released - (cash - proceeds), pnl: proceeds - released };
}

/** Parts `total` in proportion to the weights, with nothing left over. */
export function apportion(total: bigint, weights: bigint[]): bigint[] {
  let [left, weightLeft] = [total, weights.reduce((sum, weight) => sum + weight, 0n)];
  return weights.map((weight) => {
    const part = weight === 0n ? 0n : (left * weight) / weightLeft;
    [left, weightLeft] = [left - part, weightLeft - weight];
    return part;
  });
}
