// After a change here, `npm run migration -w relayer` writes the next migration. Never edit a released one.
import { sql } from "drizzle-orm";
import {
  bigint,
  bigserial,
  boolean,
  index,
  integer,
  numeric,
  pgTable,
  primaryKey,
  smallint,
  text,
  timestamp,
} from "drizzle-orm/pg-core";

const WORD = { precision: 78, scale: 0, mode: "bigint" } as const;
const WHOLE = { mode: "bigint" } as const;

// What only the relayer has. Addresses are checksummed throughout.

/** One row. Whoever writes orders or logs locks it first. */
export const chain = pgTable("chain", {
  id: smallint("id").primaryKey(),
  chainId: bigint("chain_id", WHOLE).notNull(),
  exchange: text("exchange").notNull(),
});

export const matches = pgTable("matches", {
  seq: bigserial("seq", { mode: "number" }).unique(),
  matchId: numeric("match_id", WORD).primaryKey(),
  /** JSON in a text column, as jsonb refuses a NUL. */
  terms: text("terms").notNull(),
});

/** The sports events that the operator has published. */
export const events = pgTable("events", {
  seq: bigserial("seq", { mode: "number" }).unique(),
  eventId: text("event_id").primaryKey(),
});

export const orders = pgTable(
  "orders",
  {
    /** The time of price-time order. */
    seq: bigserial("seq", { mode: "number" }),
    hash: text("hash").primaryKey(),
    fillHash: numeric("fill_hash", WORD).notNull(),
    maker: text("maker").notNull(),
    token: text("token").notNull(),
    matchId: numeric("match_id", WORD).notNull(),
    amount: numeric("amount", WORD).notNull(),
    direction: smallint("direction").notNull(),
    /** What its taker pays for each `MAX_PRICE` of payout, so that lower is better on both sides. */
    takerPrice: integer("taker_price").notNull(),
    expiry: bigint("expiry", WHOLE).notNull(),
    timestamp: bigint("timestamp", WHOLE).notNull(),
    orderGroup: numeric("order_group", WORD).notNull(),
    nonce: numeric("nonce", WORD).notNull(),
    signature: text("signature").notNull(),
    /** Signed by ERC-1271, which can be taken back. */
    byWallet: boolean("by_wallet").notNull(),
    delisted: boolean("delisted").notNull().default(false),
    // These three follow from the logs.
    filled: numeric("filled", WORD)
      .notNull()
      .default(sql`0`),
    cancelled: boolean("cancelled").notNull().default(false),
    /** The block by which it had expired, or its match was final. */
    endedAt: integer("ended_at"),
    open: boolean("open").generatedAlwaysAs(
      sql`not delisted and not cancelled and ended_at is null and amount - filled >= 2`,
    ),
  },
  (order) => [
    index("orders_book")
      .on(order.matchId, order.token, order.direction, order.takerPrice, order.seq)
      .where(sql`open`),
    index("orders_open_by_maker")
      .on(order.maker, order.seq)
      .where(sql`open`),
    index("orders_expiring")
      .on(order.expiry)
      .where(sql`open and expiry > 0`),
    index("orders_by_maker").on(order.maker, order.fillHash),
  ],
);

/** An upper bound on each maker's open orders, so that they are counted only when it reaches the limit. */
export const makers = pgTable("makers", {
  maker: text("maker").primaryKey(),
  openAtMost: integer("open_at_most").notNull(),
});

export const swapOrders = pgTable(
  "swap_orders",
  {
    seq: bigserial("seq", { mode: "number" }).unique(),
    /** An auction order's hash, or a batch order's UID. */
    id: text("id").primaryKey(),
    kind: text("kind", { enum: ["auction", "batch"] }).notNull(),
    owner: text("owner").notNull(),
    /** What the order fixes: what it sells, or what a buy order buys. */
    amount: numeric("amount", WORD).notNull(),
    isBuy: boolean("is_buy").notNull(),
    /** Only for an auction order that fills once. Its end is that of its owner's others with this nonce. */
    nonce: bigint("nonce", WHOLE),
    postedAt: bigint("posted_at", WHOLE).notNull(),
    expiry: bigint("expiry", WHOLE).notNull(),
    /** The JSON of the signed order. */
    signed: text("signed").notNull(),
  },
  (row) => [index("swap_orders_by_expiry").on(row.expiry), index("swap_orders_by_owner").on(row.owner, row.expiry)],
);

/** What a resolver promised for an auction order that was quoted here. */
export const exclusives = pgTable(
  "exclusives",
  {
    orderId: text("order_id").primaryKey(),
    resolver: text("resolver").notNull(),
    address: text("address").notNull(),
    amount: numeric("amount", WORD).notNull(),
    until: bigint("until", WHOLE).notNull(),
  },
  (row) => [index("exclusives_by_time").on(row.until)],
);

export const apiKeys = pgTable("api_keys", {
  name: text("name").primaryKey(),
  sha256: text("sha256").notNull().unique(),
  role: text("role", { enum: ["client", "maker", "operator"] }).notNull(),
});

export const leases = pgTable("leases", {
  name: text("name").primaryKey(),
  holder: text("holder").notNull(),
  expiresAt: timestamp("expires_at", { withTimezone: true }).notNull(),
});

// What comes from logs. Rows are only added, and a reorg deletes those above a block.

/** The last block of each indexed range. The highest is where indexing resumes. */
export const checkpoints = pgTable("checkpoints", {
  block: integer("block").primaryKey(),
  hash: text("hash").notNull(),
});

const place = { block: integer("block").notNull(), logIndex: integer("log_index").notNull() };

export const fills = pgTable(
  "fills",
  {
    ...place,
    maker: text("maker").notNull(),
    fillHash: numeric("fill_hash", WORD).notNull(),
    stake: numeric("stake", WORD).notNull(),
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

/** One row for each party. */
export const trades = pgTable(
  "trades",
  {
    ...place,
    account: text("account").notNull(),
    transaction: text("transaction").notNull(),
    venue: text("venue", { enum: ["book", "amm"] }).notNull(),
    matchId: numeric("match_id", WORD).notNull(),
    token: text("token").notNull(),
    side: text("side", { enum: ["long", "short"] }).notNull(),
    size: numeric("size", WORD).notNull(),
    amount: numeric("amount", WORD).notNull(),
  },
  (row) => [primaryKey({ columns: [row.account, row.block, row.logIndex] }), index("trades_by_block").on(row.block)],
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
export const eventLines = pgTable("event_lines", {
  block: integer("block").notNull(),
  matchId: numeric("match_id", WORD).primaryKey(),
  eventId: text("event_id").notNull(),
});

/** Each step of a sports event. The latest stands. */
export const eventChanges = pgTable(
  "event_changes",
  {
    ...place,
    eventId: text("event_id").notNull(),
    /** Set by a step that gives it a kick-off, and so opens it. */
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
    token: text("token").notNull(),
  },
  (row) => [index("outcomes_by_market").on(row.marketId)],
);
