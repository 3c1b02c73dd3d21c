CREATE TABLE "event_changes" (
	"block" integer NOT NULL,
	"log_index" integer NOT NULL,
	"event_id" text NOT NULL,
	"starts_at" bigint,
	"due_at" bigint,
	CONSTRAINT "event_changes_event_id_block_log_index_pk" PRIMARY KEY("event_id","block","log_index")
);
--> statement-breakpoint
CREATE TABLE "event_lines" (
	"block" integer NOT NULL,
	"match_id" numeric(78, 0) PRIMARY KEY NOT NULL,
	"event_id" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "events" (
	"seq" bigserial NOT NULL,
	"event_id" text PRIMARY KEY NOT NULL,
	CONSTRAINT "events_seq_unique" UNIQUE("seq")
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
ALTER TABLE "positions" ADD COLUMN "net_change" numeric(78, 0);--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "refund_share" bigint;--> statement-breakpoint
CREATE INDEX "event_changes_by_block" ON "event_changes" USING btree ("block");--> statement-breakpoint
CREATE INDEX "reschedules_by_match" ON "reschedules" USING btree ("match_id");