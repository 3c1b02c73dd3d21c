import type { TypedDataDomain } from "ethers";
import { type Order, ORDER_TYPES } from "../../../sdk/exchange";
import { hashHex, structHasher, word } from "../core/signatures";

/** The SDK's `hashOrder`, for orders whose fields are known to be in range. */
export function orderHasher(domain: TypedDataDomain): (order: Order) => string {
  return structHasher(domain, ORDER_TYPES);
}

/** The SDK's `orderFillHash`, likewise. */
export function fillHashOf({ maker, nonce, token, amount, orderGroup }: Order): bigint {
  const fields = orderGroup === 0n ? [maker, nonce] : [maker, token, amount, orderGroup];
  return BigInt(hashHex(fields.map(word).join("")));
}
