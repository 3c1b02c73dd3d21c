// What comes from logs. Rows are only added, and a reorg deletes those above a block.
import { sql } from "drizzle-orm";
import { bigint, boolean, index, integer, numeric, pgTable, primaryKey, smallint, text } from "drizzle-orm/pg-core";
import type { Participation } from "../../../../sdk/core";
import { EVENT_STATES, WHOLE, WORD } from "./columns";

/** The last block of each indexed range. The highest is where indexing resumes. */
export const checkpoints = pgTable("checkpoints", {
  block: integer("block").primaryKey(),
  hash: text("hash").notNull(),
  /** It has no default, so that an instance of an earlier release, which reads fewer logs, can add no range. */
  timestamp: bigint("timestamp", { mode: "number" }).notNull(),
});

const place = { block: integer("block").notNull(), logIndex: integer("log_index").notNull() };

export const fills = pgTable(
  "fills",
  {
    ...place,
    maker: text("maker").notNull(),
    fillHash: numeric("fill_hash", WORD).notNull(),
    stake: numeric("stake", WORD).notNull(),
    time: bigint("time", WHOLE).notNull(),
  },
  (row) => [primaryKey({ columns: [row.block, row.logIndex] }), index("fills_by_hash").on(row.fillHash)],
);

export const cancellations = pgTable(
  "cancellations",
  {
    ...place,
    maker: text("maker").notNull(),
    kind: text("kind", { enum: ["nonce", "below", "group", "all"] }).notNull(),
    /** A nonce, the lowest nonce that stands, a fill hash, or a time. */
    value: numeric("value", WORD).notNull(),
  },
  (row) => [
    primaryKey({ columns: [row.block, row.logIndex] }),
    index("cancellations_by_maker").on(row.maker, row.kind, row.value),
  ],
);

/** Accounts' history: a row for each party to a trade, and for each other payment. sdk/relayer describes the fields. */
export const entries = pgTable(
  "entries",
  {
    ...place,
    account: text("account").notNull(),
    time: bigint("time", WHOLE).notNull(),
    transaction: text("transaction").notNull(),
    kind: text("kind", { enum: ["trade", "payout", "spread", "gift", "relay-fee"] }).notNull(),
    venue: text("venue", { enum: ["book", "amm", "pool"] }).notNull(),
    matchId: numeric("match_id", WORD),
    marketId: bigint("market_id", WHOLE),
    poolId: bigint("pool_id", WHOLE),
    outcome: smallint("outcome"),
    token: text("token").notNull(),
    amount: numeric("amount", WORD).notNull(),
    fee: numeric("fee", WORD).notNull(),
    cash: numeric("cash", WORD).notNull(),
    role: text("role", { enum: ["maker", "taker", "crossed"] }),
    side: text("side", { enum: ["long", "short"] }),
    size: numeric("size", WORD),
    price: bigint("price", WHOLE),
    /** Set on the one row of each trade that stands for it in public: the maker's, or the AMM's customer's. */
    volume: numeric("volume", WORD),
    orderMaker: text("order_maker"),
    fillHash: numeric("fill_hash", WORD),
    orderHash: text("order_hash"),
  },
  (row) => [
    primaryKey({ columns: [row.account, row.block, row.logIndex] }),
    index("entries_by_block").on(row.block),
    index("entries_by_holding").on(row.account, row.matchId),
    index("entries_in_public")
      .on(row.matchId, row.token, row.block, row.logIndex)
      .where(sql`volume is not null`),
  ],
);

/** Each change of a position. The latest stands. */
export const positions = pgTable(
  "positions",
  {
    ...place,
    account: text("account").notNull(),
    matchId: numeric("match_id", WORD).notNull(),
    token: text("token").notNull(),
    position: numeric("position", WORD).notNull(),
    /** The stake less what it closed. On a refundable match these add up to the net. Null for a claim. */
    netChange: numeric("net_change", WORD),
  },
  (row) => [
    primaryKey({ columns: [row.account, row.matchId, row.token, row.block, row.logIndex] }),
    index("positions_by_match").on(row.matchId),
    index("positions_by_block").on(row.block),
  ],
);

/** A pending result has an unlock time, and a final one a price. */
export const results = pgTable(
  "results",
  {
    ...place,
    matchId: numeric("match_id", WORD).notNull(),
    unlockTime: bigint("unlock_time", WHOLE),
    finalPrice: bigint("final_price", WHOLE),
    refundShare: bigint("refund_share", WHOLE),
  },
  (row) => [primaryKey({ columns: [row.block, row.logIndex] }), index("results_by_match").on(row.matchId)],
);

