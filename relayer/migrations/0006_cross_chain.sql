CREATE TABLE "cross_chain_endings" (
	"block" integer NOT NULL,
	"trade_id" text PRIMARY KEY NOT NULL,
	"transaction" text NOT NULL,
	"state" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "cross_chain_trades" (
	"block" integer NOT NULL,
	"log_index" integer NOT NULL,
	"trade_id" text PRIMARY KEY NOT NULL,
	"transaction" text NOT NULL,
	"trader" text NOT NULL,
	"maker" text NOT NULL,
	"fee" numeric(78, 0) NOT NULL,
	"fill_deadline" bigint NOT NULL,
	"quote" text NOT NULL
);
--> statement-breakpoint
CREATE INDEX "cross_chain_endings_by_block" ON "cross_chain_endings" USING btree ("block");--> statement-breakpoint
CREATE INDEX "cross_chain_trades_by_block" ON "cross_chain_trades" USING btree ("block","log_index");--> statement-breakpoint
CREATE INDEX "cross_chain_trades_by_trader" ON "cross_chain_trades" USING btree ("trader","block","log_index");--> statement-breakpoint
CREATE INDEX "cross_chain_trades_by_maker" ON "cross_chain_trades" USING btree ("maker","block","log_index");--> statement-breakpoint
CREATE INDEX "cross_chain_trades_by_deadline" ON "cross_chain_trades" USING btree ("fill_deadline");