CREATE TABLE "exclusives" (
	"order_id" text PRIMARY KEY NOT NULL,
	"resolver" text NOT NULL,
	"address" text NOT NULL,
	"amount" numeric(78, 0) NOT NULL,
	"until" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "swap_events" (
	"block" integer NOT NULL,
	"log_index" integer NOT NULL,
	"order_id" text NOT NULL,
	"sold" numeric(78, 0),
	"bought" numeric(78, 0),
	"taker" text,
	"time" bigint,
	CONSTRAINT "swap_events_block_log_index_pk" PRIMARY KEY("block","log_index")
);
--> statement-breakpoint
CREATE TABLE "swap_orders" (
	"seq" bigserial NOT NULL,
	"id" text PRIMARY KEY NOT NULL,
	"kind" text NOT NULL,
	"owner" text NOT NULL,
	"amount" numeric(78, 0) NOT NULL,
	"is_buy" boolean NOT NULL,
	"nonce" bigint,
	"posted_at" bigint NOT NULL,
	"expiry" bigint NOT NULL,
	"signed" text NOT NULL,
	CONSTRAINT "swap_orders_seq_unique" UNIQUE("seq")
);
--> statement-breakpoint
CREATE INDEX "exclusives_by_time" ON "exclusives" USING btree ("until");--> statement-breakpoint
CREATE INDEX "swap_events_by_order" ON "swap_events" USING btree ("order_id");--> statement-breakpoint
CREATE INDEX "swap_orders_by_expiry" ON "swap_orders" USING btree ("expiry");--> statement-breakpoint
CREATE INDEX "swap_orders_by_owner" ON "swap_orders" USING btree ("owner","expiry");