// Who may write together. Each lock ends with its transaction, so all work behind a pooler such as PgBouncer.
import { type SQL, sql } from "drizzle-orm";
import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";
import { orders } from "./schema";

type Database = PgDatabase<PgQueryResultHKT>;
type Work<T> = (tx: Database) => Promise<T>;

/** The first half of each lock's key. */
const [SINGLE, MAKER] = [0x5be7, 0x5be9];
const SINGLES = { migration: 0, store: 1, sponsor: 2 };
/** Makers share this many locks, which bounds the database's table of them. */
const MAKER_LOCKS = 1_024;
/** A writer's floor is a lock whose key is this plus a version. */
const FLOORS = sql.raw(`${2n ** 62n}`);
/** Frees the locks of an instance that hangs while it holds them. */
const TIMEOUT = sql`set_config('idle_in_transaction_session_timeout', '30000', true)`;

/** A transaction that no other with this name overlaps, in any instance. */
export function inTurn<T>(db: Database, name: keyof typeof SINGLES, work: Work<T>): Promise<T> {
  return locked(db, sql`select ${TIMEOUT}, pg_advisory_xact_lock(${SINGLE}::int, ${SINGLES[name]}::int)`, work);
}

/** A transaction that no other writer of orders or logs overlaps. */
export function exclusively<T>(db: Database, work: Work<T>): Promise<T> {
  return inTurn(db, "store", work);
}

/** A transaction that writes only these makers' orders. Other makers' writers go on beside it. */
export function forMakers<T>(db: Database, makers: readonly string[], work: Work<T>): Promise<T> {
  // In one order everywhere, so that two writers never wait for each other.
  const keys = [...new Set(makers.map((maker) => parseInt(maker.slice(-4), 16) % MAKER_LOCKS))].sort((a, b) => a - b);
  const own = keys.map((key) => sql.raw(`pg_advisory_xact_lock(${MAKER}, ${key})`));
  const shared = sql`pg_advisory_xact_lock_shared(${SINGLE}::int, ${SINGLES.store}::int)`;
  const floor = sql`pg_advisory_xact_lock_shared(${FLOORS} + (select last_value - 1 from versions))`;
  return locked(db, sql`select ${sql.join([TIMEOUT, shared, ...own, floor], sql`, `)}`, work);
}

/**
 * The version up to which every change to an order is committed. A later one may be too, but a writer that is still
 * under way could yet add one below it. Each such writer shows, as a lock, a floor that all its versions are above.
 */
export async function lastVersion(db: Database): Promise<bigint> {
  const [{ last }] = await db.select({ last: sql`coalesce(max(${orders.version}), 0)`.mapWith(BigInt) }).from(orders);
  const key = sql`(classid::bigint << 32 | objid::bigint)`;
  const [{ settled }] = await db
    .select({ settled: sql`least(min(${key} - ${FLOORS}), ${last.toString()}::bigint)`.mapWith(BigInt) })
    .from(sql`pg_locks`)
    .where(
      sql`locktype = 'advisory' and objsubid = 1 and ${key} >= ${FLOORS}
        and database = (select oid from pg_database where datname = current_database())`,
    );
  return settled;
}

function locked<T>(db: Database, locks: SQL, work: Work<T>): Promise<T> {
  return db.transaction(async (tx) => {
    await tx.execute(locks);
    return work(tx);
  });
}
