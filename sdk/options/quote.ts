// A maker's signed quote. The twin of OptionQuote in OptionTypes.sol.
import { type BigNumberish, type Signer, type TypedDataDomain, TypedDataEncoder } from "ethers";
import { domainOf, typedFields } from "../core/domain";
import { InvalidInputError } from "../core/errors";
import { address, baseUnits, fields, integer, uint, unixTime } from "../core/input";
import { signTyped } from "../core/signing";
import type { OptionPosition } from "./instrument";

/** `size` is what the taker buys, or below zero sells. It fills whole or not at all. */
export interface OptionQuote extends OptionPosition {
  maker: string;
  taker: string;
  /** What the buyer pays for all of it, in the token's base units. */
  premium: bigint;
  nonce: bigint;
  deadline: bigint;
}

export interface SignedOptionQuote extends OptionQuote {
  signature: string;
}

export const OPTION_QUOTE_TYPES = {
  OptionQuote: typedFields(
    "address maker,address taker,uint256 marketId,uint256 expiry,uint256 strike,bool isCall," +
      "int256 size,uint256 premium,uint256 nonce,uint256 deadline",
  ),
};

export const SIZE_STEP = 10n ** 16n;
const STRIKE_STEP = 10n ** 10n;
const MOST = 10n ** 27n;

export function optionsDomain(chainId: BigNumberish, optionsExchange: string): TypedDataDomain {
  return domainOf("SBET Options", chainId, optionsExchange);
}

/** The instrument and the size, if the exchange would take them at some time. */
export function checkPosition(given: OptionPosition): OptionPosition {
  fields("position", given);
  const position = {
    marketId: uint("marketId", given.marketId, 8),
    expiry: unixTime("expiry", given.expiry),
    strike: integer("strike", given.strike, 1n, MOST),
    isCall: given.isCall,
    size: integer("size", given.size, -MOST, MOST),
  };
  if (typeof position.isCall !== "boolean") throw new InvalidInputError("isCall", "must be true or false");
  if (position.expiry % 86_400n !== 28_800n) throw new InvalidInputError("expiry", "must be at 08:00 UTC");
  if (position.strike % STRIKE_STEP !== 0n)
    throw new InvalidInputError("strike", "must have 18 decimals, of which the last ten are zero");
  if (position.size === 0n || position.size % SIZE_STEP !== 0n)
    throw new InvalidInputError("size", "must be a multiple of 0.01 other than zero, with 18 decimals");
  return position;
}

export function checkOptionQuote(given: OptionQuote): OptionQuote {
  fields("quote", given);
  return {
    ...checkPosition(given),
    maker: address("maker", given.maker),
    taker: address("taker", given.taker),
    premium: baseUnits("premium", given.premium),
    nonce: uint("nonce", given.nonce),
    deadline: unixTime("deadline", given.deadline),
  };
}

export function hashOptionQuote(domain: TypedDataDomain, quote: OptionQuote): string {
  return TypedDataEncoder.hash(domain, OPTION_QUOTE_TYPES, checkOptionQuote(quote));
}

/** Sends nothing, and asks no node. */
export async function signOptionQuote(signer: Signer, domain: TypedDataDomain, quote: OptionQuote): Promise<string> {
  return signTyped(signer, domain, OPTION_QUOTE_TYPES, checkOptionQuote(quote));
}
