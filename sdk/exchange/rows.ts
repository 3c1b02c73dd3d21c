// Orders as the rows of one call. A wallet's long signature follows its order, in rows of its own.
import { type BigNumberish, concat, dataLength, dataSlice, id, toBeHex, zeroPadBytes } from "ethers";
import { MAX_ORDERS, MAX_SIGNATURE_BYTES } from "../core/constants";
import { unwrapSignature } from "../core/counterfactual";
import { InvalidInputError } from "../core/errors";
import { hasSelector } from "../core/features";
import { fields, hex, list, uint } from "../core/input";
import { isCompact } from "../core/signature";
import { type PackedOrder, packOrder, type SignedOrder, unpackOrder } from "./order";

const ROW_BYTES = 5 * 32;
/** In word 0, of an order whose word 3 is zero and whose word 4 is its signature's length. */
const LONG = 1n << 88n;
/** Of a call's 50 rows, so that a few small orders with long signatures cannot crowd out the rest of a book. */
const MAX_SIGNATURE_ROWS = 30;
const REMEDY = `Have the wallet approve the order's hash on chain, and use "0x" as the signature`;

/**
 * The `packedOrders` of a call, with signatures of any length up to `MAX_SIGNATURE_BYTES`. For `matchOrders`, put the
 * left order first, and pass the first row as `packedLeftOrder`.
 * Warning: an exchange without `maxSignatureBytes()` would read a long signature's rows as orders.
 */
export function packOrders(orders: readonly SignedOrder[]): PackedOrder[] {
  return list("orders", orders).flatMap((order) => {
    const signature = longSignatureOf(order);
    if (signature === undefined) return [packOrder(order)];

    const [first, second, third] = packOrder({ ...order, signature: "0x" });
    const count = signatureRows(order);
    const padded = zeroPadBytes(signature, count * ROW_BYTES);
    const word = (at: number): bigint => BigInt(dataSlice(padded, 32 * at, 32 * (at + 1)));
    return [
      [first | LONG, second, third, 0n, BigInt(dataLength(signature))],
      ...Array.from({ length: count }, (_, row) => [0, 1, 2, 3, 4].map((at) => word(5 * row + at)) as PackedOrder),
    ];
  });
}

/** The inverse of `packOrders`. */
export function unpackOrders(
  rows: readonly (readonly BigNumberish[])[],
  matchId: BigNumberish,
  token: string,
): SignedOrder[] {
  const rest = list("rows", rows).map((row, at) => {
    if (!Array.isArray(row) || row.length !== 5) throw new InvalidInputError(`rows[${at}]`, "must be five words");
    return [...row].map((word) => uint(`rows[${at}]`, word));
  });
  const orders: SignedOrder[] = [];
  for (let words = rest.shift(); words; words = rest.shift()) {
    const [first, second, third, r, length] = words;
    if (r !== 0n || (first & (0xffn << 88n)) !== LONG) {
      orders.push(unpackOrder(words, matchId, token));
      continue;
    }
    if (length === 0n || length > MAX_SIGNATURE_BYTES || length > rest.length * ROW_BYTES)
      throw new InvalidInputError("rows", `have a signature of ${length} bytes, which is empty or does not fit`);
    const own = rest.splice(0, Math.ceil(Number(length) / ROW_BYTES));
    const signature = dataSlice(concat(own.flat().map((word) => toBeHex(word, 32))), 0, Number(length));
    const order = { ...unpackOrder([first ^ LONG, second, third, 0n, 0n], matchId, token), signature };
    // Otherwise rows could pass for no part of any order, and an earlier release would fill what they hold.
    if (packOrders([order]).join() !== [words, ...own].join())
      throw new InvalidInputError("rows", "have a long signature that packOrders would not write so");
    orders.push(order);
  }
  return orders;
}

/** The order exactly as the exchange will read it, even if it has been through JSON. */
export function normalized(order: SignedOrder): SignedOrder {
  return unpackOrders(packOrders([order]), order.matchId, order.token)[0];
}

/** How many rows follow the order's own. */
export function signatureRows(order: SignedOrder): number {
  return Math.ceil(dataLength(longSignatureOf(order) ?? "0x") / ROW_BYTES);
}

/** Throws unless one call can take the orders. */
export function requireRoom(orders: readonly SignedOrder[]): void {
  const rows = orders.reduce((sum, order) => sum + 1 + signatureRows(order), 0);
  if (rows <= MAX_ORDERS) return;
  throw new InvalidInputError(
    "orders",
    `take ${rows} rows with their long signatures, and one call takes ${MAX_ORDERS}. Pass fewer`,
  );
}

/** Those that one call can take, from the first on. One whose signature has no room left is passed over. */
export function thatFit<Entry extends { order: SignedOrder }>(entries: readonly Entry[]): Entry[] {
  let [orders, signatures] = [0, 0];
  return entries.filter(({ order }) => {
    const withIt = signatures + signatureRows(order);
    if (withIt > MAX_SIGNATURE_ROWS || orders + 1 + withIt > MAX_ORDERS) return false;
    [orders, signatures] = [orders + 1, withIt];
    return true;
  });
}

/** Whether the exchange with this code is from a release that has them. */
export function takesLongSignatures(code: string): boolean {
  return hasSelector(code, id("maxSignatureBytes()").slice(0, 10));
}

/** Throws if a signature is too long, or is long at all and the exchange takes none. */
export function requireSignaturesFit(orders: readonly SignedOrder[], takesLong: boolean): void {
  if (orders.filter(signatureRows).length === 0 || takesLong) return;
  throw new InvalidInputError(
    "signature",
    `is not a key's 64 or 65 bytes, and this exchange is from a release that takes no other. ${REMEDY}`,
  );
}

/** Undefined for one that fits the order's own row. */
function longSignatureOf(order: SignedOrder): string | undefined {
  const signature = unwrapSignature(fields("order", order).signature);
  if (isCompact(signature)) return undefined;
  const length = (hex("signature", signature).length - 2) / 2;
  if (length <= MAX_SIGNATURE_BYTES) return signature;
  throw new InvalidInputError("signature", `has ${length} bytes, and the limit is ${MAX_SIGNATURE_BYTES}. ${REMEDY}`);
}
