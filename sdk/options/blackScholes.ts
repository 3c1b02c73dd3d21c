// The twin of BlackScholes.sol. It works with more digits, so the two agree to about 1e-15 of the larger price.
import { max, min } from "../core/math";

/** What an option's mark depends on, beside the spot. `strike` and `vol` have 18 decimals. */
export interface OptionTerms {
  secondsLeft: bigint;
  strike: bigint;
  isCall: boolean;
  vol: bigint;
}

export const WAD = 10n ** 18n;
const ONE = 10n ** 60n;
const YEAR = 365n * 86_400n;
/** Beyond this many deviations, the contract takes the tail as zero. */
const FAR = 9n * ONE;

const times = (a: bigint, b: bigint): bigint => (a * b) / ONE;
const LN_2 = 2n * oddSeries(ONE / 3n, 1n);
/** By Machin's formula. */
const PI = 16n * oddSeries(ONE / 5n, -1n) - 4n * oddSeries(ONE / 239n, -1n);
const ROOT_OF_2_PI = sqrt(2n * PI * ONE);

/** The value of one option at a zero rate, with 18 decimals like `spot`. */
export function optionMark(spot: bigint, { secondsLeft, strike, isCall, vol }: OptionTerms): bigint {
  const [low, high] = [min(spot, strike), max(spot, strike)];
  const deviation = (vol * sqrt((secondsLeft * ONE * ONE) / YEAR)) / WAD;
  if (deviation === 0n || low === 0n) return optionPayoff(spot, { strike, isCall });

  const distance = (ln((high * ONE) / low) * ONE) / deviation;
  const timeValue = (low * tail(distance - deviation / 2n) - high * tail(distance + deviation / 2n)) / ONE;
  return optionPayoff(spot, { strike, isCall }) + max(timeValue, 0n);
}

/** What one option pays if it expires at `price`. */
export function optionPayoff(price: bigint, { strike, isCall }: Pick<OptionTerms, "strike" | "isCall">): bigint {
  return max(isCall ? price - strike : strike - price, 0n);
}

/** The chance that a standard normal variable is above `x`. */
function tail(x: bigint): bigint {
  if (x < 0n) return ONE - tail(-x);
  if (x > FAR) return 0n;

  const square = times(x, x);
  let [sum, growth] = [0n, 0n];
  for (let term = x, odd = 1n; term > 0n; odd += 2n, term = times(term, square) / odd) sum += term;
  for (let term = ONE, count = 1n; term > 0n; term = times(term, square) / (2n * count++)) growth += term;
  return ONE / 2n - (sum * ONE) / times(growth, ROOT_OF_2_PI);
}

/** For `x` of at least one. */
function ln(x: bigint): bigint {
  let halvings = 0n;
  for (; x > 2n * ONE; x /= 2n) halvings++;
  return halvings * LN_2 + 2n * oddSeries(((x - ONE) * ONE) / (x + ONE), 1n);
}

/** x + sign x^3 / 3 + x^5 / 5 + ...: the inverse of tanh, or with a sign of -1 of tan. */
function oddSeries(x: bigint, sign: bigint): bigint {
  let sum = 0n;
  for (let power = x, odd = 1n; power !== 0n; odd += 2n, power = sign * times(times(power, x), x)) sum += power / odd;
  return sum;
}

/** Rounded down, by Newton's method from above. */
function sqrt(value: bigint): bigint {
  if (value === 0n) return 0n;
  let root = 1n << BigInt(2 * value.toString(16).length);
  for (let next = (root + value / root) / 2n; next < root; next = (root + value / root) / 2n) root = next;
  return root;
}
