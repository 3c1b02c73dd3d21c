import { max, min } from "../../../sdk/core";

/** What a batch order can still do. */
export interface Interest {
  /** Its limit: at least `buyAmount` for each `sellAmount`. */
  sellAmount: bigint;
  buyAmount: bigint;
  isBuy: boolean;
  isPartial: boolean;
  /** Of what it sells, or for a buy order of what it buys. */
  remaining: bigint;
  /** The most that its owner can sell, its fee aside. */
  funds: bigint;
}

/**
 * What each of two opposing orders sells to the other: as much as both allow, at the price nearest to halfway between
 * their limits. Undefined if no trade suits both.
 */
export function cross(a: Interest, b: Interest): [soldByA: bigint, soldByB: bigint] | undefined {
  const [[leastX, mostX], [leastY, mostY]] = [rangeOf(a, b), rangeOf(b, a)];
  if (leastX > mostX || leastY > mostY) return undefined;

  // The price of A's token in B's, as a fraction.
  const [top, bottom] = [a.buyAmount * b.buyAmount + b.sellAmount * a.sellAmount, 2n * a.sellAmount * b.buyAmount];
  const x = clamp((mostY * bottom) / top, leastX, mostX);
  const y = clamp((x * top) / bottom, leastY, mostY);
  // Rounding can pass a limit that the price itself meets.
  const near: [bigint, bigint][] = [
    [x, y],
    [x, y + 1n],
    [(y * bottom) / top, y],
  ];
  return near.find(
    ([sold, paid]) =>
      sold >= leastX &&
      sold <= mostX &&
      paid <= mostY &&
      paid * a.sellAmount >= sold * a.buyAmount &&
      sold * b.sellAmount >= paid * b.buyAmount,
  );
}

/** The least and the most of its token that `seller` can give to `buyer`. An order that is not partial fixes one amount. */
function rangeOf(seller: Interest, buyer: Interest): [least: bigint, most: bigint] {
  const fixing = [...(seller.isBuy ? [] : [seller]), ...(buyer.isBuy ? [buyer] : [])];
  const wholes = fixing.filter(({ isPartial }) => !isPartial).map(({ remaining }) => remaining);
  return [max(1n, ...wholes), min(seller.funds, ...fixing.map(({ remaining }) => remaining))];
}

function clamp(value: bigint, least: bigint, most: bigint): bigint {
  return max(least, min(value, most));
}
