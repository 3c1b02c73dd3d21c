import { and, asc, count, eq, gt, gte, isNotNull, lt, lte, type SQL, sql } from "drizzle-orm";
import type { League } from "../../../sdk/relayer";
import type { EventStatus, EventTerms } from "../../../sdk/sports";
import type { Database } from "../store/database";
import { exclusively } from "../store/locks";
import { refreshEvents } from "../store/eventState";
import { eventChanges, events } from "../store/schema";
import { folded, hasWords, storable } from "../store/text";

export type EventRow = Pick<typeof events.$inferSelect, "eventId" | "seq" | "startsAt" | "changedAt" | "version">;

export interface EventFilter {
  status?: EventStatus;
  sport?: string;
  league?: string;
  search?: string;
  from?: bigint;
  to?: bigint;
}

const { eventId: ID, seq, state, startsAt, dueAt, changedAt, version } = events;
const ROW = { eventId: ID, seq, startsAt, changedAt, version };

/** Whether the chain has it, as far as that is indexed. */
export async function isIndexed(db: Database, eventId: string): Promise<boolean> {
  return (await db.$count(eventChanges, eq(eventChanges.eventId, eventId))) > 0;
}

/** Undefined unless it is published, and on chain. */
export async function findEvent(db: Database, eventId: string): Promise<EventRow | undefined> {
  return (
    await db
      .select(ROW)
      .from(events)
      .where(and(eq(ID, eventId), isNotNull(state)))
  )[0];
}

/** Returns whether it is new. */
export function publishEvent(
  db: Database,
  eventId: string,
  { sport, league, home, away }: EventTerms,
): Promise<boolean> {
  const row = {
    ...{ eventId, title: storable(`${home} v ${away}`), sport: storable(sport), league: storable(league) },
    ...{
      sportKey: folded(sport),
      leagueKey: folded(league),
      search: folded([home, "vs.", away, league, sport].join(" ")),
    },
  };
  return exclusively(db, async (tx) => {
    const isNew = (await tx.insert(events).values(row).onConflictDoNothing().returning()).length > 0;
    if (isNew) await refreshEvents(tx, eq(ID, eventId));
    return isNew;
  });
}

/** Soonest first. One whose listing a reorg has undone is left out. */
export function listEvents(
  db: Database,
  now: bigint,
  { status, sport, league, search, from, to }: EventFilter,
  page: { after?: [startsAt: string, seq: string]; limit: number },
): Promise<EventRow[]> {
  const { after = ["0", "0"], limit } = page;
  const conditions = [
    sql`(${startsAt}, ${seq}) > (${after[0]}, ${after[1]})`,
    status && hasStatus(status, now),
    sport === undefined ? undefined : eq(events.sportKey, folded(sport)),
    league === undefined ? undefined : eq(events.leagueKey, folded(league)),
    from === undefined ? undefined : gte(startsAt, from),
    to === undefined ? undefined : lt(startsAt, to),
    hasWords(events.search, search),
  ];
  return db
    .select(ROW)
    .from(events)
    .where(and(...conditions))
    .orderBy(asc(startsAt), asc(seq))
    .limit(limit);
}

/** Those with open events, by sport and name. */
export function listLeagues(db: Database, now: bigint): Promise<League[]> {
  return db
    .select({ sport: sql<string>`min(${events.sport})`, league: sql<string>`min(${events.league})`, events: count() })
    .from(events)
    .where(hasStatus("open", now))
    .groupBy(events.sportKey, events.leagueKey)
    .orderBy(asc(events.sportKey), asc(events.leagueKey));
}

/** The published events whose window is over, or whose deadline has passed with no score. */
export async function dueEvents(db: Database, now: bigint): Promise<string[]> {
  return (await db.select(ROW).from(events).where(lte(dueAt, now))).map(({ eventId }) => eventId);
}

/** The twin of the SDK's `asOf`. */
function hasStatus(status: EventStatus, now: bigint): SQL | undefined {
  if (status === "open") return and(eq(state, "open"), gt(startsAt, now));
  if (status === "started") return and(eq(state, "open"), lte(startsAt, now), gt(dueAt, now));
  if (status === "suspended") return and(eq(state, "suspended"), gt(dueAt, now));
  if (status === "abandoned") return and(sql`${state} in ('open', 'suspended')`, lte(dueAt, now));
  return eq(state, status);
}
