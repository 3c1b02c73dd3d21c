export * from "./bindings";
export type { BuyParams, BuyQuote, MarketQuote, MarketQuoteParams, SellQuote } from "./amm";
export * as batch from "./batch";
export type { Claimable } from "./claimables";
export type { Done, Sent } from "./client";
export type { Deployment } from "./connection";
export { CONSENT_TYPES, type ConsentParams, escrowDomain, signConsent, type SignedConsent } from "./consent";
export { Direction, MatchStatus, MAX_FEE_BPS, MAX_ORDERS, MAX_PRICE, TradeStatus } from "./constants";
export { deployExchange } from "./deploy";
export { exchangeDomain } from "./domain";
export { InvalidInputError, OrderSkippedError, RevertError, SbetError, type Shortfall, ShortfallError } from "./errors";
export { Exchange, type NewOrder, type TradeParams, type TradeResult } from "./exchange";
export { computePayoff } from "./fillMath";
export type { Fill, TradeOutcome } from "./fills";
export * as fusion from "./fusion";
export { FusionOrder } from "./fusion";
export {
  type Market,
  MARKET_RESULT_TYPES,
  type MarketParams,
  MarketStatus,
  type Outcome,
  VERDICT_TYPES,
} from "./market";
export { Markets, type Slippage } from "./markets";
export { BetSide, type NFT, type NFTStake } from "./nft";
export { type NewNFTOrder, type NFTBetParams, NFTBets } from "./nftBets";
export { buildMatch, computeMatchId, type Match, type MatchParams, resolverMatchId } from "./match";
export {
  priceFromAmericanOdds,
  priceFromDecimalOdds,
  priceFromFractionalOdds,
  priceToAmericanOdds,
  priceToDecimalOdds,
  priceToFractionalOdds,
} from "./odds";
export {
  buildOrder,
  hashOrder,
  type Order,
  ORDER_TYPES,
  orderFillHash,
  type OrderParams,
  type PackedOrder,
  packOrder,
  type SignedOrder,
  signOrder,
  unpackOrder,
} from "./order";
export type { OwnerTermsConsent } from "./ownerTerms";
export { type Pool, type PoolBet, Pools } from "./pools";
export { type ClaimReport, Portfolio } from "./portfolio";
export type { TradePreview } from "./preview";
export { readTradeReceipt } from "./receipt";
export { Relayer, type RelayerOptions } from "./relayer/client";
export { DELIST_TYPES } from "./relayer/delist";
export type { Maker, MakerOptions, MakerPrice } from "./relayer/maker";
export type { SocketClass } from "./relayer/socket";
export type { BookWatch, LevelsWatch } from "./relayer/stream";
export type * from "./relayer/swapTypes";
export type * from "./relayer/types";
export { RelayerError } from "./relayer/wire";
export { type MatchResult, RESULT_TYPES, resultSigner, signResult } from "./result";
export { toSbetError } from "./reverts";
export { ADDRESS_THIS, CommandType, encodeV3Path, MSG_SENDER, RoutePlanner } from "./routing/planner";
export { type Rebalanced, type RebalanceOptions, Rebalances } from "./routing/rebalances";
export { type BookBet, type MarketBet, type Payment, SwapBets } from "./routing/swapBets";
export { buildRebalanceTrade, type RebalanceTrade, type RebalanceTradeParams } from "./routing/trades";
export { type SubContractOrder, type VenueOrder, Venues } from "./routing/venues";
export { type CompactSignature, toCompact } from "./signature";
export { type Argument, decodeArguments, encodeArguments, parseArguments } from "./subcontracts/argumentList";
export { Gateway } from "./subcontracts/gateway";
export {
  betOrderValues,
  type BetOrderValues,
  signTokenOrder,
  TOKEN_ORDER_TYPES,
  type TokenOrder,
  tokenOrderDomain,
  type TokenOrderParams,
} from "./subcontracts/orders";
export { Approvals, type SwapAllowance } from "./swap/approvals";
export { type AuctionFill, Auctions } from "./swap/auctions";
export { Batches } from "./swap/batches";
export { FirmQuotes } from "./swap/firmQuotes";
export {
  baseAmountFor,
  buildLadder,
  formatLevels,
  type Ladder,
  type LadderParams,
  type Level,
  quoteAmountFor,
} from "./swap/levels";
export type { PermitParams } from "./swap/permits";
export {
  FILL_AMOUNT_OFFSET,
  FIRM_QUOTE_TYPES,
  type FirmQuote,
  type FirmQuoteParams,
  rfqDomain,
  signFirmQuote,
  withFillAmount,
} from "./swap/quote";
export type { Winning } from "./winnings";
