// Gathering a quorum's signatures: the graders' on an answer, and the council's on a verdict or a void.
import { type Signer, TypedDataEncoder, type TypedDataField } from "ethers";
import type { Markets } from "../../../sdk";
import { recoverKey } from "../../../sdk/core/signature";
import { UserError } from "../../userError";

export interface SignatureArgs {
  signatures: string[];
  signOnly: boolean;
}

export interface Motion {
  kind: "result" | "verdict" | "void";
  members: string[];
  quorum: bigint;
  types: Record<string, TypedDataField[]>;
  message: Record<string, unknown>;
  sign(client: Markets): Promise<string>;
}

/** Signs with this network's keys, and adds the given signatures. When only signing, it prints them and gives none. */
export async function gather(
  { markets, accounts }: { markets: Markets; accounts: (Signer & { address: string })[] },
  { kind, members, quorum, types, message, sign }: Motion,
  args: SignatureArgs,
): Promise<string[] | undefined> {
  const signatures = new Map<string, string>();
  for (const account of accounts.filter(({ address }) => members.includes(address)))
    signatures.set(account.address, await sign(markets.withRunner(account)));
  if (args.signOnly) {
    if (signatures.size === 0) throw new UserError(`None of this network's accounts can sign this market's ${kind}.`);
    for (const signature of signatures.values()) console.log(signature);
    return undefined;
  }

  for (const [index, signature] of args.signatures.entries()) {
    const signer = recoverKey(TypedDataEncoder.hash(markets.domain, types, message), signature);
    if (signer === undefined || !members.includes(signer))
      throw new UserError(`Signature ${index + 1} is not a member's, or is for another market or outcome.`);
    signatures.set(signer, signature);
  }
  if (signatures.size < quorum)
    throw new UserError(
      `This ${kind} has ${signatures.size} of ${quorum} signatures. Pass those that others print with --sign-only.`,
    );
  return [...signatures.values()];
}
