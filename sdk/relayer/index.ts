export type * from "./accountTypes";
export type * from "./betTypes";
export { BookMaker, type BookMakerOptions, type KeepReport, type LineLadder, type Rung } from "./bookMaker";
export { Relayer } from "./client";
export { CrossChainRelayer } from "./crossChainClient";
export { CrossChainMaker, type CrossChainMakerOptions } from "./crossChainMaker";
export type * from "./crossChainTypes";
export { DELIST_ORDERS_TYPES, DELIST_TYPES, type Delisting, HEARTBEAT_TYPES, relayerDomain } from "./delist";
export type * from "./listingTypes";
export type { BookId, Live, LiveWatch, Topics } from "./live";
export { LEVELS_LIFE_MS, type Maker, type MakerOptions, type MakerPrice } from "./maker";
export type * from "./messages";
export { OptionsRelayer } from "./optionsClient";
export type * from "./optionTypes";
export { QuoteChecker } from "./quoteChecker";
export type { SocketClass } from "./socket";
export {
  type SponsoredBetParams,
  type SponsoredBetResult,
  SponsoredBets,
  type SponsoredCashOutParams,
  type SponsoredCashOutResult,
} from "./sponsoredBets";
export type * from "./sponsorTypes";
export type { BookWatch, LevelsWatch } from "./stream";
export type * from "./swapTypes";
export type { CallOptions, RelayerOptions } from "./transport";
export type * from "./types";
export { fromWire, RelayerError, toWire } from "./wire";
