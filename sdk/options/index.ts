export {
  type MarketPrice,
  type Moment,
  type OptionHoldings,
  type OptionStanding,
  type OptionTradePreview,
  previewOptionTrade,
  standingOf,
  valueOf,
} from "./account";
export { optionMark, optionPayoff, type OptionTerms, WAD } from "./blackScholes";
export { type OptionAccount, type OptionMarket, Options } from "./client";
export {
  type Instrument,
  instrumentName,
  isSameInstrument,
  type NamedInstrument,
  type OptionPosition,
  parseInstrument,
} from "./instrument";
export { healthFactor, type OptionLeg, type OptionMargin, optionMargin } from "./margin";
export { CENT, fromJsonNumber, toJsonNumber } from "./numbers";
export { type OptionOutlook, optionOutlook, optionProfitAt, optionProfitAtMark, type PricedOption } from "./payoff";
export { type NewPriceBet, type PriceBet, PriceBets } from "./priceBets";
export {
  checkPosition,
  hashOptionQuote,
  OPTION_QUOTE_TYPES,
  type OptionQuote,
  optionsDomain,
  type SignedOptionQuote,
  signOptionQuote,
  SIZE_STEP,
} from "./quote";
export { type OptionInquiry, OptionServer, type OptionServerSettings } from "./server";
