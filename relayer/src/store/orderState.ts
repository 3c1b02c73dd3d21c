// The columns of an order that follow from the logs.
import { and, isNull, or, type SQL, sql } from "drizzle-orm";
import type { Database } from "./database";
import { NEXT_VERSION, orders } from "./schema";

export type OrderRow = typeof orders.$inferSelect;

export const IS_OPEN = sql`${orders.open}`;

/**
 * Brings the orders' `filled` and `cancelled` into line with the logs, and returns those that changed. One that has
 * ended stays as it was: its nonce may go on to fill other orders.
 */
export function refreshOrders(tx: Database, which: SQL | undefined): Promise<OrderRow[]> {
  const filled = sql`(select coalesce(sum(stake), 0) from fills
    where fills.fill_hash = orders.fill_hash and (orders.expiry = 0 or fills.time <= orders.expiry))`;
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
    .set({ filled, cancelled, version: NEXT_VERSION })
    .where(
      and(which, isNull(orders.endedAt), sql`(${orders.filled}, ${orders.cancelled}) <> (${filled}, ${cancelled})`),
    )
    .returning();
}

/** Marks the orders that have expired by a block, or whose matches are final. */
export async function endOrders(tx: Database, which: SQL | undefined, block: number): Promise<void> {
  // One that was filled or cancelled has no news for its maker.
  const version = sql`case when ${orders.cancelled} or ${orders.amount} - ${orders.filled} < 2
    then ${orders.version} else ${NEXT_VERSION} end`;
  await tx
    .update(orders)
    .set({ endedAt: block, version })
    .where(and(isNull(orders.endedAt), which));
}

/**
 * Names the stored order behind each trade after a block. Logs give only the nonce or group, which many orders can
 * share, so it is the one on that book and side, at that price, that was in date and the first to have room.
 */
export async function nameFilledOrders(tx: Database, afterBlock: number): Promise<void> {
  const price = sql`(case o.direction when 0 then 1e9 - o.taker_price else o.taker_price end)`;
  const offPrice = sql`abs(${price} - e.price)`;
  await tx.execute(sql`update entries e set order_hash = (
    select o.hash from orders o
    where (o.maker, o.fill_hash, o.match_id, o.token) = (e.order_maker, e.fill_hash, e.match_id, e.token)
      and (o.direction = 0) = ((e.side = 'long') <> (e.role = 'taker'))
      and (e.role = 'crossed' or ${offPrice} = 0)
      and (o.expiry = 0 or o.expiry >= e.time)
      and o.amount >= case e.role when 'taker' then e.size - e.amount else e.amount end + (
        select coalesce(sum(f.stake), 0) from fills f
        where f.fill_hash = e.fill_hash and (f.block, f.log_index) < (e.block, e.log_index))
    order by ${offPrice}, o.amount, o.delisted, o.seq desc limit 1)
    where e.block > ${afterBlock} and e.fill_hash is not null`);
  // The logs give a crossed order's price only to within the rounding of its stake.
  await tx.execute(sql`update entries e set price = ${price} from orders o
    where e.block > ${afterBlock} and e.role = 'crossed' and o.hash = e.order_hash`);
}
