// From logs: the trades across chains that began on this one.
import { bigint, index, integer, numeric, pgTable, text } from "drizzle-orm/pg-core";
import { WHOLE, WORD } from "./columns";

export const crossChainTrades = pgTable(
  "cross_chain_trades",
  {
    block: integer("block").notNull(),
    logIndex: integer("log_index").notNull(),
    tradeId: text("trade_id").primaryKey(),
    transaction: text("transaction").notNull(),
    trader: text("trader").notNull(),
    maker: text("maker").notNull(),
    fee: numeric("fee", WORD).notNull(),
    fillDeadline: bigint("fill_deadline", WHOLE).notNull(),
    /** As JSON. */
    quote: text("quote").notNull(),
  },
  (row) => [
    index("cross_chain_trades_by_block").on(row.block, row.logIndex),
    index("cross_chain_trades_by_trader").on(row.trader, row.block, row.logIndex),
    index("cross_chain_trades_by_maker").on(row.maker, row.block, row.logIndex),
    index("cross_chain_trades_by_deadline").on(row.fillDeadline),
  ],
);

export const crossChainEndings = pgTable(
  "cross_chain_endings",
  {
    block: integer("block").notNull(),
    tradeId: text("trade_id").primaryKey(),
    transaction: text("transaction").notNull(),
    state: text("state", { enum: ["settled", "refunded", "reclaimed"] }).notNull(),
  },
  (row) => [index("cross_chain_endings_by_block").on(row.block)],
);
