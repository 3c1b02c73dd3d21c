// Permit2 judges a signature otherwise than our settlements, which try an account's key before its code.
import { AbiCoder, dataLength, type TypedDataDomain, TypedDataEncoder } from "ethers";
import { askWallet, withTypedErrors } from "../../../sdk/core";
import { PERMIT2_TYPES } from "../../../sdk/swap";
import { keySignature } from "../chain/signers";
import type { Engine } from "./engine";

export interface PermitSingle {
  details: { token: string; amount: bigint; expiration: bigint; nonce: bigint };
  spender: string;
  sigDeadline: bigint;
}

const ERC2612_BYTES = 160;
const COMPACT_BYTES = 64;

export function permit2Domain({ chain, contracts }: Engine): TypedDataDomain {
  return { name: "Permit2", chainId: chain.chainId, verifyingContract: contracts.permit2 };
}

/** At the node's latest block, as an EIP-7702 account may just have got its code, or dropped it. */
export async function hasCode({ chain }: Engine, account: string): Promise<boolean> {
  return (await withTypedErrors(() => chain.provider.getCode(account))) !== "0x";
}

/** The signature in a form that Permit2 accepts, or undefined. Of an account with code it asks only ERC-1271. */
export async function permit2Signature(
  engine: Engine,
  owner: string,
  permit: PermitSingle,
  signed: string,
): Promise<string | undefined> {
  const digest = TypedDataEncoder.hash(permit2Domain(engine), PERMIT2_TYPES, permit);
  const byKey = keySignature(owner, digest, signed);
  if (!(await hasCode(engine, owner))) return byKey && dataLength(signed) === COMPACT_BYTES ? signed : byKey;

  const query = { signer: owner, digest, verifier: engine.contracts.permit2, blockTag: "latest" } as const;
  for (const signature of new Set([signed, byKey ?? signed]))
    if (await withTypedErrors(() => askWallet(engine.chain.provider, { ...query, signature }))) return signature;
  return undefined;
}

/** Whether an order carries a permit that can stand for an approval. An ERC-2612 permit is its token's to judge. */
export async function carriesPermit(engine: Engine, owner: string, token: string, packed = "0x"): Promise<boolean> {
  if (dataLength(packed) === ERC2612_BYTES) return true;
  const fields = fieldsOf(packed);
  if (!fields) return false;

  const [amount, expiration, nonce, sigDeadline, signature] = fields;
  const spender = engine.contracts.approvals.address;
  const permit = { details: { token, amount, expiration, nonce }, spender, sigDeadline };
  const accepted = await permit2Signature(engine, owner, permit, signature);
  // The order is signed over these bytes, so they cannot be put right.
  return accepted === signature;
}

function fieldsOf(packed: string): [bigint, bigint, bigint, bigint, string] | undefined {
  try {
    const fields = AbiCoder.defaultAbiCoder().decode(["uint160", "uint48", "uint48", "uint256", "bytes"], packed);
    return fields.toArray() as [bigint, bigint, bigint, bigint, string];
  } catch {
    return undefined;
  }
}
