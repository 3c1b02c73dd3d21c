// The matches that take orders: those that the operator has listed, its events' lines, and every market's outcomes.
import { asc, eq, gt } from "drizzle-orm";
import { buildMatch, type Match } from "../../../../sdk/exchange";
import { toWire } from "../../../../sdk/relayer";
import type { Database } from "../../store/database";
import { eventLines, events, matches, outcomes } from "../../store/schema";

export type OutcomeRow = typeof outcomes.$inferSelect;

export interface Listing {
  /** Set if the match is a market's outcome. */
  outcome?: OutcomeRow;
}

export async function findListing(db: Database, matchId: bigint): Promise<Listing | undefined> {
  const [outcome] = await db.select().from(outcomes).where(eq(outcomes.matchId, matchId));
  if (outcome) return { outcome };
  const line = await db
    .select()
    .from(eventLines)
    .innerJoin(events, eq(events.eventId, eventLines.eventId))
    .where(eq(eventLines.matchId, matchId));
  if (line.length > 0) return {};
  return (await db.$count(matches, eq(matches.matchId, matchId))) === 0 ? undefined : {};
}

/** Returns whether it is new. */
export async function addMatch(db: Database, match: Match): Promise<boolean> {
  const row = { matchId: match.matchId, terms: toWire(match) };
  return (await db.insert(matches).values(row).onConflictDoNothing().returning()).length > 0;
}

export async function listMatches(
  db: Database,
  afterSeq: number,
  limit: number,
): Promise<{ seq: number; match: Match }[]> {
  const rows = await db.select().from(matches).where(gt(matches.seq, afterSeq)).orderBy(asc(matches.seq)).limit(limit);
  return rows.map(({ seq, terms }) => ({ seq, match: buildMatch(JSON.parse(terms)) }));
}

export async function listMarketIds(db: Database, afterId: bigint, limit: number): Promise<bigint[]> {
  const { marketId } = outcomes;
  const rows = await db
    .selectDistinct({ marketId })
    .from(outcomes)
    .where(gt(marketId, afterId))
    .orderBy(asc(marketId))
    .limit(limit);
  return rows.map((row) => row.marketId);
}
