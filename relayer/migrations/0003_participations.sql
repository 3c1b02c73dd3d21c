-- The new tables need logs that were passed over, so all are read again. Orders, listings and keys stay.
TRUNCATE "checkpoints", "fills", "cancellations", "entries", "positions", "results", "refundables", "reschedules", "event_lines", "event_changes", "swap_events", "outcomes", "markets", "pools";--> statement-breakpoint
UPDATE "orders" SET "filled" = 0, "cancelled" = false, "ended_at" = NULL;--> statement-breakpoint
CREATE TABLE "market_steps" (
	"block" integer NOT NULL,
	"log_index" integer NOT NULL,
	"market_id" bigint NOT NULL,
	"is_answer" boolean NOT NULL,
	CONSTRAINT "market_steps_block_log_index_pk" PRIMARY KEY("block","log_index")
);
--> statement-breakpoint
CREATE TABLE "participations" (
	"block" integer NOT NULL,
	"log_index" integer NOT NULL,
	"account" text NOT NULL,
	"kind" text NOT NULL,
	"place_id" numeric(78, 0) NOT NULL,
	"asset" text NOT NULL,
	CONSTRAINT "participations_account_block_log_index_pk" PRIMARY KEY("account","block","log_index")
);
--> statement-breakpoint
CREATE INDEX "market_steps_by_market" ON "market_steps" USING btree ("market_id");--> statement-breakpoint
CREATE INDEX "participations_by_block" ON "participations" USING btree ("block");