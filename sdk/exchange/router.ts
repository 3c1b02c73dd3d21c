// What the BetRouter takes, and what a bettor signs for it.
import { AbiCoder, type BigNumberish, keccak256 } from "ethers";
import { domainOf, typedFields } from "../core/domain";
import { type Relay, RELAY_FIELDS, type TypedData } from "../core/relay";
import type { PackedOrder, SignedOrder } from "./order";
import { packOrders } from "./rows";

/** A bettor's bounds. Amounts are in the token's base units. */
export interface BetBounds {
  matchId: bigint;
  token: string;
  isLong: boolean;
  /** Whether it may only close a position on the book. */
  closeOnly: boolean;
  /** With trading fees. A relay fee comes on top. */
  maxCost: bigint;
  minPayout: bigint;
  deadline: bigint;
}

/** Where a bet fills. The AMM goes first, and the orders may use the rest of `maxCost`. */
export interface BetRoute {
  orders: SignedOrder[];
  /** What the orders must fill, or zero for as much as they can. */
  exactSize: bigint;
  integrator: string;
  marketId: bigint;
  outcomeIndex: number;
  /** With 18 decimals. Zero if the AMM has no part. */
  shares: bigint;
  maxSharesCost: bigint;
}

export interface RoutedBet {
  bet: BetBounds;
  route: BetRoute;
}

const BOUNDS_FIELDS =
  "uint256 matchId,address token,bool isLong,bool closeOnly,uint256 maxCost,uint256 minPayout,uint256 deadline";
const ROUTE =
  "(uint256[5][] packedOrders,uint256 exactSize,address integrator," +
  "uint256 marketId,uint256 outcomeIndex,uint256 shares,uint256 maxSharesCost)";

export const BET_TYPES = { Bet: typedFields(`${BOUNDS_FIELDS},${RELAY_FIELDS},bytes32 routeHash`) };

/** The route as the contract takes it. */
export function packRoute({ orders, ...rest }: BetRoute): Omit<BetRoute, "orders"> & { packedOrders: PackedOrder[] } {
  return { ...rest, packedOrders: packOrders(orders) };
}

/** What `relay.account` signs for `placeSignedBet` on the BetRouter at `router`. */
export function betTypedData(
  chainId: BigNumberish,
  router: string,
  { bet, route }: RoutedBet,
  relay: Relay,
): TypedData {
  const routeHash = keccak256(AbiCoder.defaultAbiCoder().encode([ROUTE], [packRoute(route)]));
  return [domainOf("SBET BetRouter", chainId, router), BET_TYPES, { ...bet, ...relay, routeHash }];
}
