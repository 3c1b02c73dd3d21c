CREATE TABLE "option_changes" (
	"block" integer NOT NULL,
	"log_index" integer NOT NULL,
	"account" text NOT NULL,
	"market_id" bigint NOT NULL,
	"expiry" bigint NOT NULL,
	"strike" numeric(78, 0) NOT NULL,
	"is_call" boolean NOT NULL,
	"time" bigint NOT NULL,
	"transaction" text NOT NULL,
	"role" text NOT NULL,
	"size" numeric(78, 0) NOT NULL,
	"cash" numeric(78, 0) NOT NULL,
	"pnl" numeric(78, 0) NOT NULL,
	"position" numeric(78, 0) NOT NULL,
	"cost" numeric(78, 0) NOT NULL,
	"nonce" numeric(78, 0),
	"settlement_price" numeric(78, 0),
	CONSTRAINT "option_changes_account_block_log_index_pk" PRIMARY KEY("account","block","log_index")
);
--> statement-breakpoint
CREATE TABLE "option_offers" (
	"offer_id" text PRIMARY KEY NOT NULL,
	"server" text NOT NULL,
	"maker" text NOT NULL,
	"taker" text NOT NULL,
	"market_id" bigint NOT NULL,
	"expiry" bigint NOT NULL,
	"strike" numeric(78, 0) NOT NULL,
	"is_call" boolean NOT NULL,
	"size" numeric(78, 0) NOT NULL,
	"premium" numeric(78, 0) NOT NULL,
	"nonce" numeric(78, 0) NOT NULL,
	"offered_at" timestamp with time zone DEFAULT now() NOT NULL,
	"status" text NOT NULL,
	"caller" text,
	"accepted_at" timestamp with time zone,
	"signature" text,
	"deadline" bigint
);
--> statement-breakpoint
CREATE TABLE "price_bets" (
	"block" integer NOT NULL,
	"match_id" numeric(78, 0) PRIMARY KEY NOT NULL,
	"feed" text NOT NULL,
	"price" numeric(78, 0) NOT NULL,
	"time" bigint NOT NULL,
	"closes_at" bigint NOT NULL,
	"max_age" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "price_feeds" (
	"feed" text PRIMARY KEY NOT NULL,
	"description" text NOT NULL,
	"decimals" smallint NOT NULL,
	"has_options" boolean NOT NULL
);
--> statement-breakpoint
CREATE INDEX "option_changes_by_block" ON "option_changes" USING btree ("block");--> statement-breakpoint
CREATE INDEX "option_changes_by_position" ON "option_changes" USING btree ("account","expiry","market_id","strike","is_call","block","log_index");--> statement-breakpoint
CREATE INDEX "option_changes_by_nonce" ON "option_changes" USING btree ("account","nonce") WHERE nonce is not null;--> statement-breakpoint
CREATE INDEX "option_offers_by_caller" ON "option_offers" USING btree ("caller","accepted_at");--> statement-breakpoint
CREATE INDEX "option_offers_signed" ON "option_offers" USING btree ("maker","nonce") WHERE status = 'signed';--> statement-breakpoint
CREATE INDEX "price_bets_by_time" ON "price_bets" USING btree ("time","match_id");