import { type BigNumberish, getAddress, getBigInt, isHexString, toUtf8Bytes } from "ethers";
import { InvalidInputError } from "./errors";

/** An integer from `min` to `max`. */
export function integer(field: string, value: BigNumberish, min: bigint, max: bigint): bigint {
  let parsed: bigint;
  try {
    parsed = getBigInt(value);
  } catch {
    throw new InvalidInputError(field, `must be a whole number, but is ${quote(value)}`);
  }
  if (parsed < min || parsed > max)
    throw new InvalidInputError(field, `must be from ${min} to ${max}, but is ${parsed}`);
  return parsed;
}

/** An unsigned integer of at most `bits` bits. */
export function uint(field: string, value: BigNumberish, bits = 256): bigint {
  return integer(field, value, 0n, (1n << BigInt(bits)) - 1n);
}

export function positive(field: string, value: BigNumberish): bigint {
  return integer(field, value, 1n, (1n << 256n) - 1n);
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
