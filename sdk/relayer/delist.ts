// What a maker signs for a relayer alone. No contract accepts any of it.
import { type BigNumberish, hexlify, randomBytes, type TypedDataDomain } from "ethers";
import { domainOf, typedFields } from "../core/domain";
import { InvalidInputError } from "../core/errors";
import { address, bytes32, uint } from "../core/input";
import type { OrderChoice } from "./types";

export const DELIST_TYPES = { Delist: typedFields("bytes32 orderHash") };
export const DELIST_ORDERS_TYPES = {
  DelistOrders: typedFields(
    "address maker,bytes32[] orderHashes,bytes32[] eventIds,uint256[] matchIds,bool all,uint256 deadline,bytes32 salt",
  ),
};
export const HEARTBEAT_TYPES = { Heartbeat: typedFields("address maker,uint32 timeoutSeconds,uint64 sentAtMs") };

export interface Delisting extends Required<OrderChoice> {
  maker: string;
  deadline: bigint;
  salt: string;
}

/** Time enough for a person to read a wallet's prompt. */
const DELISTING_SECONDS = 600;

export function relayerDomain(chainId: BigNumberish, exchange: string): TypedDataDomain {
  return domainOf("SBET Relayer", chainId, exchange);
}

/** Empty lists never mean everything. */
export function buildDelisting(maker: string, choice: OrderChoice): Delisting {
  const { all = false, orderHashes = [], eventIds = [], matchIds = [] } = choice ?? {};
  const lists = [orderHashes, eventIds, matchIds];
  if (!lists.every(Array.isArray) || all !== lists.every((list) => list.length === 0))
    throw new InvalidInputError("choice", "must be either { all: true }, or some orderHashes, eventIds or matchIds");
  return {
    maker: address("maker", maker),
    orderHashes: orderHashes.map((hash) => bytes32("orderHashes", hash)),
    eventIds: eventIds.map((id) => bytes32("eventIds", id)),
    matchIds: matchIds.map((id) => uint("matchIds", id)),
    all,
    deadline: BigInt(Math.floor(Date.now() / 1000) + DELISTING_SECONDS),
    salt: hexlify(randomBytes(32)),
  };
}
