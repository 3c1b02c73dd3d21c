// ERC-6492. A wallet that does not know itself to be deployed wraps its signature, with the call that would deploy it.
// No contract of ours opens such a wrapper or makes that call.
import { AbiCoder, type Provider } from "ethers";
import { InvalidInputError, SbetError } from "./errors";

const SUFFIX = "6492".repeat(16);

export function isWrapped(signature: string): boolean {
  return typeof signature === "string" && signature.endsWith(SUFFIX);
}

/** What the wallet itself checks. Any other signature is given back as it is. */
export function unwrapSignature(signature: string): string {
  if (!isWrapped(signature)) return signature;
  let inner: string;
  try {
    inner = AbiCoder.defaultAbiCoder().decode(["address", "bytes", "bytes"], signature.slice(0, -SUFFIX.length))[2];
  } catch {
    inner = signature;
  }
  // Opening it twice must give the same bytes as opening it once, as the relayer and the taker each do.
  if (isWrapped(inner)) throw new InvalidInputError("signature", "ends as an ERC-6492 wrapper does, but is not one");
  return inner;
}

/** The signature as a contract takes it. Throws `WALLET_NOT_DEPLOYED` for the wrapper of a wallet that has no code. */
export async function usableSignature(provider: Provider, signer: string, signature: string): Promise<string> {
  const inner = unwrapSignature(signature);
  if (inner === signature || (await provider.getCode(signer)) !== "0x") return inner;
  throw new SbetError(
    "WALLET_NOT_DEPLOYED",
    `The wallet ${signer} is not deployed on this chain yet, so no contract can check its signature. ` +
      "Deploy it first: any transaction from it does that, such as an approval.",
  );
}
