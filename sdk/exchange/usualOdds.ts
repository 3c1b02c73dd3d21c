// The fractions that bookmakers show, and how far shown odds may be from the real ones. Odds are profit over stake.
import type { Ratio } from "./ratio";

/** From evens to 10/1. The odds on are these turned over. */
const AGAINST =
  "1/1 21/20 11/10 23/20 6/5 5/4 13/10 11/8 7/5 6/4 8/5 13/8 17/10 7/4 9/5 15/8 19/10 2/1 21/10 11/5 9/4 23/10 12/5 " +
  "5/2 13/5 11/4 14/5 3/1 16/5 100/30 7/2 15/4 4/1 17/4 9/2 5/1 11/2 6/1 13/2 7/1 15/2 8/1 17/2 9/1 19/2 10/1";
/** Those of the odds on that are written in their own way, or have no twin. */
const ON = "3/10 7/20 9/20 11/20 3/5 13/20 7/10 3/4 17/20 9/10";

const read = (fractions: string): Ratio[] => fractions.split(" ").map((each) => each.split("/").map(BigInt) as Ratio);
const turned = ([profit, stake]: Ratio): Ratio => [stake, profit];
const bothWays = (against: Ratio[]): Ratio[] => [...against, ...against.map(turned)];
const USUAL = [...read(ON), ...bothWays(read(AGAINST))];

/** Whether `shown` overstates the profit by more than 1%. */
export function flatters([profit, stake]: Ratio, real: Ratio): boolean {
  return 100n * profit * real[1] > 101n * real[0] * stake;
}

/** The nearest of the usual fractions that does not flatter. */
export function usualFraction(real: Ratio): Ratio {
  const [profit, stake] = real;
  const whole = wholeAround(profit >= stake ? profit / stake : stake / profit);
  const fair = [...USUAL, ...bothWays(whole)].filter((each) => !flatters(each, real));

  /** Its distance from the real odds, times both stakes. */
  const gap = ([a, b]: Ratio): bigint => (a * stake > profit * b ? a * stake - profit * b : profit * b - a * stake);
  return fair.reduce((best, each) => (gap(each) * best[1] < gap(best) * each[1] ? each : best));
}

/** Past 10/1 the odds are whole, with two figures: 33/1, 250/1. */
function wholeAround(odds: bigint): Ratio[] {
  const step = 10n ** BigInt(Math.max(0, `${odds}`.length - 2));
  const below = odds - (odds % step);
  return [below, below + step].map((profit) => [profit, 1n]);
}
