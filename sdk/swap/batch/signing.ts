import { concat, getBytes, type Signer, type TypedDataDomain } from "ethers";
import { signerOf } from "../../core/connection";
import { unwrapSignature } from "../../core/counterfactual";
import { InvalidInputError } from "../../core/errors";
import { address, hex } from "../../core/input";
import { withTypedErrors } from "../../core/reverts";
import { fromCompact, toCompact } from "../../core/signature";
import { signTyped } from "../../core/signing";
import { hashOrder, type Order, ORDER_TYPE_FIELDS, settleable } from "./order";

export enum SigningScheme {
  EIP712,
  ETHSIGN,
  EIP1271,
  PRESIGN,
}

export interface EcdsaSignature {
  scheme: SigningScheme.EIP712 | SigningScheme.ETHSIGN;
  data: string;
}

/** A pre-signature's `data` is its owner's address. */
export type Signature =
  | EcdsaSignature
  | { scheme: SigningScheme.EIP1271; data: { verifier: string; signature: string } }
  | { scheme: SigningScheme.PRESIGN; data: string };

/**
 * Warning: unless its `appData` is from `ownerAppData`, an order names no owner. Its signature then sells once from
 * the signer, and once more from each ERC-1271 wallet that accepts the signer's plain signature and has approved the
 * proxy. `Batches.makeOrder` binds the owner, and also checks that the settlement takes any Balancer balance.
 */
export async function signOrder(
  domain: TypedDataDomain,
  order: Order,
  owner: Signer,
  scheme: EcdsaSignature["scheme"] = SigningScheme.EIP712,
): Promise<EcdsaSignature> {
  const normal = settleable(order);
  if (scheme === SigningScheme.EIP712)
    return { scheme, data: await signTyped(owner, domain, { Order: ORDER_TYPE_FIELDS }, normal) };
  if (scheme === SigningScheme.ETHSIGN)
    return {
      scheme,
      data: await withTypedErrors(() => signerOf(owner).signMessage(getBytes(hashOrder(domain, normal)))),
    };
  throw new InvalidInputError("scheme", "must be EIP712 or ETHSIGN for a key to sign");
}

/** The bytes that the contract reads. */
export function encodeSignature(signature: Signature): string {
  switch (signature.scheme) {
    case SigningScheme.EIP712:
    case SigningScheme.ETHSIGN:
      // Some wallets give 0 or 1 for v.
      return fromCompact(toCompact(signature.data));
    case SigningScheme.EIP1271:
      return concat([
        address("verifier", signature.data.verifier),
        unwrapSignature(hex("signature", signature.data.signature)),
      ]);
    case SigningScheme.PRESIGN:
      return address("owner", signature.data);
    default:
      throw new InvalidInputError("scheme", "must be a SigningScheme");
  }
}
