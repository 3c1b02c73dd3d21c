export type { Winning } from "./claimables";
export { Exchange, type NewOrder, type TradeParams, type TradeResult } from "./client";
export { deployExchange } from "./deploy";
export { closable, computePayoff, feeUp, payoutAt, sizeDown, stakeAt } from "./fillMath";
export { type Fill, Simulation, spreadOf, type TradeOutcome } from "./fills";
export { buildMatch, computeMatchId, isResolverMatch, type Match, type MatchParams, resolverMatchId } from "./match";
export {
  priceFromAmericanOdds,
  priceFromDecimalOdds,
  priceFromFractionalOdds,
  priceToAmericanOdds,
  priceToDecimalOdds,
  priceToFractionalOdds,
} from "./odds";
export { formatOdds, type OddsFormat } from "./oddsDisplay";
export { priceFromOdds } from "./oddsInput";
export {
  buildOrder,
  hashOrder,
  type Order,
  ORDER_TYPES,
  orderFillHash,
  type OrderParams,
  type PackedOrder,
  packOrder,
  sidePrice,
  type SignedOrder,
  signOrder,
  unpackOrder,
} from "./order";
export type { OwnerTermsConsent } from "./ownerTerms";
export type { TradePreview } from "./preview";
export { readTradeReceipt } from "./receipt";
export { computePayout, refundTermsOf, type Settlement, waiting } from "./refunds";
export { type MatchResult, RESULT_TYPES, resultSigner, signResult } from "./result";
export { BET_TYPES, type BetBounds, type BetRoute, betTypedData, packRoute, type RoutedBet } from "./router";
export { packOrders, requireSignaturesFit, takesLongSignatures, thatFit, unpackOrders } from "./rows";
export type { AccountState, OrderState, Snapshot } from "./snapshot";
