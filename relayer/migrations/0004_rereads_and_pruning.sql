CREATE TABLE "indexed_contracts" (
	"address" text PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE "rereads" (
	"block" integer PRIMARY KEY NOT NULL,
	"from_block" integer NOT NULL,
	"log_count" integer NOT NULL,
	"agreed" smallint DEFAULT 0 NOT NULL,
	"read_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "checkpoints" ADD COLUMN "timestamp" bigint NOT NULL;--> statement-breakpoint
ALTER TABLE "chain" ADD COLUMN "rewinds" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "orders" ADD COLUMN "dead_since" bigint;--> statement-breakpoint
ALTER TABLE "sponsored" ADD COLUMN "replaced" text DEFAULT '' NOT NULL;