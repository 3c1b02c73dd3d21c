// Reading accounts' history.
import { and, asc, desc, eq, gt, gte, lt, lte, type SQL, sql } from "drizzle-orm";
import type { Database } from "../../store/database";
import { among } from "../../store/lists";
import { entries } from "../../store/schema";

export type EntryRow = typeof entries.$inferSelect;

/** A block and a log's index in it. */
export type LogPlace = [block: number, logIndex: number];

export interface EntryFilter {
  before?: LogPlace;
  matchId?: bigint;
  token?: string;
  from?: bigint;
  to?: bigint;
  limit: number;
}

/** The sums of one holding's entries. A market's payout has no match, and a pool's no outcome. */
export interface Totals extends Pick<EntryRow, "matchId" | "marketId" | "poolId" | "outcome" | "token"> {
  cost: bigint;
  paid: bigint;
  /** What its trades add up to, negative if short. */
  size: bigint;
  /** What sales of shares have not been paid yet. */
  deferred: bigint;
}

export const placeOf = ({ block, logIndex }: Pick<EntryRow, "block" | "logIndex">): string => `${block}-${logIndex}`;

/** Newest first. */
export function listEntries(db: Database, which: SQL | undefined, filter: EntryFilter): Promise<EntryRow[]> {
  const { before, matchId, token, from, to, limit } = filter;
  const conditions = [
    before && sql`(${entries.block}, ${entries.logIndex}) < (${before[0]}, ${before[1]})`,
    matchId === undefined ? undefined : eq(entries.matchId, matchId),
    token === undefined ? undefined : eq(entries.token, token),
    from === undefined ? undefined : gte(entries.time, from),
    to === undefined ? undefined : lt(entries.time, to),
  ];
  return db
    .select()
    .from(entries)
    .where(and(which, ...conditions))
    .orderBy(desc(entries.block), desc(entries.logIndex))
    .limit(limit);
}

/** @param onlyTrades Those on the book and the AMM. */
export function historyOf(
  db: Database,
  account: string,
  onlyTrades: boolean,
  filter: EntryFilter,
): Promise<EntryRow[]> {
  const isTrade = sql`${entries.kind} = 'trade' and ${entries.venue} <> 'pool'`;
  return listEntries(db, and(eq(entries.account, account), onlyTrades ? isTrade : undefined), filter);
}

/** Everyone's, or one account's, after one block and up to another. Oldest first. */
export function entriesBetween(
  db: Database,
  afterBlock: number,
  lastBlock: number,
  own?: { account: string; limit: number },
): Promise<EntryRow[]> {
  const query = db
    .select()
    .from(entries)
    .where(and(gt(entries.block, afterBlock), lte(entries.block, lastBlock), own && eq(entries.account, own.account)))
    .orderBy(asc(entries.block), asc(entries.logIndex));
  return own ? query.limit(own.limit) : query;
}

/** @param ids Matches on the book, markets on the AMM, or pools. */
export function totalsOf(db: Database, account: string, venue: EntryRow["venue"], ids: bigint[]): Promise<Totals[]> {
  const { matchId, marketId, poolId, token, kind, side, cash } = entries;
  const outcome = venue === "pool" ? entries.outcome : sql<null>`null::smallint`;
  const sum = (value: SQL, condition: SQL): SQL<bigint> =>
    sql`coalesce(sum(${value}) filter (where ${condition}), 0)`.mapWith(BigInt);
  return db
    .select({
      ...{ matchId, marketId, poolId, outcome, token },
      cost: sum(sql`-${cash}`, sql`${kind} <> 'payout'`),
      paid: sum(sql`${cash}`, sql`${kind} = 'payout'`),
      size: sum(sql`case ${side} when 'long' then ${entries.size} else -${entries.size} end`, sql`true`),
      deferred: sum(sql`${entries.amount} - ${cash}`, sql`${entries.venue} = 'amm' and ${side} = 'short'`),
    })
    .from(entries)
    .where(
      and(
        eq(entries.account, account),
        eq(entries.venue, venue),
        sql`${kind} <> 'gift'`,
        among({ book: matchId, amm: marketId, pool: poolId }[venue], ids),
      ),
    )
    .groupBy(matchId, marketId, poolId, token, ...(venue === "pool" ? [entries.outcome] : []));
}

/** The pools that an account has joined, oldest first. */
export async function poolsJoinedBy(db: Database, account: string, afterId: bigint, limit: number): Promise<bigint[]> {
  const rows = await db
    .selectDistinct({ poolId: entries.poolId })
    .from(entries)
    .where(and(eq(entries.account, account), gt(entries.poolId, afterId)))
    .orderBy(asc(entries.poolId))
    .limit(limit);
  return rows.map(({ poolId }) => poolId as bigint);
}
