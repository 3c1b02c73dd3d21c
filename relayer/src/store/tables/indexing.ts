// What the indexer remembers of its own work.
import { integer, pgTable, smallint, text, timestamp } from "drizzle-orm/pg-core";

/** The ranges whose logs will be read again, since a node that lags leaves logs out without saying so. */
export const rereads = pgTable("rereads", {
  /** The range's last block, which is a checkpoint. */
  block: integer("block").primaryKey(),
  fromBlock: integer("from_block").notNull(),
  logCount: integer("log_count").notNull(),
  /** How many later reads have agreed, and when the last did, or else when it was indexed. */
  agreed: smallint("agreed").notNull().default(0),
  readAt: timestamp("read_at", { withTimezone: true }).notNull().defaultNow(),
});

/** The contracts whose logs are in the store. */
export const indexedContracts = pgTable("indexed_contracts", {
  address: text("address").primaryKey(),
});
