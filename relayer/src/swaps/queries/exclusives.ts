import { and, eq, gte, lt, sql } from "drizzle-orm";
import type { Database } from "../../store/database";
import { exclusives, swapOrders } from "../../store/schema";

export async function saveExclusive(db: Database, row: typeof exclusives.$inferInsert): Promise<void> {
  await db.insert(exclusives).values(row);
}

export async function forgetExclusives(db: Database, endedBefore: bigint): Promise<void> {
  await db.delete(exclusives).where(lt(exclusives.until, endedBefore));
}

/**
 * For each resolver, the orders that were posted in its exclusive period, and those that it filled in time and as
 * promised. An unfilled one counts once the indexed chain has passed its period, unless its maker cancelled it by then.
 */
export function serviceRecords(
  db: Database,
  since: bigint,
  indexedTime: bigint,
): Promise<{ resolver: string; orders: number; executed: number }[]> {
  const inTime = sql`from swap_events e where e.order_id = exclusives.order_id and e.time < exclusives.until`;
  const executed = sql`(select coalesce(sum(e.sold), 0) ${inTime} and e.taker = exclusives.address) >= exclusives.amount`;
  const missed = sql`exclusives.until <= ${indexedTime} and not exists (select 1 ${inTime} and e.sold is null)`;
  return db
    .select({
      resolver: exclusives.resolver,
      orders: sql`count(*) filter (where ${executed} or ${missed})`.mapWith(Number),
      executed: sql`count(*) filter (where ${executed})`.mapWith(Number),
    })
    .from(exclusives)
    .innerJoin(swapOrders, eq(swapOrders.id, exclusives.orderId))
    .where(and(gte(exclusives.until, since), lt(swapOrders.postedAt, exclusives.until)))
    .groupBy(exclusives.resolver);
}
