// `makerTraits`. The layout is documented in contracts/swap/auction/AuctionOrders.sol.
import { InvalidInputError } from "../../core/errors";
import { fields, flag, MAX_UINT40, uint, unixTime } from "../../core/input";

export interface TraitOptions {
  /** True by default, like `allowMultipleFills`. */
  allowPartialFills?: boolean;
  allowMultipleFills?: boolean;
  unwrapWETH?: boolean;
  /** Only recorded: the proxy falls back on Permit2 for every order. */
  enablePermit2?: boolean;
  /** 40 bits. An order that fills once needs one, and takes the maker's other such orders of that nonce with it. */
  nonce?: bigint;
}

export enum Flag {
  NATIVE = 246,
  UNWRAP = 247,
  PERMIT2 = 248,
  HAS_EXTENSION = 249,
  MULTIPLE_FILLS = 254,
  NO_PARTIAL_FILLS = 255,
}

const [EXPIRY_AT, NONCE_AT] = [80n, 120n];

export function packTraits(options: TraitOptions, expiry: bigint, isNative: boolean): bigint {
  const { nonce } = fields("extra", options, "nonce");
  const allowPartialFills = flag("allowPartialFills", options.allowPartialFills, true);
  const allowMultipleFills = flag("allowMultipleFills", options.allowMultipleFills, true);
  if (nonce === undefined && !(allowPartialFills && allowMultipleFills))
    throw new InvalidInputError("nonce", "is needed when partial or multiple fills are not allowed");

  const flags: [Flag, boolean][] = [
    [Flag.NATIVE, isNative],
    [Flag.UNWRAP, flag("unwrapWETH", options.unwrapWETH)],
    [Flag.PERMIT2, flag("enablePermit2", options.enablePermit2)],
    [Flag.HAS_EXTENSION, true],
    [Flag.MULTIPLE_FILLS, allowMultipleFills],
    [Flag.NO_PARTIAL_FILLS, !allowPartialFills],
  ];
  const numbers =
    (unixTime("deadline", expiry, 0n, MAX_UINT40) << EXPIRY_AT) | (uint("nonce", nonce ?? 0n, 40) << NONCE_AT);
  return flags.reduce((traits, [bit, isSet]) => (isSet ? traits | (1n << BigInt(bit)) : traits), numbers);
}

export function hasFlag(traits: bigint, flag: Flag): boolean {
  return ((traits >> BigInt(flag)) & 1n) === 1n;
}

/** The settlement refuses such an order. */
export function hasUnknownTraits(traits: bigint): boolean {
  const numbers = ((1n << 80n) - 1n) << EXPIRY_AT;
  const flags = Object.values(Flag).filter((bit) => typeof bit === "number");
  return (traits & ~flags.reduce((known, bit) => known | (1n << BigInt(bit)), numbers)) !== 0n;
}

export function expiryOf(traits: bigint): bigint {
  return BigInt.asUintN(40, traits >> EXPIRY_AT);
}

export function nonceOf(traits: bigint): bigint {
  return BigInt.asUintN(40, traits >> NONCE_AT);
}
