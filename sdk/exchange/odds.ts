// Conversions between a price and the odds offered on its side. For the short side, pass `MAX_PRICE - price`.
// All of it is exact integer arithmetic, rounded to the nearest at the end.
import type { BigNumberish } from "ethers";
import { MAX_PRICE } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { integer, price as checkPrice, quote } from "../core/input";
import { min } from "../core/math";
import { formatDecimal, lowestTerms, nearest, parseDecimal, type Ratio, simplestBetween } from "./ratio";
import { usualFraction } from "./usualOdds";

/** From the payout per unit staked, such as `"2.5"`. */
export function priceFromDecimalOdds(odds: string | number): bigint {
  const [payout, stake] = parseDecimal(textOf(odds)) ?? refuse(odds, 'decimal odds such as "2.5"');
  return priceOf([payout - stake, stake], odds);
}

/** From the profit against the stake, such as `"6/4"` or `"evens"`. */
export function priceFromFractionalOdds(odds: string): bigint {
  const text = textOf(odds).replace(/^(evens?|evs)$/i, "1/1");
  const [, profit, stake] =
    /^(\d{1,18})\s*[/-]\s*(\d{1,18})$/.exec(text) ?? refuse(odds, 'fractional odds such as "6/4"');
  return priceOf([BigInt(profit), BigInt(stake)], odds);
}

/** From the profit on 100 (`"+150"`), or the stake that wins 100 (`"-200"`). */
export function priceFromAmericanOdds(odds: string | number): bigint {
  const text = textOf(odds);
  const expected = 'American odds of at least 100 either way, such as "+150" or "-200"';
  const [value, scale] = parseDecimal(text.replace(/^[+\u2212-]/, "")) ?? refuse(odds, expected);
  if (value < 100n * scale) refuse(odds, expected);
  return priceOf(/^[\u2212-]/.test(text) ? [100n * scale, value] : [value, 100n * scale], odds);
}

/** With more digits where the odds would read as 1, which wins nothing. */
export function priceToDecimalOdds(price: BigNumberish, digits = 2): string {
  for (let count = digitsOf(digits); ; count++) {
    const odds = formatDecimal([MAX_PRICE, tradable(price)], count);
    if (!/^1(\.0*)?$/.test(odds)) return odds;
  }
}

/**
 * In lowest terms. A price that came from a simple fraction gives that fraction back. Any other gives the nearest that
 * bookmakers use, which converts to a slightly different price.
 */
export function priceToFractionalOdds(price: BigNumberish): string {
  // Every ratio within half a step of the price rounds to it.
  const stake = tradable(price);
  const ratioAt = (halfSteps: bigint): Ratio => [2n * MAX_PRICE - halfSteps, halfSteps];
  const exact = simplestBetween(ratioAt(2n * stake + 1n), ratioAt(2n * stake - 1n));
  const isSimple = min(...exact) === 1n || (min(...exact) <= 100n && exact.every((term) => term <= 10_000n));
  return (isSimple ? exact : lowestTerms(usualFraction([MAX_PRICE - stake, stake]))).join("/");
}

export function priceToAmericanOdds(price: BigNumberish, digits = 0): string {
  const stake = tradable(price);
  const profit = MAX_PRICE - stake;
  return profit >= stake
    ? `+${formatDecimal([100n * profit, stake], digitsOf(digits))}`
    : `-${formatDecimal([100n * stake, profit], digitsOf(digits))}`;
}

/** @param odds As they were written, for the error. */
export function priceOf([profit, stake]: Ratio, odds: string | number): bigint {
  const price = profit > 0n && stake > 0n ? nearest([MAX_PRICE * stake, profit + stake]) : 0n;
  if (price <= 0n || price >= MAX_PRICE) refuse(odds, "odds that give a price strictly between 0 and 1");
  return price;
}

export function tradable(price: BigNumberish): bigint {
  return checkPrice("price", price, 1n, MAX_PRICE - 1n);
}

function digitsOf(digits: number): number {
  return Number(integer("digits", digits, 0n, 18n));
}

/** `String` alone would read a list of one as its item. */
function textOf(odds: unknown): string {
  return typeof odds === "object" ? "" : String(odds).trim();
}

export function refuse(odds: unknown, expected: string): never {
  throw new InvalidInputError("odds", `must be ${expected}, but are ${quote(odds)}`);
}
