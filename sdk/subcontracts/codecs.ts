// Each fixed-size Solidity type, to and from the words that `abi.encode` gives it.
import {
  type BigNumberish,
  dataSlice,
  formatUnits,
  getAddress,
  isHexString,
  parseUnits,
  toBeHex,
  zeroPadBytes,
} from "ethers";
import { InvalidInputError } from "../core/errors";
import { address, bytes32, integer, quote } from "../core/input";

export interface Codec {
  words: number;
  encode(field: string, value: unknown): string[];
  decode(field: string, words: string[]): unknown;
}

const ALIASES = new Map([
  ["uint", "uint256"],
  ["int", "int256"],
  ["ufixed", "ufixed128x18"],
  ["fixed", "fixed128x18"],
  ["byte", "bytes1"],
  ["function", "bytes24"],
  ["address payable", "address"],
]);

export function codecOf(field: string, dataType: string): Codec {
  const codec = dataType.length <= 64 ? find(dataType.trim()) : undefined;
  if (codec) return codec;
  throw new InvalidInputError(field, `has the type ${quote(dataType)}, which is not a fixed-size Solidity type`);
}

function find(written: string): Codec | undefined {
  const type = ALIASES.get(written) ?? written;
  if (type === "address") return ADDRESS;
  if (type === "bool") return BOOL;

  const [, itemType, length] = /^(.+)\[([1-9]\d{0,3})\]$/.exec(type) ?? [];
  const item = itemType && find(itemType);
  if (item) return array(item, Number(length));

  const [, size] = /^bytes([1-9]\d?)$/.exec(type) ?? [];
  if (Number(size) <= 32) return bytes(Number(size));

  const [, unsigned, kind, width, decimals] = /^(u?)(int|fixed)([1-9]\d{0,2})(?:x(\d\d?))?$/.exec(type) ?? [];
  const bits = Number(width);
  if (!(bits % 8 === 0 && bits <= 256)) return undefined;
  if (kind === "int") return decimals === undefined ? whole(bits, !unsigned) : undefined;
  return Number(decimals) <= 80 ? fixedPoint(whole(bits, !unsigned), Number(decimals)) : undefined;
}

/** A word is read only if writing its value gives it back, so stray bits are refused. */
function scalar(write: (field: string, value: unknown) => string, read: (word: string) => unknown): Codec {
  return {
    words: 1,
    encode: (field, value) => [write(field, value)],
    decode(field, [word]) {
      const value = read(bytes32(field, word));
      if (write(field, value) === word.toLowerCase()) return value;
      throw new InvalidInputError(field, `is out of its type's range: ${word}`);
    },
  };
}

const ADDRESS = scalar(
  (field, value) => toBeHex(address(field, value as string), 32),
  (word) => getAddress(dataSlice(word, 12)),
);

const BOOL = scalar(
  (field, value) => {
    if (typeof value === "boolean") return toBeHex(Number(value), 32);
    throw new InvalidInputError(field, `must be true or false, but is ${quote(value)}`);
  },
  (word) => BigInt(word) !== 0n,
);

function whole(bits: number, isSigned: boolean): Codec {
  const min = isSigned ? -(1n << BigInt(bits - 1)) : 0n;
  const max = min + (1n << BigInt(bits)) - 1n;
  return scalar(
    (field, value) => toBeHex(BigInt.asUintN(256, integer(field, value as BigNumberish, min, max)), 32),
    (word) => (isSigned ? BigInt.asIntN(256, BigInt(word)) : BigInt(word)),
  );
}

function bytes(size: number): Codec {
  return scalar(
    (field, value) => {
      if (isHexString(value, size)) return zeroPadBytes(value, 32);
      throw new InvalidInputError(field, `must be ${size} bytes of hex, but is ${quote(value)}`);
    },
    (word) => dataSlice(word, 0, size),
  );
}

function fixedPoint(units: Codec, decimals: number): Codec {
  const toUnits = (field: string, value: unknown): bigint => {
    try {
      return parseUnits(String(value), decimals);
    } catch {
      throw new InvalidInputError(field, `must be a number of at most ${decimals} decimals, but is ${quote(value)}`);
    }
  };
  return {
    words: 1,
    encode: (field, value) => units.encode(field, toUnits(field, value)),
    decode: (field, words) => formatUnits(units.decode(field, words) as bigint, decimals),
  };
}

function array(item: Codec, length: number): Codec {
  return {
    words: item.words * length,
    encode(field, value) {
      if (!Array.isArray(value) || value.length !== length)
        throw new InvalidInputError(field, `must be a list of ${length}`);
      return [...value].flatMap((entry, index) => item.encode(`${field}[${index}]`, entry));
    },
    decode: (field, words) =>
      Array.from({ length }, (_, index) =>
        item.decode(`${field}[${index}]`, words.slice(index * item.words, (index + 1) * item.words)),
      ),
  };
}
