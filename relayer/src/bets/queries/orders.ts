import { and, asc, type Column, eq, getTableColumns, gt, notInArray, type SQL, sql } from "drizzle-orm";
import { ZeroAddress } from "ethers";
import { Direction, MAX_PRICE } from "../../../../sdk/core";
import type { SignedOrder } from "../../../../sdk/exchange";
import { toWire } from "../../../../sdk/relayer";
import { type Database, exclusively } from "../../store/database";
import { IS_OPEN, type OrderRow, refreshOrders } from "../../store/orderState";
import { makers, orders } from "../../store/schema";

export type { OrderRow };
export type NewOrderRow = Omit<OrderRow, "seq" | "delisted" | "filled" | "cancelled" | "endedAt" | "open">;

/** What became of an order that was offered to the store. */
export type Admission = { row: OrderRow; created: boolean } | "cancelled" | "filled" | "too many";

export interface Side {
  matchId: bigint;
  token: string;
  direction: Direction;
}

export function signedOrderOf(row: OrderRow): SignedOrder {
  const { maker, token, matchId, amount, direction, expiry, timestamp, orderGroup, nonce, signature } = row;
  const price = direction === Direction.Long ? MAX_PRICE - BigInt(row.takerPrice) : BigInt(row.takerPrice);
  return {
    ...{ maker, taker: ZeroAddress, token, matchId, amount, price, direction, expiry, timestamp, orderGroup, nonce },
    ...{ isNFT: false, nftAddress: ZeroAddress, nftId: 0n, signature },
  };
}

/** Stores orders in one transaction, and says what became of each. One that is there already stays as it is. */
export function admitOrders(db: Database, offered: NewOrderRow[], maxOpen: number): Promise<Admission[]> {
  return exclusively(db, async (tx) => {
    const byHash = among(
      orders.hash,
      offered.map(({ hash }) => hash),
    );
    const outcomes = new Map<string, Admission>();
    for (const row of await tx.select().from(orders).where(byHash)) outcomes.set(row.hash, { row, created: false });

    const open = await countOpen(tx, offered, maxOpen);
    const fresh: NewOrderRow[] = [];
    for (const order of offered) {
      if (outcomes.has(order.hash)) continue;
      const held = open.get(order.maker) ?? 0;
      if (held >= maxOpen) {
        outcomes.set(order.hash, "too many");
        continue;
      }
      open.set(order.maker, held + 1);
      outcomes.set(order.hash, { row: { ...order, ...UNTOUCHED }, created: true });
      fresh.push(order);
    }
    await saveCounts(tx, open);
    for (const row of await insertOpen(tx, fresh))
      outcomes.set(row.hash, row.open ? { row, created: true } : row.cancelled ? "cancelled" : "filled");
    return offered.map(({ hash }) => {
      const admission = outcomes.get(hash) as Admission;
      // Of copies that arrive together, only the first is new.
      if (typeof admission === "object") outcomes.set(hash, { ...admission, created: false });
      return admission;
    });
  });
}

export async function findOrder(db: Database, hash: string): Promise<OrderRow | undefined> {
  return (await db.select().from(orders).where(eq(orders.hash, hash)))[0];
}

export async function delistOrder(db: Database, hash: string): Promise<OrderRow> {
  return (await db.update(orders).set({ delisted: true }).where(eq(orders.hash, hash)).returning())[0];
}

/** A side's open orders in price-time order, from after the last of an earlier page. */
export function pageOfSide(
  db: Database,
  { matchId, token, direction }: Side,
  page: { after?: OrderRow; withoutMakers: string[]; withoutBudgets: bigint[]; size: number },
): Promise<OrderRow[]> {
  const { after, withoutMakers, withoutBudgets, size } = page;
  const side = and(IS_OPEN, eq(orders.matchId, matchId), eq(orders.token, token), eq(orders.direction, direction));
  const later = after && sql`(${orders.takerPrice}, ${orders.seq}) > (${after.takerPrice}, ${after.seq})`;
  return db
    .select()
    .from(orders)
    .where(and(side, later, notInArray(orders.maker, withoutMakers), notInArray(orders.fillHash, withoutBudgets)))
    .orderBy(asc(orders.takerPrice), asc(orders.seq))
    .limit(size);
}

export function openOrdersOf(db: Database, maker: string, afterSeq: number, limit: number): Promise<OrderRow[]> {
  const where = and(IS_OPEN, eq(orders.maker, maker), gt(orders.seq, afterSeq));
  return db.select().from(orders).where(where).orderBy(asc(orders.seq)).limit(limit);
}

/** The books whose best prices cross, funded or not. */
export function crossedBooks(db: Database): Promise<{ matchId: bigint; token: string }[]> {
  const best = (direction: Direction): SQL =>
    sql`min(${orders.takerPrice}) filter (where ${orders.direction} = ${direction})`;
  return db
    .select({ matchId: orders.matchId, token: orders.token })
    .from(orders)
    .where(IS_OPEN)
    .groupBy(orders.matchId, orders.token)
    .having(sql`${best(Direction.Long)} + ${best(Direction.Short)} <= ${Number(MAX_PRICE)}`);
}

const UNTOUCHED = { seq: 0, delisted: false, filled: 0n, cancelled: false, endedAt: null, open: true };

/** Each maker's open orders: exactly, if these could take it past the limit, and otherwise at most. */
async function countOpen(tx: Database, offered: NewOrderRow[], maxOpen: number): Promise<Map<string, number>> {
  const adding = new Map<string, number>();
  for (const { maker } of offered) adding.set(maker, (adding.get(maker) ?? 0) + 1);
  const bounds = await tx
    .select()
    .from(makers)
    .where(among(makers.maker, [...adding.keys()]));
  const counts = new Map(bounds.map(({ maker, openAtMost }) => [maker, openAtMost]));

  for (const [maker, bound] of counts) {
    if (bound + (adding.get(maker) ?? 0) > maxOpen)
      counts.set(maker, await tx.$count(orders, and(IS_OPEN, eq(orders.maker, maker))));
  }
  return counts;
}

async function saveCounts(tx: Database, counts: Map<string, number>): Promise<void> {
  await tx.execute(sql`insert into makers select key, value::int from json_each_text(${toWire(Object.fromEntries(counts))}::text::json)
    on conflict (maker) do update set open_at_most = excluded.open_at_most`);
}

function among(column: Column, values: string[]): SQL {
  return sql`${column} = any(string_to_array(${values.join()}, ','))`;
}

/** Keeps only those that the logs leave open. Returns every order that the logs have something to say of. */
async function insertOpen(tx: Database, fresh: NewOrderRow[]): Promise<OrderRow[]> {
  if (fresh.length === 0) return [];
  // One JSON parameter takes a fraction of the time of a parameter for each value.
  const columns = Object.entries(getTableColumns(orders)).filter(([key]) => key in fresh[0]);
  const names = sql.raw(columns.map(([, column]) => `"${column.name}"`).join());
  const shape = sql.raw(columns.map(([key, column]) => `"${key}" ${column.getSQLType()}`).join());
  await tx.execute(
    sql`insert into orders (${names}) select * from json_to_recordset(${toWire(fresh)}::text::json) as fresh(${shape})`,
  );

  const touched = await refreshOrders(
    tx,
    among(
      orders.hash,
      fresh.map(({ hash }) => hash),
    ),
  );
  const closed = touched.filter(({ open }) => !open).map(({ hash }) => hash);
  if (closed.length > 0) await tx.delete(orders).where(among(orders.hash, closed));
  return touched;
}
