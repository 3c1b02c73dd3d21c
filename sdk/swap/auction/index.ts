export type { AuctionAmounts } from "./amounts";
export { AuctionDetails, type AuctionPoint, type PriorityParams } from "./auction";
export { Extension, type ExtensionTerms } from "./extension";
export { Fees, IntegratorFee, ResolverFee, SurplusParams } from "./fees";
export { type Details, type Extra, FusionOrder, type LimitOrderV4Struct, type OrderInfoData } from "./order";
export { answerQuote, type GridEntry, rateBumpFor, type ResolverRequest, takerAmountAt } from "./resolver";
export { Address, Bps, now } from "./values";
export { Whitelist } from "./whitelist";
