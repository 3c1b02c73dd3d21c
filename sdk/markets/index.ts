export { Markets, type Slippage } from "./client";
export {
  type Market,
  MARKET_RESULT_TYPES,
  MARKET_VOID_TYPES,
  type MarketParams,
  MarketStatus,
  type Outcome,
  VERDICT_TYPES,
  type VoidRule,
} from "./market";
export type { BuyParams, BuyQuote, MarketQuote, MarketQuoteParams, SellQuote } from "./quotes";
export { type Sale, SALE_TYPES, saleTypedData } from "./sale";
