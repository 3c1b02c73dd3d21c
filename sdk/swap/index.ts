export { Approvals, type SwapAllowance } from "./approvals";
export * as fusion from "./auction";
export { FusionOrder } from "./auction";
export { checkGrid, type GridEntry, type ResolverRequest } from "./auction/resolver";
export { hasUnknownTraits } from "./auction/traits";
export { type AuctionFill, Auctions } from "./auctions";
export * as batch from "./batch";
export { readBalancerFunds, requireSupport, sellsFromBalancer, usesBalancer } from "./batch/balancer";
export { settleable } from "./batch/order";
export { admitsOwner } from "./batch/owner";
export { Batches } from "./batches";
export { FirmQuotes } from "./firmQuotes";
export {
  baseAmountFor,
  buildLadder,
  formatLevels,
  type Ladder,
  type LadderParams,
  type Level,
  quoteAmountFor,
  tradeOn,
} from "./levels";
export { encodePermit2, PERMIT2_TYPES, type PermitParams } from "./permits";
export {
  FILL_AMOUNT_OFFSET,
  FIRM_QUOTE_TYPES,
  type FirmQuote,
  type FirmQuoteParams,
  rfqDomain,
  signFirmQuote,
  withFillAmount,
} from "./quote";
export { ADDRESS_THIS, CommandType, encodeV3Path, MSG_SENDER, RoutePlanner } from "./routing/planner";
export { type Rebalanced, type RebalanceOptions, Rebalances } from "./routing/rebalances";
export { type BookBet, type MarketBet, type Payment, SwapBets } from "./routing/swapBets";
export {
  buildRebalanceTrade,
  MAX_TRADES,
  mostCostOf,
  ONE,
  type RebalanceTrade,
  type RebalanceTradeParams,
} from "./routing/trades";
export { type SubContractOrder, type V4Tier, type VenueOrder, Venues } from "./routing/venues";
