import type { Signer, TypedDataDomain, TypedDataField } from "ethers";
import { providerOf, signerOf } from "./connection";
import { isWrapped, usableSignature } from "./counterfactual";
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
  return withTypedErrors(async () => {
    const signature = await signerOf(signer).signTypedData(checkDomain(domain), types, value);
    // Without a provider, it is left for whoever takes the signature to open an ERC-6492 wrapper.
    if (!isWrapped(signature) || !signer.provider) return signature;
    return usableSignature(providerOf(signer), await accountOf(signer), signature);
  });
}

/** ethers leaves an empty field out of a domain, and no contract accepts what is then signed. */
export function checkDomain(domain: TypedDataDomain): TypedDataDomain {
  positive("domain.chainId", fields("domain", domain).chainId as string);
  address("domain.verifyingContract", domain.verifyingContract as string);
  return domain;
}
