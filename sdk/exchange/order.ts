import {
  AbiCoder,
  type BigNumberish,
  getAddress,
  keccak256,
  randomBytes,
  type Signer,
  toBeHex,
  toBigInt,
  type TypedDataDomain,
  TypedDataEncoder,
  type TypedDataField,
  ZeroAddress,
} from "ethers";
import { Direction, MAX_PRICE, MIN_AMOUNT } from "../core/constants";
import { unwrapSignature } from "../core/counterfactual";
import { InvalidInputError } from "../core/errors";
import {
  address,
  baseUnits,
  fields,
  flag,
  integer,
  MAX_UINT128,
  MAX_UINT32,
  MAX_UINT40,
  price,
  uint,
  unixTime,
} from "../core/input";
import { withTypedErrors } from "../core/reverts";
import { fromCompact, toCompact } from "../core/signature";
import { accountOf, checkDomain, signTyped } from "../core/signing";

/** An offer to bet, as its maker signs it. Amounts are in the token's base units and times in Unix seconds. */
export interface Order {
  maker: string;
  /** The only account that may submit the order, or the zero address for anyone. */
  taker: string;
  token: string;
  matchId: bigint;
  /** The most that the maker stakes. */
  amount: bigint;
  /** The long side's probability out of `MAX_PRICE`, whichever side the maker takes. */
  price: bigint;
  direction: Direction;
  /** The last second in which the order fills, or 0 for no limit. */
  expiry: bigint;
  timestamp: bigint;
  /** 0, or a number under which orders of one token and amount share that amount. */
  orderGroup: bigint;
  nonce: bigint;
  isNFT: boolean;
  nftAddress: string;
  nftId: bigint;
}

export interface SignedOrder extends Order {
  /** A key's 65 bytes, a wallet's signature of any form, or `0x` if a wallet has approved the order's hash on chain. */
  signature: string;
}

export interface OrderParams {
  maker: string;
  token: string;
  matchId: BigNumberish;
  amount: BigNumberish;
  price: BigNumberish;
  direction: Direction;
  /** Chain time. An order dated ahead of it outlives a `cancelAll`. */
  timestamp: BigNumberish;
  taker?: string;
  /** A day after the timestamp by default, as a forgotten order is free money once the outcome is known. 0 is never. */
  expiry?: BigNumberish;
  orderGroup?: BigNumberish;
  /** By default unique, and higher than those made in earlier milliseconds, so that `cancelUpTo` works on them. */
  nonce?: BigNumberish;
}

/** The five words that `trade` and `matchOrders` take. */
export type PackedOrder = [bigint, bigint, bigint, bigint, bigint];

export const ORDER_TYPES: Record<string, TypedDataField[]> = {
  Order: [
    { name: "maker", type: "address" },
    { name: "taker", type: "address" },
    { name: "token", type: "address" },
    { name: "matchId", type: "uint256" },
    { name: "amount", type: "uint256" },
    { name: "price", type: "uint32" },
    { name: "direction", type: "uint8" },
    { name: "expiry", type: "uint256" },
    { name: "timestamp", type: "uint256" },
    { name: "orderGroup", type: "uint256" },
    { name: "nonce", type: "uint256" },
    { name: "isNFT", type: "bool" },
    { name: "nftAddress", type: "address" },
    { name: "nftId", type: "uint256" },
  ],
};

export const DEFAULT_LIFETIME = 86_400n;
const DIRECTIONS = "Direction.Long or Direction.Short";
const NO_NFT = { isNFT: false, nftAddress: ZeroAddress, nftId: 0n };

/** Builds an order that can be packed and filled, or names the field that is wrong. */
export function buildOrder(params: OrderParams): Order {
  fields("params", params, "taker", "expiry", "orderGroup", "nonce");
  const timestamp = unixTime("timestamp", params.timestamp, 0n, MAX_UINT40);
  return {
    maker: address("maker", params.maker),
    taker: address("taker", params.taker ?? ZeroAddress),
    token: address("token", params.token),
    matchId: integer("matchId", params.matchId, 1n, (1n << 256n) - 1n),
    amount: baseUnits("amount", params.amount, MIN_AMOUNT, MAX_UINT128),
    price: price("price", params.price, 1n, MAX_PRICE - 1n),
    direction: Number(integer("direction", params.direction, 0n, 1n, DIRECTIONS)),
    expiry: unixTime("expiry", params.expiry ?? timestamp + DEFAULT_LIFETIME, 0n, MAX_UINT40),
    timestamp,
    orderGroup: uint("orderGroup", params.orderGroup ?? 0, 96),
    nonce: uint("nonce", params.nonce ?? (BigInt(Date.now()) << 48n) | toBigInt(randomBytes(6)), 96),
    ...NO_NFT,
  };
}

