import { type BigNumberish, type Signer, type TypedDataDomain, TypedDataEncoder, type TypedDataField } from "ethers";
import { price, uint } from "../core/input";
import { withTypedErrors } from "../core/reverts";
import { recoverKey } from "../core/signature";
import { checkDomain, signTyped } from "../core/signing";

/** What graders sign. */
export interface MatchResult {
  matchId: BigNumberish;
  /** `MAX_PRICE` if the long side won, 0 if it lost, or anything between. */
  finalPrice: BigNumberish;
  /** 0 for the first result, and one more for each correction. */
  revision: BigNumberish;
}

export const RESULT_TYPES: Record<string, TypedDataField[]> = {
  MatchResult: [
    { name: "matchId", type: "uint256" },
    { name: "finalPrice", type: "uint32" },
    { name: "revision", type: "uint32" },
  ],
};

export function signResult(grader: Signer, domain: TypedDataDomain, result: MatchResult): Promise<string> {
  return withTypedErrors(() => signTyped(grader, domain, RESULT_TYPES, checked(result)));
}

/** The key that signed `result`, or undefined if the signature is malformed. */
export function resultSigner(domain: TypedDataDomain, result: MatchResult, signature: string): string | undefined {
  return recoverKey(TypedDataEncoder.hash(checkDomain(domain), RESULT_TYPES, checked(result)), signature);
}

function checked({ matchId, finalPrice, revision }: MatchResult): MatchResult {
  return {
    matchId: uint("matchId", matchId),
    finalPrice: price("finalPrice", finalPrice),
    revision: uint("revision", revision, 32),
  };
}
