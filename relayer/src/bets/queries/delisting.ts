// Taking orders off the book: on request, and when a maker's heartbeat stops.
import { and, eq, isNull, lt, lte, not, or, type SQL, sql } from "drizzle-orm";
import type { Delisting } from "../../../../sdk/relayer";
import type { Database } from "../../store/database";
import { among } from "../../store/lists";
import { forMakers } from "../../store/locks";
import { IS_OPEN, type OrderRow } from "../../store/orderState";
import { delistings, eventLines, heartbeats, NEXT_VERSION, orders } from "../../store/schema";

const IS_OVERDUE = sql`${heartbeats.lapsesAt} < now()`;
/** Well past any difference between instances' clocks. */
const KEPT_SECONDS = 600;

/** Undefined if it was delisted already. */
export async function delistOrder(db: Database, { hash, maker }: OrderRow): Promise<OrderRow | undefined> {
  return (await forMakers(db, [maker], (tx) => delist(tx, and(eq(orders.hash, hash), not(orders.delisted)))))[0];
}

/**
 * Under its maker's lock, delists the open orders that a message names, and gives their hashes.
 * @param digest The message's, if it is signed.
 * @param spared Orders that stay whatever it names.
 */
export async function applyDelisting(
  tx: Database,
  message: Delisting,
  digest: string | undefined,
  spared: string[] = [],
): Promise<string[]> {
  const { maker, all, orderHashes, eventIds, matchIds, deadline } = message;
  const lines = tx.select({ matchId: eventLines.matchId }).from(eventLines).where(among(eventLines.eventId, eventIds));
  const named = or(
    among(orders.hash, orderHashes),
    among(orders.matchId, matchIds),
    sql`${orders.matchId} in ${lines}`,
  );
  const conditions = [IS_OPEN, eq(orders.maker, maker), all ? undefined : named, not(among(orders.hash, spared))];

  if (digest) {
    const upToSeq = sql`(select coalesce(max(seq), 0) from orders where maker = ${maker})`;
    await tx.insert(delistings).values({ digest, upToSeq, deadline }).onConflictDoNothing();
    conditions.push(lte(orders.seq, sql`(select up_to_seq from delistings where digest = ${digest})`));
  }
  return (await delist(tx, and(...conditions))).map(({ hash }) => hash);
}

/** A beat that is no later than the last changes nothing, so nobody can keep a maker alive by sending one again. */
export function recordHeartbeat(db: Database, maker: string, sentAt: bigint, timeoutSeconds: number): Promise<void> {
  const set = { sentAt, lapsesAt: timeoutSeconds === 0 ? null : sql`now() + ${timeoutSeconds} * interval '1 second'` };
  return forMakers(db, [maker], async (tx) => {
    await lapse(tx, maker);
    await tx
      .insert(heartbeats)
      .values({ maker, ...set })
      .onConflictDoUpdate({ target: heartbeats.maker, set, setWhere: lt(heartbeats.sentAt, sentAt) });
  });
}

/** Delists every order of each maker whose heartbeat is overdue. */
export async function enforceHeartbeats(db: Database): Promise<void> {
  for (const { maker } of await db.select().from(heartbeats).where(IS_OVERDUE))
    await forMakers(db, [maker], (tx) => lapse(tx, maker));
}

/** Forgets the messages that are too old to be accepted again. */
export async function sweepMessages(db: Database): Promise<void> {
  const longAgo = BigInt(Math.floor(Date.now() / 1000) - KEPT_SECONDS);
  await db.delete(delistings).where(lt(delistings.deadline, longAgo));
  await db.delete(heartbeats).where(and(isNull(heartbeats.lapsesAt), lt(heartbeats.sentAt, longAgo * 1000n)));
}

async function lapse(tx: Database, maker: string): Promise<void> {
  const isSilent = and(IS_OVERDUE, eq(heartbeats.maker, maker));
  const lapsed = await tx.update(heartbeats).set({ lapsesAt: null }).where(isSilent).returning();
  if (lapsed.length > 0) await delist(tx, and(IS_OPEN, eq(orders.maker, maker)));
}

function delist(tx: Database, which: SQL | undefined): Promise<OrderRow[]> {
  return tx.update(orders).set({ delisted: true, version: NEXT_VERSION }).where(which).returning();
}
