// What has traded on a match, and what is on offer.
import { and, desc, eq, gte, isNotNull, lt, type SQL, sql } from "drizzle-orm";
import type { Direction } from "../../../../sdk/core";
import type { Candle } from "../../../../sdk/relayer";
import type { Database } from "../../store/database";
import { arrayOf } from "../../store/lists";
import { entries } from "../../store/schema";
import { type EntryFilter, type EntryRow, listEntries } from "./history";

export interface Traded {
  volume: bigint;
  lastPrice?: bigint;
}

export interface TopOrder {
  matchId: bigint;
  direction: Direction;
  takerPrice: bigint;
  maker: string;
  /** Whether only its maker's wallet decides that it would fill. */
  isPlain: boolean;
}

const IS_PUBLIC = isNotNull(entries.volume);

export function publicTrades(db: Database, filter: EntryFilter): Promise<EntryRow[]> {
  return listEntries(db, IS_PUBLIC, filter);
}

/** Of those matches that have traded. */
export async function tradedOn(db: Database, matchIds: bigint[], token: string): Promise<Map<bigint, Traded>> {
  const own = sql`from entries where volume is not null and match_id = m.id and token = ${token}`;
  const rows = await select<{ id: string; volume: string; price: string }>(
    db,
    sql`
    select m.id::text, (select sum(volume) ${own})::text as volume, last.price::text
    from unnest(${arrayOf(matchIds, "numeric")}) m (id),
      lateral (select price ${own} order by block desc, log_index desc limit 1) last`,
  );
  return new Map(
    rows.map(({ id, volume, price }) => [BigInt(id), { volume: BigInt(volume), lastPrice: BigInt(price) }]),
  );
}

/**
 * The best open order on each side of each match.
 * @param dry Makers with no funds. Their orders count only where they have traded, and so may have a position to close.
 */
export async function topOrders(
  db: Database,
  matchIds: bigint[],
  token: string,
  now: bigint,
  dry: string[],
): Promise<TopOrder[]> {
  const hasTraded = sql`exists (select from positions p where (p.account, p.match_id, p.token) = (o.maker, m.id, ${token}))`;
  const rows = await select<Omit<TopOrder, "matchId" | "takerPrice"> & { id: string; price: number }>(
    db,
    sql`
    select m.id::text, d.direction, top.*
    from unnest(${arrayOf(matchIds, "numeric")}) m (id), (values (0), (1)) d (direction),
      lateral (select o.taker_price as price, o.maker,
          not o.by_wallet and o.timestamp <= ${`${now}`} as "isPlain"
        from orders o
        where o.open and o.match_id = m.id and o.token = ${token} and o.direction = d.direction
          and (o.expiry = 0 or o.expiry >= ${`${now}`}) and (o.maker <> all(${arrayOf(dry, "text")}) or ${hasTraded})
        order by o.taker_price, o.seq limit 1) top`,
  );
  return rows.map(({ id, price, ...order }) => ({ ...order, matchId: BigInt(id), takerPrice: BigInt(price) }));
}

/** The latest intervals that had a trade, oldest first. */
export async function candlesOf(
  db: Database,
  { matchId, token, from, to, limit }: EntryFilter & { matchId: bigint; token: string },
  seconds: number,
): Promise<Candle[]> {
  const { time, price } = entries;
  const start = sql`${time} - ${time} % ${sql.raw(`${seconds}`)}`;
  const first = (order: "asc" | "desc"): SQL<bigint> =>
    sql`(array_agg(${price} order by block ${sql.raw(order)}, log_index ${sql.raw(order)}))[1]`.mapWith(BigInt);
  const within = [from === undefined ? undefined : gte(time, from), to === undefined ? undefined : lt(time, to)];
  const rows = await db
    .select({
      ...{ time: sql`${start}`.mapWith(BigInt), open: first("asc"), close: first("desc") },
      ...{ high: sql`max(${price})`.mapWith(BigInt), low: sql`min(${price})`.mapWith(BigInt) },
      volume: sql`sum(${entries.volume})`.mapWith(BigInt),
    })
    .from(entries)
    .where(and(IS_PUBLIC, eq(entries.matchId, matchId), eq(entries.token, token), ...within))
    .groupBy(start)
    .orderBy(desc(start))
    .limit(limit);
  return rows.reverse();
}

async function select<Row>(db: Database, query: SQL): Promise<Row[]> {
  return ((await db.execute(query)) as { rows: Row[] }).rows;
}
