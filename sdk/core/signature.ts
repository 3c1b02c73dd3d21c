import {
  concat,
  getBytes,
  Interface,
  isError,
  isHexString,
  type Provider,
  recoverAddress,
  toBeHex,
  ZeroAddress,
  zeroPadBytes,
} from "ethers";
import { InvalidInputError } from "./errors";
import { list } from "./input";
import { isRevert } from "./reverts";

/** An ERC-2098 signature: `r`, then `s` with the parity in its top bit. */
export type CompactSignature = [r: bigint, yParityAndS: bigint];

interface SignatureQuery {
  signer: string;
  digest: string;
  signature: string;
  verifier: string;
  blockTag: number | "latest";
}

export const PARITY_BIT = 1n << 255n;
export const HALF_CURVE_ORDER = 0x7fffffffffffffffffffffffffffffff5d576e7357a4501ddfe92f46681b20a0n;
const WALLET = new Interface(["function isValidSignature(bytes32, bytes) view returns (bytes4)"]);
const WALLET_ACCEPTS = zeroPadBytes("0x1626ba7e", 32);
/**
 * What the exchange gives a wallet on any gas schedule, and about what a call costs before it reaches the wallet.
 * Glamsterdam makes that about 6,000 less, so a wallet that is that close to the limit passes here and not on chain.
 */
const WALLET_GAS = 200_000n + 23_000n;

/** Whether `toCompact` takes it. Any other signature is long, and only a wallet can have made it. */
export function isCompact(signature: string): boolean {
  if (signature === "0x" || isHexString(signature, 64)) return true;
  return isHexString(signature, 65) && /^0x.{64}[0-7].{63}(00|01|1b|1c)$/i.test(signature);
}

/** Takes 65 bytes, 64 bytes, or `0x` for a wallet that has approved the message on chain. */
export function toCompact(signature: string): CompactSignature {
  if (signature === "0x") return [0n, 0n];
  if (!isHexString(signature, 64) && !isHexString(signature, 65)) {
    throw new InvalidInputError(
      "signature",
      'must be 64 or 65 bytes here, or "0x" from a wallet that has approved the hash on chain. ' +
        "For a bet order, packOrders takes longer ones",
    );
  }
  // Cut as text, since the relayer does this for every order and quote, and ethers would parse it whole each time.
  const [r, s] = [BigInt(signature.slice(0, 66)), BigInt(`0x${signature.slice(66, 130)}`)];
  if (signature.length === 130) return [r, s];

  const v = parseInt(signature.slice(130), 16);
  if (![0, 1, 27, 28].includes(v) || s >= PARITY_BIT) {
    throw new InvalidInputError("signature", "has no ERC-2098 form: it needs a low s, and 27 or 28 for v");
  }
  return [r, v === 1 || v === 28 ? s | PARITY_BIT : s];
}

/** A quorum's signatures. */
export function toCompactList(signatures: readonly string[]): CompactSignature[] {
  return list("signatures", signatures).map(toCompact);
}

/** The 65 bytes, or `0x`, that the exchange would hand to a wallet. */
export function fromCompact([r, yParityAndS]: CompactSignature): string {
  if (r === 0n && yParityAndS === 0n) return "0x";
  return concat([toBeHex(r, 32), toBeHex(yParityAndS % PARITY_BIT, 32), yParityAndS < PARITY_BIT ? "0x1b" : "0x1c"]);
}

/** The key that signed `digest`, or undefined if the signature is malformed. */
export function recoverKey(digest: string, signature: string): string | undefined {
  try {
    const compact = toCompact(signature);
    return compact[1] % PARITY_BIT > HALF_CURVE_ORDER ? undefined : recoverAddress(digest, fromCompact(compact));
  } catch {
    return undefined;
  }
}

/** Whether `verifier` would accept the signature: from the signer's key, or else by ERC-1271. */
export async function isValidSignature(provider: Provider, query: SignatureQuery): Promise<boolean> {
  const { signer, digest, signature } = query;
  if (signer === ZeroAddress) return false;
  if (recoverKey(digest, signature) === signer) return true;
  return askWallet(provider, {
    ...query,
    signature: isCompact(signature) ? fromCompact(toCompact(signature)) : signature,
  });
}

/** Whether a contract accepts these very bytes by ERC-1271. */
export async function askWallet(provider: Provider, query: SignatureQuery): Promise<boolean> {
  const { signer, digest, signature, verifier, blockTag } = query;
  const data = WALLET.encodeFunctionData("isValidSignature", [digest, signature]);
  // The call pays for a long signature's further bytes before it reaches the wallet.
  const gasLimit = getBytes(signature)
    .subarray(65)
    .reduce((gas, byte) => gas + (byte === 0 ? 4n : 16n), WALLET_GAS);
  try {
    const answer = await provider.call({ from: verifier, to: signer, data, gasLimit, blockTag });
    return answer.startsWith(WALLET_ACCEPTS);
  } catch (error) {
    // A wallet may refuse by reverting, but a node that fails says nothing about the signature.
    if (
      isRevert(error) ||
      (!isError(error, "CALL_EXCEPTION") && /revert|out of gas|invalid opcode/i.test(String(error)))
    )
      return false;
    throw error;
  }
}
