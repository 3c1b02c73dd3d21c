import { and, asc, eq, type SQL, sql } from "drizzle-orm";
import type { Database } from "../store/database";
import { eventChanges, events } from "../store/schema";

export interface EventRow {
  eventId: string;
  seq: number;
  startsAt: bigint;
}

/** A column of an event's latest step, or of the latest that meets a condition. */
const latest = (column: string, condition = "true"): SQL =>
  sql.raw(`(select c.${column} from event_changes c where c.event_id = events.event_id and ${condition}
    order by c.block desc, c.log_index desc limit 1)`);

const STARTS_AT = latest("starts_at", "c.starts_at is not null");

/** Whether the chain has it, as far as that is indexed. */
export async function isIndexed(db: Database, eventId: string): Promise<boolean> {
  return (await db.$count(eventChanges, eq(eventChanges.eventId, eventId))) > 0;
}

export async function isPublished(db: Database, eventId: string): Promise<boolean> {
  return (await db.$count(events, eq(events.eventId, eventId))) > 0;
}

/** Returns whether it is new. */
export async function publishEvent(db: Database, eventId: string): Promise<boolean> {
  return (await db.insert(events).values({ eventId }).onConflictDoNothing().returning()).length > 0;
}

/**
 * Soonest first. One whose listing a reorg has undone is left out.
 * @param page With `openAt`, only those that trade then.
 */
export function listEvents(
  db: Database,
  page: { after?: [startsAt: string, seq: string]; openAt?: bigint; limit: number },
): Promise<EventRow[]> {
  const { after = ["0", "0"], openAt, limit } = page;
  const isOpen = openAt === undefined ? undefined : sql`${latest("starts_at")} > ${`${openAt}`}`;
  return db
    .select({ eventId: events.eventId, seq: events.seq, startsAt: sql`${STARTS_AT}`.mapWith(BigInt) })
    .from(events)
    .where(and(sql`(${STARTS_AT}, ${events.seq}) > (${after[0]}, ${after[1]})`, isOpen))
    .orderBy(STARTS_AT, asc(events.seq))
    .limit(limit);
}

/** The published events whose window is over, or whose deadline has passed with no score. */
export async function dueEvents(db: Database, now: bigint): Promise<string[]> {
  const rows = await db
    .select()
    .from(events)
    .where(sql`${latest("due_at")} <= ${`${now}`}`);
  return rows.map(({ eventId }) => eventId);
}
