// What the relayer sends on its WebSockets. Any of them can also end with an `ErrorMessage`.
import type { MakerLevels, QuoteRequest } from "./swapTypes";
import type { BookOrder, OrderBook } from "./types";
import type { Refusal } from "./wire";

export type ErrorMessage = { type: "error"; error: Refusal };

export type BookUpdate = Pick<OrderBook, "block" | "closed" | "levels"> & {
  changed: BookOrder[];
  long: string[];
  short: string[];
};

export type BookNews =
  { type: "snapshot"; book: OrderBook } | ({ type: "update" } & BookUpdate) | { type: "heartbeat" };

/** /v1/stream */
export type BookMessage = { feed: string; seq: number } & BookNews;

/** /v1/prices */
export type LevelsMessage =
  { type: "snapshot"; makers: MakerLevels[] } | ({ type: "update" } & MakerLevels) | { type: "heartbeat" };

/** /v1/makers */
export type MakerMessage =
  | { type: "welcome"; name: string }
  | { type: "heartbeat" }
  | ({ type: "request" } & QuoteRequest)
  | { type: "done"; id: string }
  | { type: "refused"; id: string; error: Refusal };
