// Exact fractions, for odds.

export type Ratio = [numerator: bigint, denominator: bigint];

export function nearest([numerator, denominator]: Ratio): bigint {
  return (2n * numerator + denominator) / (2n * denominator);
}

export function lowestTerms([numerator, denominator]: Ratio): Ratio {
  let [divisor, rest] = [numerator, denominator];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return [numerator / divisor, denominator / divisor];
}

/** The fraction with the smallest terms strictly between two others, by continued fractions. */
export function simplestBetween([a, b]: Ratio, [c, d]: Ratio): Ratio {
  const whole = a / b;
  if ((whole + 1n) * d < c) return [whole + 1n, 1n];
  const [numerator, denominator] = simplestBetween([d, c - whole * d], [b, a - whole * b]);
  return [whole * numerator + denominator, numerator];
}

export function parseDecimal(text: string): Ratio | undefined {
  const [, whole, fraction = ""] = /^(\d{1,18})(?:\.(\d{1,30}))?$/.exec(text) ?? [];
  return whole === undefined ? undefined : [BigInt(whole + fraction), 10n ** BigInt(fraction.length)];
}

/** Rounded to the nearest. */
export function formatDecimal([numerator, denominator]: Ratio, digits: number): string {
  const scale = 10n ** BigInt(digits);
  const scaled = nearest([numerator * scale, denominator]);
  return digits === 0 ? `${scaled}` : `${scaled / scale}.${`${scaled % scale}`.padStart(digits, "0")}`;
}
