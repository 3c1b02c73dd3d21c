// Checking signatures at the pace of orders and quotes. ethers' typed-data encoder, hash and curve are each too slow for it.
import { id, type TypedDataDomain, TypedDataEncoder, type TypedDataField } from "ethers";
import createKeccak from "keccak";
import secp256k1 from "secp256k1";
import { HALF_CURVE_ORDER, isCompact, PARITY_BIT, toCompact } from "../../../sdk/core";
import { BoundedMap } from "./boundedMap";
import { checksummed } from "./checksum";

type Word = string | bigint | number | boolean;

const HEX = /^0x[\da-fA-F]{1,64}$/;
/** By public key. The same few sign again and again, and each address costs a hash. */
const addresses = new BoundedMap<string, string>(10_000);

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
  if (!isCompact(signature)) return undefined;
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
    return addressOf(Buffer.from(key.subarray(1)).toString("hex"));
  } catch {
    return undefined;
  }
}

function addressOf(publicKey: string): string {
  let address = addresses.get(publicKey);
  if (!address) addresses.set(publicKey, (address = checksummed(`0x${hashHex(publicKey).slice(-40)}`)));
  return address;
}

export function word(value: Word): string {
  const isHex = typeof value === "string" && HEX.test(value);
  return (isHex ? value.slice(2).toLowerCase() : BigInt(value).toString(16)).padStart(64, "0");
}

function bytes(hex: string): Buffer {
  return Buffer.from(hex, "hex");
}

export function hashHex(hex: string): string {
  return `0x${createKeccak("keccak256").update(bytes(hex)).digest("hex")}`;
}
