import { type BigNumberish, type TypedDataDomain, TypedDataEncoder } from "ethers";
import { domainOf, typedFields } from "../core/domain";
import { address, baseUnits, bytes32, fields, uint, unixTime } from "../core/input";

/** A maker's offer to pay on one chain for tokens on another. The zero address stands for a chain's own coin. */
export interface CrossChainQuote {
  srcChainId: number;
  srcSettlement: string;
  dstChainId: number;
  dstSettlement: string;
  /** Who signs, and gets the escrow. */
  maker: string;
  /** Who pays on the source, and gets any refund. */
  srcTrader: string;
  /** Who is paid on the destination. */
  dstTrader: string;
  /** What the trader sells. */
  baseToken: string;
  quoteToken: string;
  baseTokenAmount: bigint;
  quoteTokenAmount: bigint;
  /** In wei on the source, for whoever delivers the destination's report. */
  xChainFee: bigint;
  /** The last second in which the trader can pay. */
  quoteExpiry: bigint;
  /** The last second in which the maker can pay. */
  fillDeadline: bigint;
  txid: string;
}

export type SignedCrossChainQuote = CrossChainQuote & { signature: string };

export const CROSS_CHAIN_QUOTE_TYPES = {
  XChainQuote: typedFields(
    "uint256 srcChainId,address srcSettlement,uint256 dstChainId,address dstSettlement,address maker," +
      "address srcTrader,address dstTrader,address baseToken,address quoteToken,uint256 baseTokenAmount," +
      "uint256 quoteTokenAmount,uint256 xChainFee,uint256 quoteExpiry,uint256 fillDeadline,bytes32 txid",
  ),
};

/** That of the source chain's contract. */
export function crossChainDomain(chainId: BigNumberish, settlement: string): TypedDataDomain {
  return domainOf("SBET CrossChainSettlement", chainId, settlement);
}

/** The trade's name on both chains. */
export function crossChainTradeId(quote: CrossChainQuote): string {
  return TypedDataEncoder.hashStruct("XChainQuote", CROSS_CHAIN_QUOTE_TYPES, checkQuote(quote));
}

/** The signed fields alone, each checked. */
export function checkQuote(quote: CrossChainQuote): CrossChainQuote {
  fields("quote", quote);
  return {
    srcChainId: Number(uint("srcChainId", quote.srcChainId, 53)),
    srcSettlement: address("srcSettlement", quote.srcSettlement),
    dstChainId: Number(uint("dstChainId", quote.dstChainId, 53)),
    dstSettlement: address("dstSettlement", quote.dstSettlement),
    maker: address("maker", quote.maker),
    srcTrader: address("srcTrader", quote.srcTrader),
    dstTrader: address("dstTrader", quote.dstTrader),
    baseToken: address("baseToken", quote.baseToken),
    quoteToken: address("quoteToken", quote.quoteToken),
    baseTokenAmount: baseUnits("baseTokenAmount", quote.baseTokenAmount, 1n),
    quoteTokenAmount: baseUnits("quoteTokenAmount", quote.quoteTokenAmount, 1n),
    xChainFee: baseUnits("xChainFee", quote.xChainFee),
    quoteExpiry: unixTime("quoteExpiry", quote.quoteExpiry),
    fillDeadline: unixTime("fillDeadline", quote.fillDeadline),
    txid: bytes32("txid", quote.txid),
  };
}

/** From the struct in a log. */
export function quoteFrom(logged: object): CrossChainQuote {
  const struct = logged as Record<string, unknown>;
  const quote = Object.fromEntries(CROSS_CHAIN_QUOTE_TYPES.XChainQuote.map(({ name }) => [name, struct[name]]));
  return { ...quote, srcChainId: Number(quote.srcChainId), dstChainId: Number(quote.dstChainId) } as CrossChainQuote;
}
