import type { Signer, TypedDataDomain, TypedDataField } from "ethers";
import { signerOf } from "./connection";
import { address, fields, positive } from "./input";
import { withTypedErrors } from "./reverts";

/** The signer's address, checksummed. */
export function accountOf(signer: Signer): Promise<string> {
  return withTypedErrors(async () => address("signer", await signerOf(signer).getAddress()));
}

/** Signs for one contract on one chain, and types whatever goes wrong. */
export function signTyped(
  signer: Signer,
  domain: TypedDataDomain,
  types: Record<string, TypedDataField[]>,
  value: object,
): Promise<string> {
  return withTypedErrors(() => signerOf(signer).signTypedData(checkDomain(domain), types, value));
}

/** ethers leaves an empty field out of a domain, and no contract accepts what is then signed. */
export function checkDomain(domain: TypedDataDomain): TypedDataDomain {
  positive("domain.chainId", fields("domain", domain).chainId as string);
  address("domain.verifyingContract", domain.verifyingContract as string);
  return domain;
}
