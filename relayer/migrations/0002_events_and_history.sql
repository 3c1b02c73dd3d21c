-- Version 1 kept no times, fees or payouts, so what came from logs is read from them again. Orders, listings and keys stay.
TRUNCATE "checkpoints", "fills", "cancellations", "positions", "results", "outcomes", "swap_events";--> statement-breakpoint
UPDATE "orders" SET "filled" = 0, "cancelled" = false, "ended_at" = NULL;--> statement-breakpoint
CREATE SEQUENCE "public"."versions" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1;--> statement-breakpoint
CREATE TABLE "entries" (
	"block" integer NOT NULL,
	"log_index" integer NOT NULL,
	"account" text NOT NULL,
	"time" bigint NOT NULL,
	"transaction" text NOT NULL,
	"kind" text NOT NULL,
	"venue" text NOT NULL,
	"match_id" numeric(78, 0),
	"market_id" bigint,
	"pool_id" bigint,
	"outcome" smallint,
	"token" text NOT NULL,
	"amount" numeric(78, 0) NOT NULL,
	"fee" numeric(78, 0) NOT NULL,
	"cash" numeric(78, 0) NOT NULL,
	"role" text,
	"side" text,
	"size" numeric(78, 0),
	"price" bigint,
	"volume" numeric(78, 0),
	"order_maker" text,
	"fill_hash" numeric(78, 0),
	"order_hash" text,
	CONSTRAINT "entries_account_block_log_index_pk" PRIMARY KEY("account","block","log_index")
);
--> statement-breakpoint
CREATE TABLE "event_changes" (
	"block" integer NOT NULL,
	"log_index" integer NOT NULL,
	"event_id" text NOT NULL,
	"state" text NOT NULL,
	"starts_at" bigint,
	"due_at" bigint,
	CONSTRAINT "event_changes_event_id_block_log_index_pk" PRIMARY KEY("event_id","block","log_index")
);
--> statement-breakpoint
CREATE TABLE "event_lines" (
	"block" integer NOT NULL,
	"match_id" numeric(78, 0) PRIMARY KEY NOT NULL,
	"event_id" text NOT NULL,
	"name" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "markets" (
	"block" integer NOT NULL,
	"market_id" bigint PRIMARY KEY NOT NULL,
	"token" text NOT NULL,
	"decimals" smallint NOT NULL,
	"creator" text NOT NULL,
	"fee_bps" bigint NOT NULL,
	"resolution_time" bigint NOT NULL,
	"title" text NOT NULL,
	"category_key" text NOT NULL,
	"search" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "pools" (
	"block" integer NOT NULL,
	"pool_id" bigint PRIMARY KEY NOT NULL,
	"token" text NOT NULL,
	"title" text NOT NULL,
	"search" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "refundables" (
	"block" integer NOT NULL,
	"match_id" numeric(78, 0) PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE "reschedules" (
	"block" integer NOT NULL,
	"log_index" integer NOT NULL,
	"match_id" numeric(78, 0) NOT NULL,
	"voided_up_to" bigint NOT NULL,
	CONSTRAINT "reschedules_block_log_index_pk" PRIMARY KEY("block","log_index")
);
--> statement-breakpoint
CREATE TABLE "delistings" (
	"digest" text PRIMARY KEY NOT NULL,
	"up_to_seq" bigint NOT NULL,
	"deadline" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "events" (
	"seq" bigserial NOT NULL,
	"event_id" text PRIMARY KEY NOT NULL,
	"title" text NOT NULL,
	"sport" text NOT NULL,
	"league" text NOT NULL,
	"sport_key" text NOT NULL,
	"league_key" text NOT NULL,
	"search" text NOT NULL,
	"state" text,
	"starts_at" bigint,
	"due_at" bigint,
	"changed_at" integer,
	"version" bigint,
	CONSTRAINT "events_seq_unique" UNIQUE("seq")
);
--> statement-breakpoint
CREATE TABLE "heartbeats" (
	"maker" text PRIMARY KEY NOT NULL,
	"sent_at" bigint NOT NULL,
	"lapses_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "rulings" (
	"event_id" text NOT NULL,
	"revision" bigint NOT NULL,
	"grader" text NOT NULL,
	"ruling" text NOT NULL,
	"signature" text NOT NULL,
	"posted_at" bigint NOT NULL,
	"withdrawn" boolean DEFAULT false NOT NULL,
	CONSTRAINT "rulings_event_id_revision_grader_ruling_pk" PRIMARY KEY("event_id","revision","grader","ruling")
);
--> statement-breakpoint
CREATE TABLE "sponsored" (
	"seq" bigserial NOT NULL,
	"id" text PRIMARY KEY NOT NULL,
	"kind" text NOT NULL,
	"account" text NOT NULL,
	"match_id" numeric(78, 0) NOT NULL,
	"caller" text NOT NULL,
	"has_standing" boolean NOT NULL,
	"relay_fee" numeric(78, 0) NOT NULL,
	"fee_in_wei" numeric(78, 0) NOT NULL,
	"sender" text NOT NULL,
	"nonce" integer NOT NULL,
	"signed" text NOT NULL,
	"signed_at" timestamp with time zone DEFAULT now() NOT NULL,
	"status" text NOT NULL,
	"charge" numeric(78, 0) NOT NULL,
	"day" integer NOT NULL
);
--> statement-breakpoint
ALTER TABLE "trades" DISABLE ROW LEVEL SECURITY;--> statement-breakpoint
DROP TABLE "trades" CASCADE;--> statement-breakpoint
DROP INDEX "orders_expiring";--> statement-breakpoint
ALTER TABLE "fills" ADD COLUMN "time" bigint NOT NULL;--> statement-breakpoint
ALTER TABLE "orders" ADD COLUMN "version" bigint DEFAULT nextval('versions') NOT NULL;--> statement-breakpoint
ALTER TABLE "outcomes" ADD COLUMN "label" text NOT NULL;--> statement-breakpoint
ALTER TABLE "positions" ADD COLUMN "net_change" numeric(78, 0);--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "refund_share" bigint;--> statement-breakpoint
CREATE INDEX "entries_by_block" ON "entries" USING btree ("block");--> statement-breakpoint
CREATE INDEX "entries_by_holding" ON "entries" USING btree ("account","match_id");--> statement-breakpoint
CREATE INDEX "entries_in_public" ON "entries" USING btree ("match_id","token","block","log_index") WHERE volume is not null;--> statement-breakpoint
CREATE INDEX "event_changes_by_block" ON "event_changes" USING btree ("block");--> statement-breakpoint
CREATE INDEX "event_lines_by_event" ON "event_lines" USING btree ("event_id");--> statement-breakpoint
CREATE INDEX "reschedules_by_match" ON "reschedules" USING btree ("match_id");--> statement-breakpoint
CREATE INDEX "events_by_start" ON "events" USING btree ("starts_at","seq");--> statement-breakpoint
CREATE INDEX "events_due" ON "events" USING btree ("due_at");--> statement-breakpoint
CREATE INDEX "sponsored_by_nonce" ON "sponsored" USING btree ("sender","nonce");--> statement-breakpoint
CREATE INDEX "sponsored_by_account" ON "sponsored" USING btree ("account","seq");--> statement-breakpoint
CREATE INDEX "sponsored_by_day" ON "sponsored" USING btree ("day");--> statement-breakpoint
CREATE INDEX "sponsored_pending" ON "sponsored" USING btree ("sender") WHERE status = 'pending';--> statement-breakpoint
CREATE INDEX "orders_to_expire" ON "orders" USING btree ("expiry") WHERE ended_at is null and expiry > 0;--> statement-breakpoint
CREATE INDEX "orders_of_maker" ON "orders" USING btree ("maker","seq");--> statement-breakpoint
CREATE INDEX "orders_by_version" ON "orders" USING btree ("version");