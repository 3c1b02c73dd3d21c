// What bets are on, in words.
import { eq } from "drizzle-orm";
import type { Subject } from "../../../../sdk/relayer";
import type { Database } from "../../store/database";
import { among } from "../../store/lists";
import { eventLines, events, markets, matches, outcomes, pools } from "../../store/schema";
import { findPriceBets } from "./priceBets";

type Ids = { matchId?: bigint | null; marketId?: bigint | null; poolId?: bigint | null };

/** Adds to each item the title of what it is on, and the event or market that has it. */
export async function withSubjects<Item extends Ids>(db: Database, items: Item[]): Promise<(Item & Subject)[]> {
  if (items.length === 0) return [];
  const ids = (name: keyof Ids): bigint[] => items.flatMap((item) => item[name] ?? []);
  const [lines, answers, listed, questions, pooled, priced] = await Promise.all([
    db
      .select({ matchId: eventLines.matchId, eventId: events.eventId, title: events.title, name: eventLines.name })
      .from(eventLines)
      .innerJoin(events, eq(events.eventId, eventLines.eventId))
      .where(among(eventLines.matchId, ids("matchId"))),
    db
      .select({ matchId: outcomes.matchId, marketId: markets.marketId, title: markets.title, name: outcomes.label })
      .from(outcomes)
      .innerJoin(markets, eq(markets.marketId, outcomes.marketId))
      .where(among(outcomes.matchId, ids("matchId"))),
    db
      .select()
      .from(matches)
      .where(among(matches.matchId, ids("matchId"))),
    db
      .select()
      .from(markets)
      .where(among(markets.marketId, ids("marketId"))),
    db
      .select()
      .from(pools)
      .where(among(pools.poolId, ids("poolId"))),
    findPriceBets(db, ids("matchId")),
  ]);

  const ofMatch = new Map<Ids["matchId"], Subject>([
    ...listed.map(({ matchId, terms }) => [matchId, { title: JSON.parse(terms).details as string }] as const),
    ...priced.map(({ matchId, title }) => [matchId, { title }] as const),
    ...[...lines, ...answers].map(
      ({ matchId, title, name, ...parent }) => [matchId, { ...parent, title: `${title}: ${name}` }] as const,
    ),
  ]);
  const titleOf = ({ marketId, poolId }: Ids): string | undefined =>
    (questions.find((row) => row.marketId === marketId) ?? pooled.find((row) => row.poolId === poolId))?.title ||
    undefined;
  return items.map((item) => ({ ...item, ...(ofMatch.get(item.matchId) ?? { title: titleOf(item) }) }));
}
