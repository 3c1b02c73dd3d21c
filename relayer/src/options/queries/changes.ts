// Reading option positions and trades from the indexed logs.
import { and, asc, desc, eq, max, ne, or, type SQL, sql } from "drizzle-orm";
import type { Instrument } from "../../../../sdk/options";
import type { Database } from "../../store/database";
import { countRewinds } from "../../store/history";
import { optionChanges as changes } from "../../store/schema";

export type Change = typeof changes.$inferSelect;

export interface Slice {
  offset: number;
  limit: number;
  order: "oldest" | "newest";
}

const INSTRUMENT = [changes.expiry, changes.marketId, changes.strike, changes.isCall];
const NEWEST_FIRST = [desc(changes.block), desc(changes.logIndex)];

export async function lastChange(db: Database, account: string, instrument: Instrument): Promise<Change | undefined> {
  const which = and(eq(changes.account, account), isOf(instrument));
  return (
    await db
      .select()
      .from(changes)
      .where(which)
      .orderBy(...NEWEST_FIRST)
      .limit(1)
  )[0];
}

/** The last change of each position that the chain still holds, expired or not. By default everybody's. */
export function heldPositions(db: Database, account?: string): Promise<Change[]> {
  const latest = latestChanges(db, account === undefined ? undefined : eq(changes.account, account)).as("latest");
  return db
    .select()
    .from(latest)
    .where(ne(latest.position, 0n))
    .orderBy(latest.expiry, latest.marketId, latest.strike, latest.isCall);
}

/** The account's settlements by expiry, and among them the last changes of the positions that are `due` for one. */
export function settledPositions(db: Database, account: string, due: Instrument[], slice: Slice): Promise<Change[]> {
  const which = and(eq(changes.account, account), or(eq(changes.role, "settled"), ...due.map(isOf)));
  return latestChanges(db, which, slice.order).offset(slice.offset).limit(slice.limit);
}

/** @param before A block and a log's index in it. */
export function tradesOf(db: Database, account: string, slice: Slice, before?: number[]): Promise<Change[]> {
  const earlier = before && sql`(${changes.block}, ${changes.logIndex}) < (${before[0]}, ${before[1]})`;
  return db
    .select()
    .from(changes)
    .where(and(eq(changes.account, account), ne(changes.role, "settled"), earlier))
    .orderBy(...(slice.order === "newest" ? NEWEST_FIRST : [changes.block, changes.logIndex]))
    .offset(slice.offset)
    .limit(slice.limit);
}

/** The latest expiry that has been traded in each market. */
export function lastExpiries(db: Database): Promise<{ marketId: bigint; expiry: bigint }[]> {
  const expiry = sql`max(${changes.expiry})`.mapWith(BigInt);
  return db.select({ marketId: changes.marketId, expiry }).from(changes).groupBy(changes.marketId);
}

/** While both stay the same, so do the changes. */
export async function versionOfChanges(db: Database): Promise<{ rewinds: number; block: number | null }> {
  const [{ block }] = await db.select({ block: max(changes.block) }).from(changes);
  return { rewinds: await countRewinds(db), block };
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Drizzle's type of a query has no name.
function latestChanges(db: Database, which: SQL | undefined, order: Slice["order"] = "oldest") {
  const sorted = INSTRUMENT.map((column) => (order === "newest" ? desc(column) : asc(column)));
  return db
    .selectDistinctOn([changes.account, ...INSTRUMENT])
    .from(changes)
    .where(which)
    .orderBy(changes.account, ...sorted, ...NEWEST_FIRST);
}

function isOf({ marketId, expiry, strike, isCall }: Instrument): SQL | undefined {
  const day = [eq(changes.expiry, expiry), eq(changes.marketId, marketId)];
  return and(...day, eq(changes.strike, strike), eq(changes.isCall, isCall));
}
