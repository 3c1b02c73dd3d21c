import {
  type BigNumberish,
  id,
  keccak256,
  randomBytes,
  toBigInt,
  type TypedDataDomain,
  TypedDataEncoder,
  type TypedDataField,
} from "ethers";
import { domainOf, typedFields } from "../../core/domain";
import { InvalidInputError } from "../../core/errors";
import { baseUnits, fields, uint, unixTime } from "../../core/input";
import { type AuctionAmounts, auctionAmounts } from "./amounts";
import { priorityBump } from "./auction";
import { Extension, type ExtensionTerms } from "./extension";
import { expiryOf, Flag, hasFlag, nonceOf, packTraits, type TraitOptions } from "./traits";
import { Address } from "./values";

export interface OrderInfoData {
  makerAsset: Address;
  takerAsset: Address;
  makingAmount: bigint;
  /** The floor: the least that the receiver gets for all of it. */
  takingAmount: bigint;
  maker: Address;
  receiver?: Address;
  /** 96 bits. Random by default. */
  salt?: bigint;
}

export type Details = Pick<ExtensionTerms, "auction" | "whitelist" | "surplus" | "priority">;

export interface Extra extends TraitOptions, Pick<ExtensionTerms, "fees" | "permit"> {
  /** Seconds from the auction's end to the order's. 12 by default. */
  orderExpirationDelay?: bigint;
  /** A tag, whose hash's first 4 bytes are put in the top of the salt. */
  source?: string;
  /** Whether a receiver that is the maker is written as zero, which costs less. True by default. */
  optimizeReceiverAddress?: boolean;
}

/** The order as it is signed and sent. */
export type LimitOrderV4Struct = Record<
  "salt" | "maker" | "receiver" | "makerAsset" | "takerAsset" | "makingAmount" | "takingAmount" | "makerTraits",
  string
>;

interface TypedOrder {
  primaryType: "Order";
  types: Record<"EIP712Domain" | "Order", TypedDataField[]>;
  domain: TypedDataDomain;
  message: LimitOrderV4Struct;
}

/** A fill, by its taker, size and time, and the block's base fee and the taker's priority fee in wei. */
type FillAt = [taker: Address, makingAmount: bigint, time: bigint, blockBaseFee?: bigint, priorityFee?: bigint];

const DOMAIN_FIELDS = typedFields("string name,string version,uint256 chainId,address verifyingContract");
const ORDER_FIELDS = typedFields(
  "uint256 salt,address maker,address receiver,address makerAsset,address takerAsset,uint256 makingAmount," +
    "uint256 takingAmount,uint256 makerTraits",
);

/** An order for the AuctionSettlement. */
export class FusionOrder {
  readonly salt: bigint;
  readonly maker: Address;
  /** Zero for the maker. */
  readonly receiver: Address;
  readonly makerAsset: Address;
  readonly takerAsset: Address;
  readonly makingAmount: bigint;
  readonly takingAmount: bigint;
  private readonly traits: bigint;

  private constructor(
    order: Record<keyof LimitOrderV4Struct, string | bigint | Address>,
    readonly extension: Extension,
  ) {
    this.salt = uint("salt", String(order.salt));
    this.maker = new Address(String(order.maker));
    this.receiver = new Address(String(order.receiver));
    this.makerAsset = token("makerAsset", order.makerAsset);
    this.takerAsset = token("takerAsset", order.takerAsset);
    this.makingAmount = baseUnits("makingAmount", String(order.makingAmount), 1n);
    this.takingAmount = baseUnits("takingAmount", String(order.takingAmount), 1n);
    this.traits = uint("makerTraits", String(order.makerTraits));

    if (BigInt.asUintN(160, this.salt) !== commitment(extension))
      throw new InvalidInputError("extension", "is not the one that the order's salt commits to");
    const { surplus } = extension.terms;
    if (surplus?.protocolFee.value && surplus.estimatedTakerAmount < this.takingAmount)
      throw new InvalidInputError("estimatedTakerAmount", "must be at least takingAmount");
  }

  static new(settlement: Address, orderInfo: OrderInfoData, details: Details, extra: Extra = {}): FusionOrder {
    return FusionOrder.create(settlement, orderInfo, details, extra, false);
  }

  /**
   * An order that sells ETH, which its maker sends with `Auctions.fund`. The settlement holds the ETH itself, so
   * `weth`, the settlement's WETH, stands where Fusion takes a factory.
   */
  static fromNative(
    chainId: BigNumberish,
    weth: Address,
    settlement: Address,
    orderInfo: Omit<OrderInfoData, "makerAsset">,
    details: Details,
    extra: Extra = {},
  ): FusionOrder {
    uint("chainId", chainId);
    return FusionOrder.create(settlement, { ...orderInfo, makerAsset: weth }, details, extra, true);
  }

  static fromDataAndExtension(order: LimitOrderV4Struct, extension: Extension): FusionOrder {
    return new FusionOrder(order, extension);
  }

  /** Whether the order is one from `fromNative`. It has no signature to check: its deposit stands for one. */
  static isNativeOrder(chainId: BigNumberish, weth: Address, order: LimitOrderV4Struct, signature = "0x"): boolean {
    void [chainId, signature];
    return hasFlag(uint("makerTraits", order.makerTraits), Flag.NATIVE) && weth.equal(new Address(order.makerAsset));
  }