export const refundables = pgTable("refundables", {
  block: integer("block").notNull(),
  matchId: numeric("match_id", WORD).primaryKey(),
});

/** A resolver moved a match's close, which voids the orders dated until then. */
export const reschedules = pgTable(
  "reschedules",
  { ...place, matchId: numeric("match_id", WORD).notNull(), voidedUpTo: bigint("voided_up_to", WHOLE).notNull() },
  (row) => [primaryKey({ columns: [row.block, row.logIndex] }), index("reschedules_by_match").on(row.matchId)],
);

/** The exchange's match for each line of a sports event, published or not. */
export const eventLines = pgTable(
  "event_lines",
  {
    block: integer("block").notNull(),
    matchId: numeric("match_id", WORD).primaryKey(),
    eventId: text("event_id").notNull(),
    name: text("name").notNull(),
  },
  (row) => [index("event_lines_by_event").on(row.eventId)],
);

/** Each step of a sports event. The latest stands. */
export const eventChanges = pgTable(
  "event_changes",
  {
    ...place,
    eventId: text("event_id").notNull(),
    state: text("state", { enum: EVENT_STATES }).notNull(),
    /** Set by a step that gives it a kick-off. */
    startsAt: bigint("starts_at", WHOLE),
    /** From when anyone can settle it. Null once that is done. */
    dueAt: bigint("due_at", WHOLE),
  },
  (row) => [
    primaryKey({ columns: [row.eventId, row.block, row.logIndex] }),
    index("event_changes_by_block").on(row.block),
  ],
);

/** A swap order's fills, and its cancellation, which has no amounts. */
export const swapEvents = pgTable(
  "swap_events",
  {
    ...place,
    orderId: text("order_id").notNull(),
    sold: numeric("sold", WORD),
    bought: numeric("bought", WORD),
    /** For an auction. */
    taker: text("taker"),
    time: bigint("time", WHOLE),
  },
  (row) => [primaryKey({ columns: [row.block, row.logIndex] }), index("swap_events_by_order").on(row.orderId)],
);

/** The exchange's match for each outcome of a prediction market. */
export const outcomes = pgTable(
  "outcomes",
  {
    block: integer("block").notNull(),
    matchId: numeric("match_id", WORD).primaryKey(),
    marketId: bigint("market_id", WHOLE).notNull(),
    outcome: smallint("outcome").notNull(),
    outcomeCount: smallint("outcome_count").notNull(),
    label: text("label").notNull(),
    token: text("token").notNull(),
  },
  (row) => [index("outcomes_by_market").on(row.marketId)],
);

export const markets = pgTable("markets", {
  block: integer("block").notNull(),
  marketId: bigint("market_id", WHOLE).primaryKey(),
  token: text("token").notNull(),
  decimals: smallint("decimals").notNull(),
  creator: text("creator").notNull(),
  feeBps: bigint("fee_bps", WHOLE).notNull(),
  resolutionTime: bigint("resolution_time", WHOLE).notNull(),
  title: text("title").notNull(),
  /** These two are folded, for filters. */
  categoryKey: text("category_key").notNull(),
  search: text("search").notNull(),
});

/** Each step of a market towards its end. While the latest is an answer, that waits to be finalized. */
export const marketSteps = pgTable(
  "market_steps",
  { ...place, marketId: bigint("market_id", WHOLE).notNull(), isAnswer: boolean("is_answer").notNull() },
  (row) => [primaryKey({ columns: [row.block, row.logIndex] }), index("market_steps_by_market").on(row.marketId)],
);

/** Where accounts have taken part, apart from the order book. sdk/core/participations.ts describes the fields. */
export const participations = pgTable(
  "participations",
  {
    ...place,
    account: text("account").notNull(),
    kind: text("kind").$type<Participation["kind"]>().notNull(),
    placeId: numeric("place_id", WORD).notNull(),
    asset: text("asset").notNull(),
  },
  (row) => [
    primaryKey({ columns: [row.account, row.block, row.logIndex] }),
    index("participations_by_block").on(row.block),
  ],
);

export const pools = pgTable("pools", {
  block: integer("block").notNull(),
  poolId: bigint("pool_id", WHOLE).primaryKey(),
  token: text("token").notNull(),
  title: text("title").notNull(),
  search: text("search").notNull(),
});
