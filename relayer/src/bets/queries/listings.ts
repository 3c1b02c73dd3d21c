// The matches that take orders: those that the operator has listed, its events' lines, every market's outcomes,
// and the bets on trusted feeds.
import { and, asc, eq, gt, notExists, type SQL, sql } from "drizzle-orm";
import { buildMatch, type Match } from "../../../../sdk/exchange";
import { toWire } from "../../../../sdk/relayer";
import type { Database } from "../../store/database";
import { eventLines, events, markets, matches, outcomes, pools, results } from "../../store/schema";
import { folded, hasWords } from "../../store/text";
import { findPriceBets } from "./priceBets";

export type OutcomeRow = typeof outcomes.$inferSelect;

export interface Listing {
  /** Set if the match is a market's outcome. */
  outcome?: OutcomeRow;
  /** Set if it is an event's line. */
  eventId?: string;
  isPriceBet?: boolean;
}

export interface MarketFilter {
  openAt?: bigint;
  category?: string;
  search?: string;
  token?: string;
  creator?: string;
}

export async function findListing(db: Database, matchId: bigint): Promise<Listing | undefined> {
  const [outcome] = await db.select().from(outcomes).where(eq(outcomes.matchId, matchId));
  if (outcome) return { outcome };
  const line = await db
    .select()
    .from(eventLines)
    .innerJoin(events, eq(events.eventId, eventLines.eventId))
    .where(eq(eventLines.matchId, matchId));
  if (line.length > 0) return { eventId: line[0].events.eventId };
  if ((await db.$count(matches, eq(matches.matchId, matchId))) > 0) return {};
  return (await findPriceBets(db, [matchId])).length > 0 ? { isPriceBet: true } : undefined;
}

/** Returns whether it is new. */
export async function addMatch(db: Database, match: Match): Promise<boolean> {
  const row = { matchId: match.matchId, terms: toWire(match) };
  return (await db.insert(matches).values(row).onConflictDoNothing().returning()).length > 0;
}

export async function findMatch(db: Database, matchId: bigint): Promise<Match | undefined> {
  return (await selectMatches(db, eq(matches.matchId, matchId), 1))[0]?.match;
}

/** @param page With `openAt`, only those that then have no result and have not passed their deadline. */
export function listMatches(
  db: Database,
  page: { afterSeq: number; openAt?: bigint; limit: number },
): Promise<{ seq: number; match: Match }[]> {
  const { afterSeq, openAt, limit } = page;
  // Not as JSON, which PostgreSQL refuses for a NUL. Any quote mark in the details is escaped, so they cannot match.
  const deadline = sql`substring(${matches.terms} from '[{,]"recoveryDeadline":"([0-9]+)"')::numeric`;
  const undecided = notExists(db.select().from(results).where(eq(results.matchId, matches.matchId)));
  const isOpen = openAt === undefined ? undefined : and(undecided, sql`${deadline} >= ${`${openAt}`}`);
  return selectMatches(db, and(gt(matches.seq, afterSeq), isOpen), limit);
}

export async function listMarketIds(
  db: Database,
  afterId: bigint,
  limit: number,
  filter: MarketFilter,
): Promise<bigint[]> {
  const { openAt, category, search, token, creator } = filter;
  const conditions = [
    openAt === undefined ? undefined : gt(markets.resolutionTime, openAt),
    category === undefined ? undefined : eq(markets.categoryKey, folded(category)),
    token === undefined ? undefined : eq(markets.token, token),
    creator === undefined ? undefined : eq(markets.creator, creator),
    hasWords(markets.search, search),
  ];
  const rows = await db
    .select({ id: markets.marketId })
    .from(markets)
    .where(and(gt(markets.marketId, afterId), ...conditions))
    .orderBy(asc(markets.marketId))
    .limit(limit);
  return rows.map(({ id }) => id);
}

export async function listPoolIds(
  db: Database,
  afterId: bigint,
  limit: number,
  { search, token }: Pick<MarketFilter, "search" | "token">,
): Promise<bigint[]> {
  const conditions = [token === undefined ? undefined : eq(pools.token, token), hasWords(pools.search, search)];
  const rows = await db
    .select({ id: pools.poolId })
    .from(pools)
    .where(and(gt(pools.poolId, afterId), ...conditions))
    .orderBy(asc(pools.poolId))
    .limit(limit);
  return rows.map(({ id }) => id);
}

async function selectMatches(
  db: Database,
  which: SQL | undefined,
  limit: number,
): Promise<{ seq: number; match: Match }[]> {
  const rows = await db.select().from(matches).where(which).orderBy(asc(matches.seq)).limit(limit);
  return rows.map(({ seq, terms }) => ({ seq, match: buildMatch(JSON.parse(terms)) }));
}