  private static create(
    settlement: Address,
    info: OrderInfoData,
    details: Details,
    extra: Extra,
    isNative: boolean,
  ): FusionOrder {
    const extension = new Extension(settlement, { ...details, fees: extra.fees, permit: extra.permit });
    const { startTime, duration } = details.auction;
    const expiry = startTime + duration + uint("orderExpirationDelay", extra.orderExpirationDelay ?? 12n);

    const seed = uint("salt", info.salt ?? toBigInt(randomBytes(8)), extra.source === undefined ? 96 : 64);
    const tag = extra.source === undefined ? 0n : BigInt(id(extra.source)) >> 224n;
    const salt = (tag << 224n) | (seed << 160n) | commitment(extension);

    const paid = fields("orderInfo", info, "receiver").receiver ?? info.maker;
    const receiver = (extra.optimizeReceiverAddress ?? true) && paid.equal(info.maker) ? Address.ZERO_ADDRESS : paid;
    return new FusionOrder({ ...info, salt, receiver, makerTraits: packTraits(extra, expiry, isNative) }, extension);
  }

  get realReceiver(): Address {
    return this.receiver.isZero() ? this.maker : this.receiver;
  }

  /** The last second in which it can be filled. Zero, which the SDK never sets, is no limit. */
  get deadline(): bigint {
    return expiryOf(this.traits);
  }

  get auctionStartTime(): bigint {
    return this.extension.terms.auction.startTime;
  }

  get auctionEndTime(): bigint {
    return this.auctionStartTime + this.extension.terms.auction.duration;
  }

  get partialFillAllowed(): boolean {
    return !hasFlag(this.traits, Flag.NO_PARTIAL_FILLS);
  }

  get multipleFillsAllowed(): boolean {
    return hasFlag(this.traits, Flag.MULTIPLE_FILLS);
  }

  get nonce(): bigint {
    return nonceOf(this.traits);
  }

  build(): LimitOrderV4Struct {
    return {
      salt: `${this.salt}`,
      maker: `${this.maker}`,
      receiver: `${this.receiver}`,
      makerAsset: `${this.makerAsset}`,
      takerAsset: `${this.takerAsset}`,
      makingAmount: `${this.makingAmount}`,
      takingAmount: `${this.takingAmount}`,
      makerTraits: `${this.traits}`,
    };
  }

  /** As `eth_signTypedData_v4` takes it. For ethers, leave `EIP712Domain` out of the types. */
  getTypedData(chainId: BigNumberish): TypedOrder {
    const domain = domainOf("SBET AuctionSettlement", chainId, `${this.extension.settlement}`);
    return {
      primaryType: "Order",
      types: { EIP712Domain: DOMAIN_FIELDS, Order: ORDER_FIELDS },
      domain: { ...domain, chainId: Number(uint("chainId", chainId, 53)) },
      message: this.build(),
    };
  }

  getOrderHash(chainId: BigNumberish): string {
    return TypedDataEncoder.hash(this.getTypedData(chainId).domain, { Order: ORDER_FIELDS }, this.build());
  }

  /** What the taker pays, fees included. */
  calcTakingAmount(...fill: FillAt): bigint {
    return this.getAmounts(...fill).taking;
  }

  getUserReceiveAmount(...fill: FillAt): bigint {
    return this.getAmounts(...fill).toReceiver;
  }

  /** What the taker pays, and who gets it. */
  getAmounts(...[taker, makingAmount, time, baseFee = 0n, priorityFee = 0n]: FillAt): AuctionAmounts {
    const { terms } = this.extension;
    return auctionAmounts(this, terms, {
      making: baseUnits("makingAmount", makingAmount),
      bump:
        terms.auction.rateBump(unixTime("time", time), uint("blockBaseFee", baseFee)) +
        priorityBump(terms.priority, uint("priorityFee", priorityFee)),
      isListed: terms.whitelist.isWhitelisted(taker),
    });
  }

  /** By the whitelist alone: see `isExpiredAt` too. */
  canExecuteAt(executor: Address, executionTime: bigint): boolean {
    return this.extension.terms.whitelist.canExecuteAt(executor, executionTime);
  }

  isExclusiveResolver(wallet: Address): boolean {
    return this.extension.terms.whitelist.isExclusiveResolver(wallet);
  }

  isExclusivityPeriod(time?: bigint): boolean {
    return this.extension.terms.whitelist.isExclusivityPeriod(time);
  }

  isExpiredAt(time: bigint): boolean {
    return this.deadline !== 0n && time > this.deadline;
  }
}

/** The same order but for its permit, and so its hash. */
export function withPermit(order: FusionOrder, permit: string): FusionOrder {
  const extension = new Extension(order.extension.settlement, { ...order.extension.terms, permit });
  const salt = ((order.salt >> 160n) << 160n) | commitment(extension);
  return FusionOrder.fromDataAndExtension({ ...order.build(), salt: `${salt}` }, extension);
}

function token(field: string, value: unknown): Address {
  const asset = new Address(String(value));
  if (!/^0x(0+|e+)$/.test(`${asset}`)) return asset;
  throw new InvalidInputError(field, "must be a token. For ETH, name WETH and use fromNative or unwrapWETH");
}

function commitment(extension: Extension): bigint {
  return BigInt.asUintN(160, BigInt(keccak256(extension.encode())));
}
