// Quote servers speak in JSON numbers. These go to and from them through decimal text, never through arithmetic.
import { formatUnits, parseUnits } from "ethers";

/** With 18 decimals. */
export const CENT = 10n ** 16n;

/** A number of at least zero, with 18 decimals. Undefined if it has more than `places`, or digits that a double loses. */
export function fromJsonNumber(value: unknown, places: number): bigint | undefined {
  const [text, whole, part = ""] = (typeof value === "number" && /^(\d+)(?:\.(\d+))?$/.exec(`${value}`)) || [];
  return text && part.length <= places && whole.length + part.length <= 15 ? parseUnits(text, 18) : undefined;
}

/** An amount with 18 decimals. It is exact up to 15 digits. */
export function toJsonNumber(amount: bigint): number {
  return Number(formatUnits(amount, 18));
}
