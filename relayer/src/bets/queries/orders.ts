import { and, asc, desc, eq, getTableColumns, gt, isNull, lte, ne, not, notInArray, type SQL, sql } from "drizzle-orm";
import { ZeroAddress } from "ethers";
import { Direction, MAX_PRICE } from "../../../../sdk/core";
import type { SignedOrder } from "../../../../sdk/exchange";
import { type OrderFilter, toWire } from "../../../../sdk/relayer";
import type { Database } from "../../store/database";
import { among } from "../../store/lists";
import { IS_OPEN, type OrderRow, refreshOrders } from "../../store/orderState";
import { fills, makers, orders } from "../../store/schema";

export type { OrderRow };
export type NewOrderRow = Omit<
  OrderRow,
  "seq" | "version" | "delisted" | "filled" | "cancelled" | "endedAt" | "deadSince" | "open"
>;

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

/** Stores orders under their makers' locks, and says what became of each. One that is there already stays as it is. */
export async function admitOrders(tx: Database, offered: NewOrderRow[], maxOpen: number): Promise<Admission[]> {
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
}

export async function findOrder(db: Database, hash: string): Promise<OrderRow | undefined> {
  return (await db.select().from(orders).where(eq(orders.hash, hash)))[0];
}

/** What has been staked under a nonce or a group. */
export async function filledUnder(db: Database, fillHash: bigint): Promise<bigint> {
  const [{ filled }] = await db
    .select({ filled: sql`coalesce(sum(${fills.stake}), 0)`.mapWith(BigInt) })
    .from(fills)
    .where(eq(fills.fillHash, fillHash));
  return filled;
}

/** Whether another maker has an open order, funded or not, that this one's price reaches. */
export async function mayCross(
  db: Database,
  { matchId, token, direction, maker, takerPrice }: NewOrderRow,
): Promise<boolean> {
  const opposite = and(
    IS_OPEN,
    eq(orders.matchId, matchId),
    eq(orders.token, token),
    eq(orders.direction, 1 - direction),
  );
  const reached = and(lte(orders.takerPrice, Number(MAX_PRICE) - takerPrice), ne(orders.maker, maker));
  return (await db.select({ hash: orders.hash }).from(orders).where(and(opposite, reached)).limit(1)).length > 0;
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

/**
 * Open and delisted ones come oldest first, and the others newest first. The store does not know of a match that has
 * closed without a result, so the caller checks each status again.
 */
export function ordersOf(
  db: Database,
  maker: string,
  query: { status: OrderFilter; matchId?: bigint; cursor?: number; limit: number },
): Promise<OrderRow[]> {
  const { status, matchId, cursor, limit } = query;
  const canFill = and(not(orders.cancelled), isNull(orders.endedAt), sql`${orders.amount} - ${orders.filled} >= 2`);
  const which = { open: IS_OPEN, delisted: and(orders.delisted.getSQL(), canFill), ended: undefined, all: undefined }[
    status
  ];
  const later = cursor === undefined ? undefined : sql`${orders.seq} ${sql.raw(which ? ">" : "<")} ${cursor}`;
  const own = and(eq(orders.maker, maker), matchId === undefined ? undefined : eq(orders.matchId, matchId));
  return db
    .select()
    .from(orders)
    .where(and(own, which, later))
    .orderBy((which ? asc : desc)(orders.seq))
    .limit(limit);
}

/** These makers' orders that last changed after one version and up to another, in that order. */
export function ordersChanged(db: Database, after: bigint, last: bigint, accounts: string[]): Promise<OrderRow[]> {
  const changed = and(gt(orders.version, after), lte(orders.version, last), among(orders.maker, accounts));
  return db.select().from(orders).where(changed).orderBy(asc(orders.version));
}

export function booksChanged(db: Database, after: bigint): Promise<{ matchId: bigint; token: string }[]> {
  return db
    .selectDistinct({ matchId: orders.matchId, token: orders.token })
    .from(orders)
    .where(gt(orders.version, after));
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

const UNTOUCHED = {
  seq: 0,
  version: 0n,
  delisted: false,
  filled: 0n,
  cancelled: false,
  endedAt: null,
  deadSince: null,
  open: true,
};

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
