// Bets on a feed's price. Anyone can open one on a feed of their own, so only those on trusted feeds are listed.
import { and, asc, eq, exists, getTableColumns, gt, isNotNull, isNull, lt, type SQL, sql } from "drizzle-orm";
import { formatUnits } from "ethers";
import type { PriceBet } from "../../../../sdk/options";
import type { Database } from "../../store/database";
import { among } from "../../store/lists";
import { positions, priceBets, priceFeeds, results } from "../../store/schema";

export interface PriceBetRow extends PriceBet {
  matchId: bigint;
  title: string;
  description: string;
  decimals: number;
  /** Null until it is settled. */
  finalPrice: bigint | null;
  refundShare: bigint | null;
}

export function findPriceBets(db: Database, matchIds: bigint[]): Promise<PriceBetRow[]> {
  return select(db, among(priceBets.matchId, matchIds), matchIds.length);
}

/** Soonest first. */
export function listPriceBets(
  db: Database,
  page: { after?: bigint[]; openAt?: bigint; feed?: string; limit: number },
): Promise<PriceBetRow[]> {
  const { after, openAt, feed, limit } = page;
  const conditions = [
    after && sql`(${priceBets.time}, ${priceBets.matchId}) > (${`${after[0]}`}, ${`${after[1]}`})`,
    openAt === undefined ? undefined : gt(priceBets.closesAt, openAt),
    feed === undefined ? undefined : eq(priceBets.feed, feed),
  ];
  return select(db, and(...conditions), limit);
}

/** Those whose time has passed, and on which somebody has bet. */
export function duePriceBets(db: Database, now: bigint, limit: number): Promise<PriceBetRow[]> {
  const isStaked = exists(db.select().from(positions).where(eq(positions.matchId, priceBets.matchId)));
  return select(db, and(lt(priceBets.time, now), isNull(results.finalPrice), isStaked), limit);
}

async function select(db: Database, which: SQL | undefined, limit: number): Promise<PriceBetRow[]> {
  const { block: _, ...terms } = getTableColumns(priceBets);
  const [{ description, decimals }, { finalPrice, refundShare }] = [priceFeeds, results];
  const rows = await db
    .select({ ...terms, description, decimals, finalPrice, refundShare })
    .from(priceBets)
    .innerJoin(priceFeeds, eq(priceFeeds.feed, priceBets.feed))
    .leftJoin(results, and(eq(results.matchId, priceBets.matchId), isNotNull(finalPrice)))
    .where(which)
    .orderBy(asc(priceBets.time), asc(priceBets.matchId))
    .limit(limit);
  return rows.map((row) => ({ ...row, title: titleOf(row) }));
}

function titleOf({ description, price, decimals, time }: Omit<PriceBetRow, "title">): string {
  const amount = formatUnits(price, decimals)
    .replace(/\.0$/, "")
    .replace(/\d+/, (whole) => BigInt(whole).toLocaleString("en-US"));
  const moment = new Date(Number(time) * 1000).toISOString().replace(/T(\d\d:\d\d)(?::00|(:\d\d))\..*/, " $1$2");
  return `${description} at or above ${amount} at ${moment} UTC`;
}
