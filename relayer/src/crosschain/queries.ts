import { and, count, desc, eq, gte, isNull, type SQL, sql } from "drizzle-orm";
import type { CrossChainQuote } from "../../../sdk/crosschain";
import { fromWire } from "../../../sdk/relayer";
import type { Database } from "../store/database";
import { crossChainEndings as endings, crossChainTrades as trades } from "../store/schema";

export interface StoredTrade {
  tradeId: string;
  quote: CrossChainQuote;
  cursor: string;
  openedIn: string;
  ending: typeof endings.$inferSelect | null;
}

interface Filter {
  tradeId?: string;
  trader?: string;
  maker?: string;
  open?: boolean;
  cursor?: string;
  limit: number;
}

/** Newest first. */
export function listTrades(db: Database, filter: Filter): Promise<StoredTrade[]> {
  const { tradeId, trader, maker, open, cursor, limit } = filter;
  const [block, logIndex] = cursor?.split("-").map(Number) ?? [];
  const conditions = and(
    tradeId ? eq(trades.tradeId, tradeId) : undefined,
    trader ? eq(trades.trader, trader) : undefined,
    maker ? eq(trades.maker, maker) : undefined,
    open ? isNull(endings.tradeId) : undefined,
    cursor ? sql`(${trades.block}, ${trades.logIndex}) < (${block}, ${logIndex})` : undefined,
  );
  return select(db, conditions, [desc(trades.block), desc(trades.logIndex)], limit);
}

/** Those whose escrow is held, and whose deadline is no earlier than `since`. The best paid come first. */
export function listHeld(db: Database, since: bigint, limit: number): Promise<StoredTrade[]> {
  return select(db, and(isNull(endings.tradeId), gte(trades.fillDeadline, since)), [desc(trades.fee)], limit);
}

/** The makers with at least `least` refunded trades whose deadline is no earlier than `since`. */
export async function listDefaulters(db: Database, since: bigint, least: number): Promise<string[]> {
  const rows = await db
    .select({ maker: trades.maker })
    .from(trades)
    .innerJoin(endings, eq(endings.tradeId, trades.tradeId))
    .where(and(eq(endings.state, "refunded"), gte(trades.fillDeadline, since)))
    .groupBy(trades.maker)
    .having(gte(count(), least));
  return rows.map(({ maker }) => maker);
}

async function select(db: Database, where: SQL | undefined, order: SQL[], limit: number): Promise<StoredTrade[]> {
  const rows = await db
    .select({ trade: trades, ending: endings })
    .from(trades)
    .leftJoin(endings, eq(endings.tradeId, trades.tradeId))
    .where(where)
    .orderBy(...order)
    .limit(limit);
  return rows.map(({ trade: { tradeId, quote, block, logIndex, transaction }, ending }) => ({
    ...{ tradeId, quote: fromWire<CrossChainQuote>(quote), cursor: `${block}-${logIndex}` },
    ...{ openedIn: transaction, ending },
  }));
}