/** A copy with the types that `Order` promises, even after JSON. Whether it can fill is for the exchange to say. */
export function checkOrder(order: Order): Order {
  return {
    maker: address("maker", fields("order", order).maker),
    taker: address("taker", order.taker),
    token: address("token", order.token),
    matchId: uint("matchId", order.matchId),
    amount: baseUnits("amount", order.amount),
    price: price("price", order.price, 0n, MAX_UINT32),
    direction: Number(integer("direction", order.direction, 0n, 255n, DIRECTIONS)),
    expiry: uint("expiry", order.expiry),
    timestamp: uint("timestamp", order.timestamp),
    orderGroup: uint("orderGroup", order.orderGroup),
    nonce: uint("nonce", order.nonce),
    isNFT: flag("isNFT", order.isNFT),
    nftAddress: address("nftAddress", order.nftAddress),
    nftId: uint("nftId", order.nftId),
  };
}

/** What the maker pays per `MAX_PRICE` of payout. */
export function sidePrice(order: Order): bigint {
  return Number(order.direction) === Direction.Long ? order.price : MAX_PRICE - order.price;
}

/** The EIP-712 digest that the maker signs. */
export function hashOrder(domain: TypedDataDomain, order: Order): string {
  return TypedDataEncoder.hash(checkDomain(domain), ORDER_TYPES, checkOrder(order));
}

/**
 * Signs as the maker, whose signer may be a key's or a smart account's.
 * Warning: revoking the allowance does not stop the order. Closing the maker's opposite position frees funds, with
 * which it can go on to reverse that position. Cancel an order to stop it.
 */
export function signOrder(signer: Signer, domain: TypedDataDomain, order: Order): Promise<SignedOrder> {
  return withTypedErrors(async () => {
    const [account, checked] = [await accountOf(signer), checkOrder(order)];
    for (const time of ["expiry", "timestamp"] as const) unixTime(time, checked[time]);
    if (account !== checked.maker) {
      throw new InvalidInputError("maker", `is ${order.maker}, but the signer is ${account}`);
    }
    return { ...order, signature: await signTyped(signer, domain, ORDER_TYPES, checked) };
  });
}

/** The key under which the exchange counts the order's stakes. Orders of one group share it. */
export function orderFillHash(order: Order): bigint {
  const coder = AbiCoder.defaultAbiCoder();
  const preimage =
    uint("orderGroup", order.orderGroup) === 0n
      ? coder.encode(["address", "uint256"], [order.maker, uint("nonce", order.nonce)])
      : coder.encode(
          ["address", "address", "uint256", "uint256"],
          [order.maker, order.token, baseUnits("amount", order.amount), order.orderGroup],
        );
  return BigInt(keccak256(preimage));
}

/** For a signature that fits two words. `packOrders` takes any. */
export function packOrder(order: SignedOrder): PackedOrder {
  if (
    flag("isNFT", fields("order", order).isNFT) ||
    order.nftAddress !== ZeroAddress ||
    uint("nftId", order.nftId) !== 0n
  ) {
    throw new InvalidInputError("order", "has NFT fields, which the packed form cannot carry");
  }
  return [
    (BigInt(address("maker", order.maker)) << 96n) |
      (integer("direction", order.direction, 0n, 255n, DIRECTIONS) << 80n) |
      (unixTime("expiry", order.expiry, 0n, MAX_UINT40) << 40n) |
      unixTime("timestamp", order.timestamp, 0n, MAX_UINT40),
    (baseUnits("amount", order.amount, 0n, MAX_UINT128) << 128n) |
      (price("price", order.price, 0n, MAX_UINT32) << 96n) |
      uint("orderGroup", order.orderGroup, 96),
    (BigInt(address("taker", order.taker)) << 96n) | uint("nonce", order.nonce, 96),
    ...toCompact(unwrapSignature(order.signature)),
  ];
}

/** The inverse of `packOrder`. The match and the token travel beside the packed words, not in them. */
export function unpackOrder(packed: readonly BigNumberish[], matchId: BigNumberish, token: string): SignedOrder {
  if (!Array.isArray(packed) || packed.length !== 5) throw new InvalidInputError("packed", "must be five words");
  const words = packed.map((word, index) => uint(`packed[${index}]`, word));
  const field = (word: number, shift: bigint, bits: number): bigint => BigInt.asUintN(bits, words[word] >> shift);
  if (field(0, 88n, 8) !== 0n) throw new InvalidInputError("packed[0]", "must have a zero byte after the maker");

  return {
    maker: getAddress(toBeHex(field(0, 96n, 160), 20)),
    taker: getAddress(toBeHex(field(2, 96n, 160), 20)),
    token: address("token", token),
    matchId: uint("matchId", matchId),
    amount: field(1, 128n, 128),
    price: field(1, 96n, 32),
    direction: Number(field(0, 80n, 8)),
    expiry: field(0, 40n, 40),
    timestamp: field(0, 0n, 40),
    orderGroup: field(1, 0n, 96),
    nonce: field(2, 0n, 96),
    ...NO_NFT,
    signature: fromCompact([words[3], words[4]]),
  };
}
