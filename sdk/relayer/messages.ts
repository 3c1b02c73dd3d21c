// What the relayer sends on its WebSockets. Any of them can also end with an `ErrorMessage`.
import type { HistoryEntry } from "./accountTypes";
import type { MakerLevels, QuoteRequest } from "./swapTypes";
import type { BookOrder, OrderBook, OrderReport } from "./types";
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
export type BookMessage = { matchId: bigint; token: string; feed: string; seq: number } & BookNews;

/** After a `gap`, some of the account's history up to `block` was not sent, or was undone by a reorg. */
export type AccountMessage = { account: string } & (
  | { type: "orders"; block: number; orders: OrderReport[] }
  | { type: "order"; report: OrderReport }
  | { type: "entry"; entry: HistoryEntry }
  | { type: "gap"; block: number }
);

/** /v1/live */
export type LiveMessage =
  | BookMessage
  | AccountMessage
  | { type: "heartbeat" }
  | { type: "refused"; matchId?: bigint; token?: string; account?: string; error: Refusal };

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
