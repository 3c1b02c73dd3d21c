// Checking signatures at the pace of orders and quotes. ethers' typed-data encoder, hash and curve are each too slow for it.
import { id, type TypedDataDomain, TypedDataEncoder, type TypedDataField } from "ethers";
import createKeccak from "keccak";
import secp256k1 from "secp256k1";
import { HALF_CURVE_ORDER, PARITY_BIT, toCompact } from "../../../sdk/core";
import { checksummed } from "./checksum";

type Word = string | bigint | number | boolean;

/** The EIP-712 hash of one struct, each of whose fields is a word that is known to be in range. */
export function structHasher<Struct extends Record<keyof Struct, Word>>(
  domain: TypedDataDomain,
  types: Record<string, TypedDataField[]>,
): (struct: Struct) => string {
  const [[typeName, fields]] = Object.entries(types);
  const prefix = `1901${TypedDataEncoder.hashDomain(domain).slice(2)}`;
  const typeHash = id(TypedDataEncoder.from(types).encodeType(typeName)).slice(2);
  const encode = (struct: Struct): string => fields.map(({ name }) => word(struct[name as keyof Struct])).join("");
  return (struct) => hashHex(prefix + hashHex(typeHash + encode(struct)).slice(2));
}

/** The key that signed `digest`, or undefined if the exchange would find none. */
export function recoverSigner(digest: string, signature: string): string | undefined {
  const [r, yParityAndS] = toCompact(signature);
  const s = yParityAndS % PARITY_BIT;
  if (s > HALF_CURVE_ORDER) return undefined;
  try {
    const key = secp256k1.ecdsaRecover(
      bytes(word(r) + word(s)),
      Number(yParityAndS >> 255n),
      bytes(digest.slice(2)),
      false,
    );
    return checksummed(`0x${hash(key.subarray(1)).slice(-40)}`);
  } catch {
    return undefined;
  }
}

export function word(value: Word): string {
  return BigInt(value).toString(16).padStart(64, "0");
}

function bytes(hex: string): Buffer {
  return Buffer.from(hex, "hex");
}

export function hashHex(hex: string): string {
  return hash(bytes(hex));
}

function hash(data: Uint8Array): string {
  return `0x${createKeccak("keccak256").update(Buffer.from(data)).digest("hex")}`;
}
