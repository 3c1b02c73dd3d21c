// The columns of an order that follow from the logs.
import { and, or, type SQL, sql } from "drizzle-orm";
import type { Database } from "./database";
import { orders } from "./schema";

export type OrderRow = typeof orders.$inferSelect;

export const IS_OPEN = sql`${orders.open}`;

/** Brings the orders' `filled` and `cancelled` into line with the logs, and returns those that changed. */
export function refreshOrders(tx: Database, which: SQL | undefined): Promise<OrderRow[]> {
  const filled = sql`(select coalesce(sum(stake), 0) from fills where fills.fill_hash = orders.fill_hash)`;
  const has = (kind: string, test: SQL): SQL =>
    sql`exists (select from cancellations c where c.maker = orders.maker and c.kind = ${kind} and c.value ${test})`;
  const cancelled = or(
    has("nonce", sql`= orders.nonce`),
    has("below", sql`> orders.nonce`),
    has("group", sql`= orders.fill_hash`),
    has("all", sql`>= orders.timestamp`),
    sql`exists (select from reschedules r where r.match_id = orders.match_id and r.voided_up_to >= orders.timestamp)`,
  );
  return tx
    .update(orders)
    .set({ filled, cancelled })
    .where(and(which, sql`(${orders.filled}, ${orders.cancelled}) <> (${filled}, ${cancelled})`))
    .returning();
}
