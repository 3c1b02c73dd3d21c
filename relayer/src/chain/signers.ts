import { askWallet, fromCompact, isWrapped, toCompact, usableSignature, withTypedErrors } from "../../../sdk/core";
import { recoverSigner } from "../core/signatures";
import type { Chain } from "./connect";
import type { View } from "./view";

/** Out of any ERC-6492 wrapper. It throws `WALLET_NOT_DEPLOYED` if the signer has no code even at the newest block. */
export function unwrapped({ provider }: Pick<Chain, "provider">, signer: string, signature: string): Promise<string> {
  return withTypedErrors(() => usableSignature(provider, signer, signature));
}

/** A signature of any length in a form that a settlement accepts, or undefined if it is not the signer's. */
export async function acceptedSignature(
  { provider }: Chain,
  view: View,
  query: { signer: string; digest: string; signature: string; verifier: string },
): Promise<string | undefined> {
  const { signer, digest } = query;
  const signature = await unwrapped({ provider }, signer, query.signature);
  const byKey = keySignature(signer, digest, signature);
  if (byKey || !(isWrapped(query.signature) || (await view.hasCode(signer)))) return byKey;
  return (await withTypedErrors(() => askWallet(provider, { ...query, signature, blockTag: "latest" })))
    ? signature
    : undefined;
}

/** In 65 bytes with 27 or 28 for v, as some wallets give 0 or 1, which the settlements refuse. */
export function keySignature(signer: string, digest: string, signature: string): string | undefined {
  try {
    if (recoverSigner(digest, signature) !== signer) return undefined;
    return signature.length === 132 && /1[bc]$/.test(signature) ? signature : fromCompact(toCompact(signature));
  } catch {
    return undefined;
  }
}
