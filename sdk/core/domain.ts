import type { BigNumberish, TypedDataDomain, TypedDataField } from "ethers";
import { address, uint } from "./input";

/** The EIP-712 domain of the exchange at `exchange`, for orders and results. */
export function exchangeDomain(chainId: BigNumberish, exchange: string): TypedDataDomain {
  return domainOf("SBET", chainId, exchange);
}

export function domainOf(name: string, chainId: BigNumberish, contract: string): TypedDataDomain {
  return { name, version: "1", chainId: uint("chainId", chainId), verifyingContract: address("contract", contract) };
}

/** EIP-712 fields, from a list like `"address maker,uint256 amount"`. */
export function typedFields(list: string): TypedDataField[] {
  return list.split(",").map((field) => {
    const [type, name] = field.split(" ");
    return { name, type };
  });
}
