// The twin of Margin.sol. All amounts have 18 decimals.
import { InvalidInputError } from "../core/errors";
import { max, min, mulDivUp } from "../core/math";
import { optionMark, optionPayoff, type OptionTerms, WAD } from "./blackScholes";

/** A position as the margin rules see it. Legs with the same `secondsLeft` expire together. */
export interface OptionLeg extends OptionTerms {
  /** Above zero for a long. */
  size: bigint;
}

export interface OptionMargin {
  /** What a trade or a withdrawal must leave. */
  initial: bigint;
  /** With no more cash than this, an account can be liquidated. */
  maintenance: bigint;
}

const MAX_HEALTH = 10n * WAD;

const percentOf = (amount: bigint, tenths: bigint): bigint => mulDivUp(amount, tenths, 1_000n);

/** The margin of options on one underlying, as `previewMargin` gives it. */
export function optionMargin(spot: bigint, legs: readonly OptionLeg[]): OptionMargin {
  const numbers = [spot, ...legs.flatMap(({ secondsLeft, strike, vol }) => [secondsLeft, strike, vol])];
  if (
    numbers.some((each) => typeof each !== "bigint" || each < 0n) ||
    legs.some(({ size }) => typeof size !== "bigint")
  )
    throw new InvalidInputError("legs", "and the spot must be in bigints, of which only a size can be below zero");

  const expiries = [...new Set(legs.map(({ secondsLeft }) => secondsLeft))];
  return sumMargins(
    expiries.map((time) => {
      const group = legs.filter(({ secondsLeft }) => secondsLeft === time);
      const apart = sumMargins(group.filter(({ size }) => size < 0n).map((leg) => ofShort(spot, leg)));
      const together = ofWorstLoss(spot, group);
      return {
        initial: min(apart.initial, together.initial),
        maintenance: min(apart.maintenance, together.maintenance),
      };
    }),
  );
}

/** Cash over maintenance margin, from 0 to 10. At 1 or less, the account can be liquidated. */
export function healthFactor(cash: bigint, maintenance: bigint): bigint {
  if (cash < 0n) return 0n;
  return maintenance === 0n ? MAX_HEALTH : min(MAX_HEALTH, mulDivUp(cash, WAD, maintenance));
}

export function sumMargins(all: readonly OptionMargin[]): OptionMargin {
  const sum = (kind: keyof OptionMargin): bigint => all.reduce((total, each) => total + each[kind], 0n);
  return { initial: sum("initial"), maintenance: sum("maintenance") };
}

function ofShort(spot: bigint, leg: OptionLeg): OptionMargin {
  const { strike, isCall, size } = leg;
  const mark = optionMark(spot, leg);
  const outOfTheMoney = optionPayoff(spot, { strike, isCall: !isCall });
  const maintenance = mark + percentOf(isCall ? spot : max(spot, mark), 75n);
  const cushion = max(percentOf(spot, 150n) - outOfTheMoney, percentOf(spot, 100n));
  const initial = max(mark + cushion, isCall ? 0n : percentOf(maintenance, 1_050n));
  return { initial: mulDivUp(initial, -size, WAD), maintenance: mulDivUp(maintenance, -size, WAD) };
}

function ofWorstLoss(spot: bigint, legs: readonly OptionLeg[]): OptionMargin {
  const totalAt = (price: bigint): bigint => legs.reduce((sum, leg) => sum + optionPayoff(price, leg) * leg.size, 0n);
  const loss = mulDivUp(-min(0n, totalAt(0n), ...legs.map(({ strike }) => totalAt(strike))), 1n, WAD);
  const callsSold = legs.reduce((sum, { isCall, size }) => (isCall ? sum - size : sum), 0n);
  const uncovered = mulDivUp(spot, max(callsSold, 0n), WAD);
  return { initial: loss + percentOf(uncovered, 1_200n), maintenance: loss + percentOf(uncovered, 1_100n) };
}
