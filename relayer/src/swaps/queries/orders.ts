import { and, asc, count, eq, getTableColumns, gt, gte, lt, type SQL, sql } from "drizzle-orm";
import { fromWire, type SignedSwapOrder, type SwapOrderReport, toWire } from "../../../../sdk/relayer";
import type { Database } from "../../store/database";
import { forMakers } from "../../store/locks";
import { swapOrders } from "../../store/schema";

export type NewSwapOrder = Omit<typeof swapOrders.$inferInsert, "seq" | "kind" | "signed"> & {
  signed: SignedSwapOrder;
};
export type SwapOrderRow = typeof swapOrders.$inferSelect & { filled: bigint; cancelled: boolean };

export interface SwapOrderFilter {
  kind?: SignedSwapOrder["kind"];
  owner?: string;
  after?: number;
}

// Both follow from the logs as they stand, so a reorg needs no repair here.
const EVENTS = sql`from swap_events e where e.order_id = swap_orders.id`;
const FILLED = sql`(select coalesce(sum(case when swap_orders.is_buy then e.bought else e.sold end), 0) ${EVENTS})`;
const NONCE_USED = sql`exists (select 1 from swap_orders o join swap_events e on e.order_id = o.id
  where o.owner = swap_orders.owner and o.nonce = swap_orders.nonce)`;
const CANCELLED = sql<boolean>`(exists (select 1 ${EVENTS} and e.sold is null) or ${NONCE_USED})`;
const COLUMNS = { ...getTableColumns(swapOrders), filled: sql`${FILLED}`.mapWith(BigInt), cancelled: CANCELLED };

export async function findSwapOrder(db: Database, id: string): Promise<SwapOrderRow | undefined> {
  return (await db.select(COLUMNS).from(swapOrders).where(eq(swapOrders.id, id)))[0];
}

/** Oldest first. */
export function openSwapOrders(
  db: Database,
  now: bigint,
  filter: SwapOrderFilter,
  limit: number,
): Promise<SwapOrderRow[]> {
  return db.select(COLUMNS).from(swapOrders).where(isOpen(now, filter)).orderBy(asc(swapOrders.seq)).limit(limit);
}

/** Open orders up to a limit, which owners share: each one's newest comes before anyone's second. */
export function sampleSwapOrders(
  db: Database,
  now: bigint,
  kind: SignedSwapOrder["kind"],
  limit: number,
): Promise<SwapOrderRow[]> {
  const place = sql`row_number() over (partition by owner order by seq desc)`;
  const ranked = sql`select seq, ${place} as place from swap_orders where ${isOpen(now, { kind })}`;
  const chosen = sql`${swapOrders.seq} in (select seq from (${ranked}) ranked order by place, seq limit ${limit})`;
  return db.select(COLUMNS).from(swapOrders).where(chosen).orderBy(asc(swapOrders.seq));
}

/** One that is there already stays as it is. */
export function admitSwapOrder(
  db: Database,
  order: NewSwapOrder,
  maxOpen: number,
): Promise<"stored" | "known" | "too many"> {
  return forMakers(db, [order.owner], async (tx) => {
    if (await findSwapOrder(tx, order.id)) return "known";
    const [{ open }] = await tx
      .select({ open: count() })
      .from(swapOrders)
      .where(isOpen(order.postedAt, { owner: order.owner }));
    if (open >= maxOpen) return "too many";

    await tx.insert(swapOrders).values({ ...order, kind: order.signed.kind, signed: toWire(order.signed) });
    return "stored";
  });
}

/** Deletes those that expired before a time. Their fills stay. */
export async function pruneSwapOrders(db: Database, now: bigint, expiredBefore: bigint): Promise<void> {
  // Its maker needs the order to take back the ETH that it deposited.
  const mayHoldEth = sql`kind = 'auction' and signed like '%"signature":"0x"%' and ${FILLED} < swap_orders.amount
    and not exists (select 1 ${EVENTS} and e.sold is null)`;
  const endsAnother = sql`exists (select 1 from swap_orders o
    where o.owner = swap_orders.owner and o.nonce = swap_orders.nonce and o.expiry >= ${now})`;
  await db
    .delete(swapOrders)
    .where(and(lt(swapOrders.expiry, expiredBefore), sql`not (${mayHoldEth} or ${endsAnother})`));
}

export function reportOf(row: SwapOrderRow, now: bigint): SwapOrderReport {
  const { id, owner, filled, amount } = row;
  const isFilled = filled >= (row.nonce === null ? amount : 1n);
  const status = isFilled ? "filled" : row.cancelled ? "cancelled" : row.expiry < now ? "expired" : "open";
  const remaining = status === "open" ? amount - filled : 0n;
  return { ...fromWire<SignedSwapOrder>(row.signed), id, owner, status, filled, remaining };
}

function isOpen(now: bigint, { kind, owner, after = 0 }: SwapOrderFilter): SQL | undefined {
  return and(
    gte(swapOrders.expiry, now),
    gt(swapOrders.seq, after),
    kind && eq(swapOrders.kind, kind),
    owner === undefined ? undefined : eq(swapOrders.owner, owner),
    sql`not ${CANCELLED} and ${FILLED} < swap_orders.amount`,
  );
}
