import { askWallet, fromCompact, toCompact, withTypedErrors } from "../../../sdk/core";
import { recoverSigner } from "../core/signatures";
import type { Chain } from "./connect";
import type { View } from "./view";

/** A signature of any length in a form that a settlement accepts, or undefined if it is not the signer's. */
export async function acceptedSignature(
  { provider }: Chain,
  view: View,
  query: { signer: string; digest: string; signature: string; verifier: string },
): Promise<string | undefined> {
  const { signer, digest, signature } = query;
  const byKey = keySignature(signer, digest, signature);
  if (byKey || !(await view.hasCode(signer))) return byKey;
  return (await withTypedErrors(() => askWallet(provider, { ...query, blockTag: "latest" }))) ? signature : undefined;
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
