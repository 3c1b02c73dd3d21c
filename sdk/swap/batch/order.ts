import {
  type BigNumberish,
  type BytesLike,
  concat,
  dataLength,
  dataSlice,
  getAddress,
  hexlify,
  isBytesLike,
  isHexString,
  toBeHex,
  type TypedDataDomain,
  TypedDataEncoder,
  ZeroAddress,
  zeroPadValue,
} from "ethers";
import { domainOf, typedFields } from "../../core/domain";
import { InvalidInputError } from "../../core/errors";
import { address, baseUnits, MAX_UINT32, quote, uint, unixTime } from "../../core/input";
import { checkDomain } from "../../core/signing";

export enum OrderKind {
  SELL = "sell",
  BUY = "buy",
}

/** The last two are in Balancer's Vault. `Batches.balancer` says whether a settlement takes them. */
export enum OrderBalance {
  ERC20 = "erc20",
  EXTERNAL = "external",
  INTERNAL = "internal",
}

export interface Order {
  sellToken: string;
  /** `BUY_ETH_ADDRESS` for ETH. */
  buyToken: string;
  /** By default, the order's owner. */
  receiver?: string;
  sellAmount: BigNumberish;
  buyAmount: BigNumberish;
  /** The last second in which it can settle. */
  validTo: number | Date;
  /**
   * Any 32 bytes. Two orders that are otherwise alike need different ones. Only one from `ownerAppData` ties the
   * order to one account.
   */
  appData: BytesLike | number;
  /** In the sell token, on top of `sellAmount`. */
  feeAmount: BigNumberish;
  kind: OrderKind;
  partiallyFillable: boolean;
  sellTokenBalance?: OrderBalance;
  buyTokenBalance?: OrderBalance;
}

export interface NormalizedOrder extends Required<Order> {
  sellAmount: bigint;
  buyAmount: bigint;
  validTo: number;
  appData: string;
  feeAmount: bigint;
}

export interface OrderUidParams {
  orderDigest: string;
  owner: string;
  validTo: number;
}

export const BUY_ETH_ADDRESS = "0xEeeeeEeeeEeEeeEeEeEeeEEEeeeeEeeeeeeeEEeE";
export const ORDER_UID_LENGTH = 56;
export const ORDER_TYPE_FIELDS = typedFields(
  "address sellToken,address buyToken,address receiver,uint256 sellAmount,uint256 buyAmount,uint32 validTo," +
    "bytes32 appData,uint256 feeAmount,string kind,bool partiallyFillable,string sellTokenBalance," +
    "string buyTokenBalance",
);

export function domain(chainId: BigNumberish, settlement: string): TypedDataDomain {
  return domainOf("SBET BatchSettlement", chainId, settlement);
}

/** The order as it is signed, with its defaults filled in. */
export function normalizeOrder(order: Order): NormalizedOrder {
  const { validTo } = order;
  const balances = Object.values(OrderBalance);
  const buyBalance = oneOf("buyTokenBalance", order.buyTokenBalance ?? OrderBalance.ERC20, balances);
  return {
    sellToken: address("sellToken", order.sellToken),
    buyToken: address("buyToken", order.buyToken),
    receiver: address("receiver", order.receiver ?? ZeroAddress),
    sellAmount: baseUnits("sellAmount", order.sellAmount),
    buyAmount: baseUnits("buyAmount", order.buyAmount),
    validTo: Number(
      unixTime("validTo", validTo instanceof Date ? Math.floor(validTo.getTime() / 1000) : validTo, 0n, MAX_UINT32),
    ),
    appData: appDataOf(order.appData),
    feeAmount: baseUnits("feeAmount", order.feeAmount),
    kind: oneOf("kind", order.kind, Object.values(OrderKind)),
    partiallyFillable: oneOf("partiallyFillable", order.partiallyFillable, [true, false]),
    sellTokenBalance: oneOf("sellTokenBalance", order.sellTokenBalance ?? OrderBalance.ERC20, balances),
    // To a buyer, an external balance is a plain transfer.
    buyTokenBalance: buyBalance === OrderBalance.EXTERNAL ? OrderBalance.ERC20 : buyBalance,
  };
}

/** `normalizeOrder`, refusing an order that the contract could never settle. */
export function settleable(order: Order): NormalizedOrder {
  const normal = normalizeOrder(order);
  if (normal.buyToken === BUY_ETH_ADDRESS && normal.buyTokenBalance === OrderBalance.INTERNAL)
    throw new InvalidInputError("buyTokenBalance", `is "internal", but Balancer's Vault holds no ETH. Buy WETH`);
  for (const field of ["sellAmount", "buyAmount"] as const)
    if (normal[field] === 0n) throw new InvalidInputError(field, "must not be zero");
  if (normal.sellToken === BUY_ETH_ADDRESS) throw new InvalidInputError("sellToken", "cannot be ETH. Wrap it first");
  return normal;
}

export function hashOrder(domain: TypedDataDomain, order: Order): string {
  return TypedDataEncoder.hash(checkDomain(domain), { Order: ORDER_TYPE_FIELDS }, normalizeOrder(order));
}

export function computeOrderUid(domain: TypedDataDomain, order: Order, owner: string): string {
  return concat([hashOrder(domain, order), address("owner", owner), toBeHex(normalizeOrder(order).validTo, 4)]);
}

export function extractOrderUidParams(uid: string): OrderUidParams {
  return {
    orderDigest: dataSlice(orderUid(uid), 0, 32),
    owner: getAddress(dataSlice(uid, 32, 52)),
    validTo: Number(dataSlice(uid, 52)),
  };
}

export function orderUid(uid: string): string {
  if (isHexString(uid, ORDER_UID_LENGTH)) return uid;
  throw new InvalidInputError("orderUid", `must be ${ORDER_UID_LENGTH} bytes of hex, but is ${quote(uid)}`);
}

function appDataOf(value: BytesLike | number): string {
  if (typeof value === "number") return toBeHex(uint("appData", value), 32);
  if (isBytesLike(value) && dataLength(value) <= 32) return zeroPadValue(hexlify(value), 32);
  throw new InvalidInputError("appData", `must be a number or at most 32 bytes, but is ${quote(value)}`);
}

function oneOf<T>(field: string, value: T, allowed: T[]): T {
  if (allowed.includes(value)) return value;
  throw new InvalidInputError(field, `must be one of ${allowed.join(", ")}, but is ${quote(value)}`);
}
