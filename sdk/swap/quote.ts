import {
  type BigNumberish,
  concat,
  dataLength,
  dataSlice,
  hexlify,
  randomBytes,
  type Signer,
  toBeHex,
  type TypedDataDomain,
  ZeroAddress,
} from "ethers";
import { domainOf, typedFields } from "../core/domain";
import { InvalidInputError } from "../core/errors";
import { address, baseUnits, bytes32, fields, hex, positive, unixTime } from "../core/input";
import { accountOf, signTyped } from "../core/signing";

/** A maker's offer to one trader. The zero address stands for ETH, which the maker holds as WETH. */
export interface FirmQuoteParams {
  /** Who receives the quote token. */
  trader: string;
  /** The end user, if that is not `trader`. */
  effectiveTrader?: string;
  /** The account that trades, if the signer signs for a contract wallet. */
  maker?: string;
  /** What the trader sells. */
  baseToken: string;
  quoteToken: string;
  baseTokenAmount: BigNumberish;
  quoteTokenAmount: BigNumberish;
  /** The least that may be filled. By default, all of it. */
  minBaseTokenAmount?: BigNumberish;
  quoteExpiry: BigNumberish;
  /** It must rise from one filled quote to the next. By default, the time in milliseconds. */
  nonce?: BigNumberish;
  txid?: string;
}

/** The argument of `tradeRFQT`. */
export interface FirmQuote {
  pool: string;
  externalAccount: string;
  trader: string;
  effectiveTrader: string;
  baseToken: string;
  quoteToken: string;
  effectiveBaseTokenAmount: bigint;
  baseTokenAmount: bigint;
  quoteTokenAmount: bigint;
  quoteExpiry: bigint;
  nonce: bigint;
  txid: string;
  /** 32 bytes of the least fill, then the maker's signature. */
  signature: string;
}

export const FIRM_QUOTE_TYPES = {
  Quote: typedFields(
    "address pool,address externalAccount,address trader,address effectiveTrader,address baseToken," +
      "address quoteToken,uint256 minBaseTokenAmount,uint256 baseTokenAmount,uint256 quoteTokenAmount," +
      "uint256 quoteExpiry,uint256 nonce,bytes32 txid",
  ),
};

/** Where the 32 bytes of the fill amount start in the calldata of `tradeRFQT`, after the selector. */
export const FILL_AMOUNT_OFFSET = 224;

export function rfqDomain(chainId: BigNumberish, settlement: string): TypedDataDomain {
  return domainOf("SBET RfqSettlement", chainId, settlement);
}

export async function signFirmQuote(
  signer: Signer,
  domain: TypedDataDomain,
  params: FirmQuoteParams,
): Promise<FirmQuote> {
  fields("params", params, "maker", "effectiveTrader");
  const baseTokenAmount = baseUnits("baseTokenAmount", params.baseTokenAmount, 1n);
  const least = params.minBaseTokenAmount ?? baseTokenAmount;
  const minBaseTokenAmount = baseUnits("minBaseTokenAmount", least, 0n, baseTokenAmount);
  const terms = {
    pool: address("maker", params.maker ?? (await accountOf(signer))),
    externalAccount: ZeroAddress,
    trader: address("trader", params.trader),
    effectiveTrader: address("effectiveTrader", params.effectiveTrader ?? ZeroAddress),
    baseToken: address("baseToken", params.baseToken),
    quoteToken: address("quoteToken", params.quoteToken),
    baseTokenAmount,
    quoteTokenAmount: baseUnits("quoteTokenAmount", params.quoteTokenAmount, 1n),
    quoteExpiry: unixTime("quoteExpiry", params.quoteExpiry),
    nonce: positive("nonce", params.nonce ?? Date.now()),
    txid: bytes32("txid", params.txid ?? hexlify(randomBytes(32))),
  };
  if (terms.baseToken === terms.quoteToken) throw new InvalidInputError("quoteToken", "must differ from baseToken");

  const signed = await signTyped(signer, domain, FIRM_QUOTE_TYPES, { ...terms, minBaseTokenAmount });
  const signature = concat([toBeHex(minBaseTokenAmount, 32), signed]);
  return { ...terms, effectiveBaseTokenAmount: baseTokenAmount, signature };
}

/** The quote, set to fill `amount`, which must lie in the range that its maker signed. */
export function withFillAmount(quote: FirmQuote, amount: BigNumberish): FirmQuote {
  if (dataLength(hex("signature", quote.signature)) < 32)
    throw new InvalidInputError("signature", "must start with 32 bytes of the least fill");
  const least = BigInt(dataSlice(quote.signature, 0, 32)) || 1n;
  return {
    ...quote,
    effectiveBaseTokenAmount: baseUnits("amount", amount, least, baseUnits("baseTokenAmount", quote.baseTokenAmount)),
  };
}
