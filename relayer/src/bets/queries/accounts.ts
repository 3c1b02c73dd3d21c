// Reading accounts' positions, and matches' results, from the indexed logs.
import { and, asc, type Column, desc, eq, getTableColumns, gt, isNotNull, notExists, type SQL, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import type { Database } from "../../store/database";
import { entries, marketSteps, outcomes, positions, refundables, results } from "../../store/schema";
import type { OutcomeRow } from "./listings";

export interface Holding {
  account: string;
  matchId: bigint;
  token: string;
  position: bigint;
  /** Null until the match is final. */
  finalPrice: bigint | null;
  /** Both are null on a plain match. */
  net: bigint | null;
  refundShare: bigint | null;
}

/** `isFirstOfMarket` marks one of the outcomes that the account has bought in each market. */
export type Purchase = OutcomeRow & { isFirstOfMarket: boolean };

/**
 * `unclaimed` holdings are not zero, and `paying` ones would pay something if claimed. `open` ones have no result, and
 * `hopeful` ones are open or paying.
 */
export type HoldingFilter = "unclaimed" | "paying" | "open" | "hopeful" | "settled" | "all";

/** A match and a token, in the order of which holdings are paged. */
export type HoldingKey = [matchId: bigint, token: string];

export function holdingsOf(
  db: Database,
  account: string,
  page: { after?: HoldingKey; limit: number; filter: HoldingFilter },
): Promise<Holding[]> {
  const later =
    page.after && sql`(${positions.matchId}, ${positions.token}) > (${`${page.after[0]}`}, ${page.after[1]})`;
  return holdings(db, and(eq(positions.account, account), later), page.filter, page.limit);
}

/** Everybody's unclaimed winnings, on listed matches and markets' outcomes. */
export function unclaimedWinnings(db: Database, limit: number): Promise<Holding[]> {
  return holdings(db, isListed(positions.matchId), "paying", limit);
}

/** Likewise, on the lines of published events. */
export function unclaimedOnEvents(db: Database, limit: number): Promise<Holding[]> {
  const isLine = sql`${positions.matchId} in (select match_id from event_lines join events using (event_id))`;
  return holdings(db, isLine, "paying", limit);
}

/** Likewise, on the listed price bets. */
export function unclaimedOnPriceBets(db: Database, limit: number): Promise<Holding[]> {
  const isPriceBet = sql`${positions.matchId} in (select match_id from price_bets join price_feeds using (feed))`;
  return holdings(db, isPriceBet, "paying", limit);
}

/** The outcomes that an account has bought from the AMM, in the order of their match ids. */
export function outcomesBoughtBy(
  db: Database,
  account: string,
  afterMatch: bigint,
  limit: number,
): Promise<Purchase[]> {
  const bought = sql`(select match_id from entries where account = ${account} and venue = 'amm' and kind = 'trade')`;
  const isFirstOfMarket = sql<boolean>`not exists (select from outcomes other
    where other.market_id = outcomes.market_id and other.outcome < outcomes.outcome and other.match_id in ${bought})`;
  return db
    .select({ ...getTableColumns(outcomes), isFirstOfMarket })
    .from(outcomes)
    .where(and(sql`${outcomes.matchId} in ${bought}`, gt(outcomes.matchId, afterMatch)))
    .orderBy(asc(outcomes.matchId))
    .limit(limit);
}

/** Who has bought from the AMM in markets that are final. */
export function buyersOfFinalMarkets(db: Database): Promise<{ marketId: bigint; account: string }[]> {
  return db
    .selectDistinct({ marketId: outcomes.marketId, account: entries.account })
    .from(entries)
    .innerJoin(outcomes, eq(outcomes.matchId, entries.matchId))
    .innerJoin(results, and(eq(results.matchId, entries.matchId), isNotNull(results.finalPrice)))
    .where(eq(entries.venue, "amm"));
}

/** The markets whose answer is neither disputed nor final, with the block of that answer. */
export function answeredMarkets(db: Database): Promise<{ marketId: bigint; block: number }[]> {
  const latest = db
    .selectDistinctOn([marketSteps.marketId])
    .from(marketSteps)
    .orderBy(marketSteps.marketId, desc(marketSteps.block), desc(marketSteps.logIndex))
    .as("latest");
  return db.select({ marketId: latest.marketId, block: latest.block }).from(latest).where(eq(latest.isAnswer, true));
}

/** The listed matches whose latest result is pending and past its delay. */
export async function dueResults(db: Database, now: bigint): Promise<bigint[]> {
  const rows = await db
    .select({ matchId: results.matchId })
    .from(results)
    .where(isListed(results.matchId))
    .groupBy(results.matchId)
    .having(sql`count(${results.finalPrice}) = 0 and max(${results.unlockTime}) <= ${`${now}`}`);
  return rows.map(({ matchId }) => matchId);
}

/** Anyone can open a match of their own, so the keeper does not pay for those. */
function isListed(matchId: Column): SQL {
  return sql`${matchId} in (select match_id from matches union all select match_id from outcomes)`;
}

function holdings(db: Database, which: SQL | undefined, filter: HoldingFilter, limit: number): Promise<Holding[]> {
  const { account, matchId, token, position } = positions;
  const next = alias(positions, "next");
  const superseded = db
    .select()
    .from(next)
    .where(
      sql`(${next.account}, ${next.matchId}, ${next.token}) = (${account}, ${matchId}, ${token})
        and (${next.block}, ${next.logIndex}) > (${positions.block}, ${positions.logIndex})`,
    );
  const total = sql`(select sum(net_change) from positions p
    where (p.account, p.match_id, p.token) = (${account}, ${matchId}, ${token}))`;
  const net = sql`(case when ${refundables.matchId} is null then null when ${positions.netChange} is null then 0 else ${total} end)`;
  const share = sql`coalesce(${results.refundShare}, 0)`;
  // The SDK's computePayout, before its last division.
  const payoff = sql`div(abs(${position}) * (case when ${position} > 0 then ${results.finalPrice} else 1e9 - ${results.finalPrice} end), 1e9)`;
  const pays = sql`(${payoff} + greatest(-${net}, 0)) * (1e9 - ${share}) + greatest(${net}, 0) * ${share} >= 1e9`;
  const isHeld = sql`(${position} <> 0 or coalesce(${net}, 0) <> 0)`;
  const isOpen = sql`(${isHeld} and ${results.finalPrice} is null)`;
  const filters = {
    unclaimed: isHeld,
    paying: pays,
    open: isOpen,
    hopeful: sql`(${isOpen} or ${pays})`,
    settled: sql`not ${isOpen}`,
    all: undefined,
  };
  return db
    .select({
      ...{ account, matchId, token, position, finalPrice: results.finalPrice },
      net: net.mapWith(BigInt),
      refundShare: sql`(case when ${refundables.matchId} is not null then ${share} end)`.mapWith(BigInt),
    })
    .from(positions)
    .leftJoin(results, and(eq(results.matchId, matchId), isNotNull(results.finalPrice)))
    .leftJoin(refundables, eq(refundables.matchId, matchId))
    .where(and(which, notExists(superseded), filters[filter]))
    .orderBy(asc(matchId), asc(token))
    .limit(limit);
}
