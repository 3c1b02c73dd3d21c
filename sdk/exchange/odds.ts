// Conversions between a price and the odds offered on its side. For the short side, pass `MAX_PRICE - price`.
// All of it is exact integer arithmetic, rounded to the nearest at the end.
import type { BigNumberish } from "ethers";
import { MAX_PRICE } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { integer, quote } from "../core/input";

type Ratio = [numerator: bigint, denominator: bigint];

/** From the payout per unit staked, such as `"2.5"`. */
export function priceFromDecimalOdds(odds: string | number): bigint {
  const [payout, stake] = parseDecimal(String(odds).trim()) ?? refuse(odds, 'decimal odds such as "2.5"');
  return priceOf([payout - stake, stake], odds);
}

/** From the profit against the stake, such as `"6/4"` or `"evens"`. */
export function priceFromFractionalOdds(odds: string): bigint {
  const text = String(odds)
    .trim()
    .replace(/^(evens?|evs)$/i, "1/1");
  const [, profit, stake] =
    /^(\d{1,18})\s*[/-]\s*(\d{1,18})$/.exec(text) ?? refuse(odds, 'fractional odds such as "6/4"');
  return priceOf([BigInt(profit), BigInt(stake)], odds);
}

/** From the profit on 100 (`"+150"`), or the stake that wins 100 (`"-200"`). */
export function priceFromAmericanOdds(odds: string | number): bigint {
  const text = String(odds).trim();
  const expected = 'American odds of at least 100 either way, such as "+150" or "-200"';
  const [value, scale] = parseDecimal(text.replace(/^[+\u2212-]/, "")) ?? refuse(odds, expected);
  if (value < 100n * scale) refuse(odds, expected);
  return priceOf(/^[\u2212-]/.test(text) ? [100n * scale, value] : [value, 100n * scale], odds);
}

export function priceToDecimalOdds(price: BigNumberish, digits = 2): string {
  return formatDecimal([MAX_PRICE, tradable(price)], digits);
}

/** The simplest fraction that converts back to this price, in lowest terms. */
export function priceToFractionalOdds(price: BigNumberish): string {
  // Every ratio within half a step of the price rounds to it.
  const twice = 2n * tradable(price);
  const ratioAt = (halfSteps: bigint): Ratio => [2n * MAX_PRICE - halfSteps, halfSteps];
  return simplestBetween(ratioAt(twice + 1n), ratioAt(twice - 1n)).join("/");
}

export function priceToAmericanOdds(price: BigNumberish, digits = 0): string {
  const stake = tradable(price);
  const profit = MAX_PRICE - stake;
  return profit >= stake
    ? `+${formatDecimal([100n * profit, stake], digits)}`
    : `-${formatDecimal([100n * stake, profit], digits)}`;
}

function priceOf([profit, stake]: Ratio, odds: string | number): bigint {
  const price = profit > 0n && stake > 0n ? nearest([MAX_PRICE * stake, profit + stake]) : 0n;
  if (price <= 0n || price >= MAX_PRICE) refuse(odds, "odds that give a price strictly between 0 and 1");
  return price;
}

/** The fraction with the smallest terms strictly between two others, by continued fractions. */
function simplestBetween([a, b]: Ratio, [c, d]: Ratio): Ratio {
  const whole = a / b;
  if ((whole + 1n) * d < c) return [whole + 1n, 1n];
  const [numerator, denominator] = simplestBetween([d, c - whole * d], [b, a - whole * b]);
  return [whole * numerator + denominator, numerator];
}

function parseDecimal(text: string): Ratio | undefined {
  const [, whole, fraction = ""] = /^(\d{1,18})(?:\.(\d{1,30}))?$/.exec(text) ?? [];
  return whole === undefined ? undefined : [BigInt(whole + fraction), 10n ** BigInt(fraction.length)];
}

function formatDecimal([numerator, denominator]: Ratio, digits: number): string {
  const scale = 10n ** integer("digits", digits, 0n, 18n);
  const scaled = nearest([numerator * scale, denominator]);
  return digits === 0 ? `${scaled}` : `${scaled / scale}.${`${scaled % scale}`.padStart(digits, "0")}`;
}

function nearest([numerator, denominator]: Ratio): bigint {
  return (2n * numerator + denominator) / (2n * denominator);
}

function tradable(price: BigNumberish): bigint {
  return integer("price", price, 1n, MAX_PRICE - 1n);
}

function refuse(odds: unknown, expected: string): never {
  throw new InvalidInputError("odds", `must be ${expected}, but are ${quote(odds)}`);
}
