import { type BigNumberish, id, type Signer, type TypedDataDomain } from "ethers";
import { domainOf, typedFields } from "../core/domain";
import { address, baseUnits, text, uint, unixTime } from "../core/input";
import { signTyped } from "../core/signing";

export interface ConsentParams {
  requester: string;
  /** Of the base token. */
  value: BigNumberish;
  /** One that the escrow has never used. */
  requestId: BigNumberish;
  /** What is to be paid and where. Only its hash is signed, so keep the text for a resolver. */
  paymentTerms: string;
  /** The last second in which the request can start. */
  deadline: BigNumberish;
}

/** The arguments of a FiatEscrow's `initiateExchange`. */
export interface SignedConsent {
  consent: { requester: string; value: bigint; requestId: bigint; paymentTerms: string; deadline: bigint };
  signature: string;
}

export const CONSENT_TYPES = {
  Consent: typedFields("address requester,uint256 value,uint256 requestId,bytes32 paymentTerms,uint256 deadline"),
};

export function escrowDomain(chainId: BigNumberish, escrow: string): TypedDataDomain {
  return domainOf("SBET FiatEscrow", chainId, escrow);
}

/** The depositor's leave for one request. */
export async function signConsent(
  depositor: Signer,
  domain: TypedDataDomain,
  params: ConsentParams,
): Promise<SignedConsent> {
  const consent = {
    requester: address("requester", params.requester),
    value: baseUnits("value", params.value, 1n),
    requestId: uint("requestId", params.requestId),
    paymentTerms: id(text("paymentTerms", params.paymentTerms, 1)),
    deadline: unixTime("deadline", params.deadline),
  };
  return { consent, signature: await signTyped(depositor, domain, CONSENT_TYPES, consent) };
}
