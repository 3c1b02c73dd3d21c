export { Relayer, type RelayerOptions } from "./client";
export { DELIST_TYPES, relayerDomain } from "./delist";
export { LEVELS_LIFE_MS, type Maker, type MakerOptions, type MakerPrice } from "./maker";
export type * from "./messages";
export type { SocketClass } from "./socket";
export type { BookWatch, LevelsWatch } from "./stream";
export type * from "./swapTypes";
export type * from "./types";
export { fromWire, RelayerError, toWire } from "./wire";
