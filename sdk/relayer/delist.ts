import type { BigNumberish, TypedDataDomain } from "ethers";
import { domainOf, typedFields } from "../core/domain";

export const DELIST_TYPES = { Delist: typedFields("bytes32 orderHash") };

/** What a maker signs for a relayer alone. No contract accepts it. */
export function relayerDomain(chainId: BigNumberish, exchange: string): TypedDataDomain {
  return domainOf("SBET Relayer", chainId, exchange);
}
