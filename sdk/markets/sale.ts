// A sale of shares by signature.
import type { BigNumberish } from "ethers";
import { domainOf, typedFields } from "../core/domain";
import { type Relay, RELAY_FIELDS, type TypedData } from "../core/relay";

/** Amounts are in the token's base units. */
export interface Sale {
  marketId: bigint;
  outcomeIndex: number;
  /** With 18 decimals. */
  shares: bigint;
  /** With any deferred part, and before the relay fee. */
  minPayout: bigint;
  maxDeferred: bigint;
  deadline: bigint;
}

const SALE_FIELDS =
  "uint256 marketId,uint256 outcomeIndex,uint256 shares,uint256 minPayout,uint256 maxDeferred,uint256 deadline";

export const SALE_TYPES = { Sale: typedFields(`${SALE_FIELDS},${RELAY_FIELDS}`) };

/** What `relay.account` signs for `sellSigned` on the PredictionAMM at `amm`. */
export function saleTypedData(chainId: BigNumberish, amm: string, sale: Sale, relay: Relay): TypedData {
  return [domainOf("SBET AMM", chainId, amm), SALE_TYPES, { ...sale, ...relay }];
}
