import { type BigNumberish, getAddress, isHexString, toUtf8Bytes } from "ethers";
import { MAX_PRICE } from "./constants";
import { InvalidInputError } from "./errors";

const WHOLE = /^\s*([+-]?\d+|0x[\da-f]+)\s*$/i;
/** As milliseconds these are the years 2004 to 2109. As seconds they are past the year 36,000. */
const [MILLISECONDS_FROM, MILLISECONDS_TO] = [1n << 40n, 1n << 42n];

const largest = (bits: number): bigint => (1n << BigInt(bits)) - 1n;

/** An integer from `min` to `max`. `BigInt` alone would read a blank, `true` or `[]` as one. */
export function integer(field: string, value: BigNumberish, min: bigint, max: bigint, unit?: string): bigint {
  const inUnit = unit ? ` (${unit})` : "";
  if (typeof value !== "bigint" && !Number.isSafeInteger(value) && !(typeof value === "string" && WHOLE.test(value))) {
    const kind = Number.isInteger(value) ? "a bigint or a string at this size" : "a whole number";
    throw new InvalidInputError(field, `must be ${kind}${inUnit}, but is ${quote(value)}`);
  }
  const parsed = BigInt(value);
  if (parsed < min || parsed > max)
    throw new InvalidInputError(field, `must be from ${min} to ${max}${inUnit}, but is ${parsed}`);
  return parsed;
}

/** An unsigned integer of at most `bits` bits. */
export function uint(field: string, value: BigNumberish, bits = 256): bigint {
  return integer(field, value, 0n, largest(bits));
}

export function positive(field: string, value: BigNumberish): bigint {
  return integer(field, value, 1n, largest(256));
}

/** An amount of a token or of ETH. */
export function baseUnits(field: string, value: BigNumberish, min = 0n, max = largest(256)): bigint {
  return integer(field, value, min, max, "in base units");
}

/** A time. A huge one can stand for never, but one that reads as today in milliseconds is refused. */
export function unixTime(field: string, value: BigNumberish, min = 0n, max = largest(256)): bigint {
  const unit = "in Unix seconds, not milliseconds";
  const time = integer(field, value, min, max, unit);
  if (time < MILLISECONDS_FROM || time >= MILLISECONDS_TO) return time;
  throw new InvalidInputError(field, `must be ${unit}, but is ${time}`);
}

/** A probability, which by default can be zero or one. */
export function price(field: string, value: BigNumberish, min = 0n, max = MAX_PRICE): bigint {
  return integer(field, value, min, max, "a price out of 1,000,000,000");
}

export function basisPoints(field: string, value: BigNumberish, max: bigint): bigint {
  return integer(field, value, 0n, max, "in basis points");
}

/** The largest that a packed field holds. */
export const [MAX_UINT32, MAX_UINT40, MAX_UINT128] = [32, 40, 128].map(largest);

/** Only a boolean, as the text "false" is truthy. */
export function flag(field: string, value: boolean | undefined, fallback = false): boolean {
  if (typeof value === "boolean" || value === undefined) return value ?? fallback;
  throw new InvalidInputError(field, `must be true or false, but is ${quote(value)}`);
}

export function list<T>(field: string, value: readonly T[]): readonly T[] {
  if (!Array.isArray(value)) throw new InvalidInputError(field, `must be a list, but is ${quote(value)}`);
  return value;
}

/**
 * An object of named values.
 * @param options Those whose default decides who is paid, how much or until when. A null there is more likely a value
 * that failed to load than a wish for the default.
 */
export function fields<T extends object>(field: string, value: T, ...options: (keyof T & string)[]): T {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new InvalidInputError(field, `must be an object, but is ${quote(value)}`);
  const empty = options.find((name) => value[name] === null);
  if (empty) throw new InvalidInputError(empty, "is null. Give a value, or leave it out for the default");
  return value;
}

/** Whole bytes of hex, of any length. */
export function hex(field: string, value: string): string {
  if (!isHexString(value, true)) throw new InvalidInputError(field, `must be bytes of hex, but is ${quote(value)}`);
  return value;
}

/** An address, checksummed. */
export function address(field: string, value: string): string {
  if (!isHexString(value, 20)) throw new InvalidInputError(field, `must be an address, but is ${quote(value)}`);
  try {
    return getAddress(value);
  } catch {
    throw new InvalidInputError(field, `has a wrong checksum, so it may be mistyped: ${value}`);
  }
}

export function bytes32(field: string, value: string): string {
  if (!isHexString(value, 32)) throw new InvalidInputError(field, `must be 32 bytes of hex, but is ${quote(value)}`);
  return value;
}

/** Well-formed text whose UTF-8 length is in range. If it may not be empty, it may not be blank either. */
export function text(field: string, value: string, minBytes: number, maxBytes = Infinity): string {
  if (typeof value !== "string" || /\p{Surrogate}/u.test(value))
    throw new InvalidInputError(field, "must be well-formed text");
  if (minBytes > 0 && value.trim() === "") throw new InvalidInputError(field, "must not be blank");
  if (value.length > maxBytes || toUtf8Bytes(value).length > maxBytes)
    throw new InvalidInputError(field, `must be at most ${maxBytes} bytes`);
  return value;
}

/** A value as it can safely stand in a message. */
export function quote(value: unknown): string {
  return JSON.stringify(String(value).slice(0, 80));
}
