// Writing what the logs say, and taking it back.
import { and, desc, eq, gt, lt, sql } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import { chunks } from "../../../sdk/core";
import type { Database } from "./database";
import { refreshEvents } from "./eventState";
import { among } from "./lists";
import { exclusively } from "./locks";
import { endOrders, IS_OPEN, nameFilledOrders, refreshOrders } from "./orderState";
import {
  cancellations,
  chain,
  checkpoints,
  crossChainEndings,
  crossChainTrades,
  entries,
  eventChanges,
  eventLines,
  events,
  fills,
  indexedContracts,
  NEXT_VERSION,
  optionChanges,
  orders,
  markets,
  marketSteps,
  outcomes,
  participations,
  pools,
  positions,
  priceBets,
  refundables,
  rereads,
  reschedules,
  results,
  swapEvents,
} from "./schema";

const HISTORY = {
  cancellations,
  crossChainEndings,
  crossChainTrades,
  entries,
  eventChanges,
  eventLines,
  fills,
  markets,
  marketSteps,
  optionChanges,
  outcomes,
  participations,
  pools,
  positions,
  priceBets,
  refundables,
  reschedules,
  results,
  swapEvents,
};

export type Rows = { [Name in keyof typeof HISTORY]: (typeof HISTORY)[Name]["$inferInsert"][] };
export type Checkpoint = Pick<typeof checkpoints.$inferSelect, "block" | "hash">;
export type DatedCheckpoint = Checkpoint & { timestamp: number };

/** A reorg that passes all of them makes the indexer start again. */
const KEPT_CHECKPOINTS = 1_024;
/** Within PostgreSQL's limit on a statement's parameters. */
const ROWS_AT_ONCE = 1_000;

export function noRows(): Rows {
  return Object.fromEntries(Object.keys(HISTORY).map((name) => [name, []])) as unknown as Rows;
}

/** Highest first. */
export function listCheckpoints(db: Database, limit = KEPT_CHECKPOINTS): Promise<Checkpoint[]> {
  return db.select().from(checkpoints).orderBy(desc(checkpoints.block)).limit(limit);
}

/**
 * Adds a range that follows `tip`. It does nothing, and returns false, if another instance has moved the tip.
 * @param contracts Those whose logs were read.
 * @param reread Given if the range's logs are to be read again.
 */
export function appendRange(
  db: Database,
  tip: Checkpoint | undefined,
  end: DatedCheckpoint,
  rows: Rows,
  contracts: string[],
  reread?: { fromBlock: number; logCount: number },
): Promise<boolean> {
  return fromTip(db, tip, async (tx) => {
    const indexed = await listIndexed(tx);
    if (`${indexed.sort()}` !== `${[...contracts].sort()}`)
      throw new Error("Another instance has started with other contracts. Restart this one with the same deployment.");

    for (const name of Object.keys(HISTORY) as (keyof Rows)[]) {
      for (const batch of chunks<object>(rows[name], ROWS_AT_ONCE))
        await tx.insert(HISTORY[name] as PgTable).values(batch);
    }
    await refreshAfter(tx, rows);
    if (rows.fills.length > 0) await nameFilledOrders(tx, tip?.block ?? -1);
    const changed = [...rows.eventChanges, ...rows.eventLines].map(({ eventId }) => eventId);
    if (changed.length > 0) await refreshEvents(tx, among(events.eventId, changed));

    const finalized = rows.results.filter(({ finalPrice }) => finalPrice !== undefined).map(({ matchId }) => matchId);
    await endOrders(tx, sql`${orders.expiry} > 0 and ${orders.expiry} < ${end.timestamp}`, end.block);
    if (finalized.length > 0) await endOrders(tx, and(IS_OPEN, among(orders.matchId, finalized)), end.block);

    await tx.insert(checkpoints).values(end);
    const oldest = sql`(select block from checkpoints order by block desc offset ${KEPT_CHECKPOINTS - 1} limit 1)`;
    if (reread) await tx.insert(rereads).values({ block: end.block, ...reread });
    // A repair goes back to the checkpoint before its range.
    const needed = sql`coalesce((select from_block - 1 from rereads order by block limit 1), ${end.block})`;
    await tx.delete(checkpoints).where(and(lt(checkpoints.block, oldest), lt(checkpoints.block, needed)));
  });
}

/** Forgets all that came after `block`. With -1, that is everything that logs can rebuild. */
export function rewind(db: Database, tip: Checkpoint | undefined, block: number): Promise<boolean> {
  return fromTip(db, tip, (tx) => forgetAfter(tx, block));
}

export async function listIndexed(db: Database): Promise<string[]> {
  return (await db.select().from(indexedContracts)).map(({ address }) => address);
}

/** Only under the exclusive lock. */
export async function forgetAfter(tx: Database, block: number): Promise<void> {
  const undone = {
    fills: await tx.select().from(fills).where(gt(fills.block, block)),
    cancellations: await tx
      .selectDistinct({ maker: cancellations.maker })
      .from(cancellations)
      .where(gt(cancellations.block, block)),
    reschedules: await tx.select().from(reschedules).where(gt(reschedules.block, block)),
  };
  for (const table of [...Object.values(HISTORY), checkpoints, rereads])
    await tx.delete(table).where(gt(table.block, block));
  await tx.update(chain).set({ rewinds: sql`${chain.rewinds} + 1` });

  await tx.update(orders).set({ endedAt: null, version: NEXT_VERSION }).where(gt(orders.endedAt, block));
  await refreshAfter(tx, undone);
  await refreshEvents(tx, gt(events.changedAt, block));
}

function fromTip(db: Database, tip: Checkpoint | undefined, work: (tx: Database) => Promise<void>): Promise<boolean> {
  return exclusively(db, async (tx) => {
    const [present] = await listCheckpoints(tx, 1);
    if (present?.hash !== tip?.hash) return false;
    await work(tx);
    return true;
  });
}

async function refreshAfter(
  tx: Database,
  changes: {
    fills: { maker: string; fillHash: bigint }[];
    cancellations: { maker: string }[];
    reschedules: { matchId: bigint }[];
  },
): Promise<void> {
  const moved = changes.reschedules.map(({ matchId }) => matchId);
  if (moved.length > 0) await refreshOrders(tx, among(orders.matchId, moved));
  for (const maker of new Set(changes.cancellations.map((row) => row.maker)))
    await refreshOrders(tx, eq(orders.maker, maker));
  for (const batch of chunks(changes.fills, ROWS_AT_ONCE)) {
    const pairs = batch.map(({ maker, fillHash }) => sql`(${maker}, ${fillHash.toString()}::numeric)`);
    await refreshOrders(tx, sql`(${orders.maker}, ${orders.fillHash}) in (values ${sql.join(pairs, sql`, `)})`);
  }
}

export async function countRewinds(db: Database): Promise<number> {
  return (await db.select().from(chain))[0].rewinds;
}

/** Whether a block that was indexed is still on the indexed chain. */
export async function isCheckpoint(db: Database, { block, hash }: Checkpoint): Promise<boolean> {
  return (await db.$count(checkpoints, and(eq(checkpoints.block, block), eq(checkpoints.hash, hash)))) > 0;
}
