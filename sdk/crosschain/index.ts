export { tradeCall } from "./call";
export { CrossChain } from "./client";
export {
  CROSS_CHAIN_QUOTE_TYPES,
  crossChainDomain,
  type CrossChainQuote,
  crossChainTradeId,
  quoteFrom,
  type SignedCrossChainQuote,
} from "./quote";
export {
  type CrossChainProgress,
  CrossChainRoute,
  type CrossChainState,
  type CrossChainStep,
  ESCROW_STATES,
  SILENCE_SECONDS,
} from "./route";
export { signedMessageUrl } from "./wormhole";
