export { Markets, type Slippage } from "./client";
export {
  type Market,
  MARKET_RESULT_TYPES,
  type MarketParams,
  MarketStatus,
  type Outcome,
  VERDICT_TYPES,
} from "./market";
export type { BuyParams, BuyQuote, MarketQuote, MarketQuoteParams, SellQuote } from "./quotes";
