// Options, and bets on prices. An option's amounts have 18 decimals, but for a premium.
import { sql } from "drizzle-orm";
import {
  bigint,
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
import { WHOLE, WORD } from "./columns";

const instrument = {
  marketId: bigint("market_id", WHOLE).notNull(),
  expiry: bigint("expiry", WHOLE).notNull(),
  strike: numeric("strike", WORD).notNull(),
  isCall: boolean("is_call").notNull(),
};

/** From logs: each change of a position, and what it left. The latest stands. */
export const optionChanges = pgTable(
  "option_changes",
  {
    block: integer("block").notNull(),
    logIndex: integer("log_index").notNull(),
    account: text("account").notNull(),
    ...instrument,
    time: bigint("time", WHOLE).notNull(),
    transaction: text("transaction").notNull(),
    role: text("role", { enum: ["taker", "maker", "liquidated", "liquidator", "settled"] }).notNull(),
    /** What the account gained, in options and in cash. */
    size: numeric("size", WORD).notNull(),
    cash: numeric("cash", WORD).notNull(),
    pnl: numeric("pnl", WORD).notNull(),
    position: numeric("position", WORD).notNull(),
    /** What was paid for `position`. Below zero if it brought cash in. */
    cost: numeric("cost", WORD).notNull(),
    /** Set for a maker. */
    nonce: numeric("nonce", WORD),
    settlementPrice: numeric("settlement_price", WORD),
  },
  (row) => [
    primaryKey({ columns: [row.account, row.block, row.logIndex] }),
    index("option_changes_by_block").on(row.block),
    index("option_changes_by_position").on(
      row.account,
      row.expiry,
      row.marketId,
      row.strike,
      row.isCall,
      row.block,
      row.logIndex,
    ),
    index("option_changes_by_nonce")
      .on(row.account, row.nonce)
      .where(sql`nonce is not null`),
  ],
);

/** The prices that traders were given, so that any instance can accept one. */
export const optionOffers = pgTable(
  "option_offers",
  {
    offerId: text("offer_id").primaryKey(),
    server: text("server").notNull(),
    maker: text("maker").notNull(),
    taker: text("taker").notNull(),
    ...instrument,
    size: numeric("size", WORD).notNull(),
    premium: numeric("premium", WORD).notNull(),
    nonce: numeric("nonce", WORD).notNull(),
    offeredAt: timestamp("offered_at", { withTimezone: true }).notNull().defaultNow(),
    /** It is `accepted` while its server is being asked, and `confirmed` once that has been told of the trade. */
    status: text("status", { enum: ["offered", "accepted", "declined", "signed", "confirmed"] }).notNull(),
    /** The address or the API key that accepted it. */
    caller: text("caller"),
    acceptedAt: timestamp("accepted_at", { withTimezone: true }),
    signature: text("signature"),
    deadline: bigint("deadline", WHOLE),
  },
  (row) => [
    index("option_offers_by_caller").on(row.caller, row.acceptedAt),
    index("option_offers_signed")
      .on(row.maker, row.nonce)
      .where(sql`status = 'signed'`),
  ],
);

/** From logs: every bet that PriceResolver has opened, on any feed. */
export const priceBets = pgTable(
  "price_bets",
  {
    block: integer("block").notNull(),
    matchId: numeric("match_id", WORD).primaryKey(),
    feed: text("feed").notNull(),
    price: numeric("price", WORD).notNull(),
    time: bigint("time", WHOLE).notNull(),
    closesAt: bigint("closes_at", WHOLE).notNull(),
    maxAge: bigint("max_age", WHOLE).notNull(),
  },
  (row) => [index("price_bets_by_time").on(row.time, row.matchId)],
);

/** The feeds whose bets are listed: those in SBET_PRICE_FEEDS, and those of the options markets. */
export const priceFeeds = pgTable("price_feeds", {
  feed: text("feed").primaryKey(),
  description: text("description").notNull(),
  decimals: smallint("decimals").notNull(),
  hasOptions: boolean("has_options").notNull(),
});
