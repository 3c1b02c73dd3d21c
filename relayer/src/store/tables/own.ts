// What only the relayer has.
import { sql } from "drizzle-orm";
import {
  bigint,
  bigserial,
  boolean,
  index,
  integer,
  numeric,
  pgSequence,
  pgTable,
  primaryKey,
  smallint,
  text,
  timestamp,
} from "drizzle-orm/pg-core";
import { EVENT_STATES, WHOLE, WORD } from "./columns";

/** Numbers the changes to orders and events. Those of different makers can commit in another order: see locks.ts. */
export const versions = pgSequence("versions");
export const NEXT_VERSION = sql`nextval('versions')`;

/** One row. */
export const chain = pgTable("chain", {
  id: smallint("id").primaryKey(),
  chainId: bigint("chain_id", WHOLE).notNull(),
  exchange: text("exchange").notNull(),
  /** How many times the history has been taken back. */
  rewinds: integer("rewinds").notNull().default(0),
});

export const matches = pgTable("matches", {
  seq: bigserial("seq", { mode: "number" }).unique(),
  matchId: numeric("match_id", WORD).primaryKey(),
  /** JSON in a text column, as jsonb refuses a NUL. */
  terms: text("terms").notNull(),
});

/** The sports events that the operator has published. */
export const events = pgTable(
  "events",
  {
    seq: bigserial("seq", { mode: "number" }).unique(),
    eventId: text("event_id").primaryKey(),
    title: text("title").notNull(),
    sport: text("sport").notNull(),
    league: text("league").notNull(),
    /** These three are folded, for filters. */
    sportKey: text("sport_key").notNull(),
    leagueKey: text("league_key").notNull(),
    search: text("search").notNull(),
    // The rest follow from the logs. They are null if a reorg has undone its listing.
    state: text("state", { enum: EVENT_STATES }),
    startsAt: bigint("starts_at", WHOLE),
    dueAt: bigint("due_at", WHOLE),
    changedAt: integer("changed_at"),
    version: bigint("version", WHOLE),
  },
  (row) => [index("events_by_start").on(row.startsAt, row.seq), index("events_due").on(row.dueAt)],
);

/** What each grader has signed for a revision of an event. All but its last are withdrawn. */
export const rulings = pgTable(
  "rulings",
  {
    eventId: text("event_id").notNull(),
    revision: bigint("revision", WHOLE).notNull(),
    grader: text("grader").notNull(),
    /** JSON, in one form, so that equal rulings have equal text. */
    ruling: text("ruling").notNull(),
    signature: text("signature").notNull(),
    postedAt: bigint("posted_at", WHOLE).notNull(),
    withdrawn: boolean("withdrawn").notNull().default(false),
  },
  (row) => [primaryKey({ columns: [row.eventId, row.revision, row.grader, row.ruling] })],
);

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
    version: bigint("version", WHOLE).notNull().default(NEXT_VERSION),
    // These three follow from the logs.
    filled: numeric("filled", WORD)
      .notNull()
      .default(sql`0`),
    cancelled: boolean("cancelled").notNull().default(false),
    /** The block by which it had expired, or its match was final. */
    endedAt: integer("ended_at"),
    /** The chain's time when pruning first found that it could never fill. */
    deadSince: bigint("dead_since", WHOLE),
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
    index("orders_to_expire")
      .on(order.expiry)
      .where(sql`ended_at is null and expiry > 0`),
    index("orders_of_maker").on(order.maker, order.seq),
    index("orders_by_version").on(order.version),
    index("orders_by_maker").on(order.maker, order.fillHash),
  ],
);

/** An upper bound on each maker's open orders, so that they are counted only when it reaches the limit. */
export const makers = pgTable("makers", {
  maker: text("maker").primaryKey(),
  openAtMost: integer("open_at_most").notNull(),
});

/** The `DelistOrders` messages that have been used. Sent again, one reaches no order that came after it. */
export const delistings = pgTable("delistings", {
  digest: text("digest").primaryKey(),
  upToSeq: bigint("up_to_seq", { mode: "number" }).notNull(),
  deadline: bigint("deadline", WHOLE).notNull(),
});

export const heartbeats = pgTable("heartbeats", {
  maker: text("maker").primaryKey(),
  /** Of its last beat, in milliseconds. */
  sentAt: bigint("sent_at", WHOLE).notNull(),
  /** Null once it has lapsed or been turned off. */
  lapsesAt: timestamp("lapses_at", { withTimezone: true }),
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

/** Each transaction that the sponsor has signed, and what it takes of the budget. */
export const sponsored = pgTable(
  "sponsored",
  {
    seq: bigserial("seq", { mode: "number" }),
    /** The digest that the account signed, or a name for a call that needs no signature. */
    id: text("id").primaryKey(),
    kind: text("kind", { enum: ["bet", "sale", "claim", "redemption", "approval"] }).notNull(),
    account: text("account").notNull(),
    matchId: numeric("match_id", WORD).notNull(),
    /** The address or the API key that asked. */
    caller: text("caller").notNull(),
    hasStanding: boolean("has_standing").notNull(),
    relayFee: numeric("relay_fee", WORD).notNull(),
    feeInWei: numeric("fee_in_wei", WORD).notNull(),
    sender: text("sender").notNull(),
    nonce: integer("nonce").notNull(),
    signed: text("signed").notNull(),
    /** The signed transactions that it has replaced for a higher fee, parted by spaces. Any of them may be mined. */
    replaced: text("replaced").notNull().default(""),
    signedAt: timestamp("signed_at", { withTimezone: true }).notNull().defaultNow(),
    status: text("status", { enum: ["pending", "mined", "reverted"] }).notNull(),
    /** In wei: the most that it can cost while it is pending, and then what no fee paid for. */
    charge: numeric("charge", WORD).notNull(),
    /** The day whose budget it counts against, from 1970. */
    day: integer("day").notNull(),
  },
  (row) => [
    index("sponsored_by_nonce").on(row.sender, row.nonce),
    index("sponsored_by_account").on(row.account, row.seq),
    index("sponsored_by_day").on(row.day),
    index("sponsored_pending")
      .on(row.sender)
      .where(sql`status = 'pending'`),
  ],
);
