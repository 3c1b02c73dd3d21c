// Deleting the orders that can never fill again. Accounts' history comes from logs, and stays.
import { and, inArray, isNotNull, isNull, lt, not, type SQL, sql } from "drizzle-orm";
import type { Database } from "../../store/database";
import { orders } from "../../store/schema";

/** One that is only delisted is not among them: once forgotten, anyone could post it again. */
const IS_DEAD = sql`(${orders.cancelled} or ${orders.endedAt} is not null or ${orders.amount} - ${orders.filled} < 2
  or (${orders.delisted} and exists (
    select from results r where r.match_id = ${orders.matchId} and r.final_price is not null)))`;
const AT_ONCE = 5_000;

/** Notes the time of each order that has died since the last call, and deletes those that died before `before`. */
export async function pruneOrders(db: Database, now: bigint, before: bigint): Promise<void> {
  const mark = (deadSince: bigint | null) => (some: SQL) =>
    db.update(orders).set({ deadSince }).where(some).returning({ hash: orders.hash });
  await inBatches(db, and(IS_DEAD, isNull(orders.deadSince)), mark(now));
  // A reorg can bring one back.
  await inBatches(db, and(not(IS_DEAD), isNotNull(orders.deadSince)), mark(null));
  await inBatches(db, and(IS_DEAD, lt(orders.deadSince, before)), (some) =>
    db.delete(orders).where(some).returning({ hash: orders.hash }),
  );
}

/** It passes over the rows that a writer has, so it needs no lock of theirs, and waits for none. */
async function inBatches(
  db: Database,
  which: SQL | undefined,
  change: (some: SQL) => Promise<unknown[]>,
): Promise<void> {
  const some = db.select({ hash: orders.hash }).from(orders).where(which).limit(AT_ONCE);
  const batch = inArray(orders.hash, some.for("update", { skipLocked: true }));
  for (let count = AT_ONCE; count === AT_ONCE;) count = (await change(batch)).length;
}
