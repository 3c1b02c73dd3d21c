import { and, eq, sql } from "drizzle-orm";
import type { Participation } from "../../../../sdk/core";
import type { Database } from "../../store/database";
import { participations } from "../../store/schema";
import { holdingsOf } from "./accounts";

/** First the matches that pay or still may, then every other place, claimed or not. */
export async function participationsOf(
  db: Database,
  account: string,
  limit: number,
  after?: Participation,
): Promise<Participation[]> {
  const isPastMatches = after !== undefined && after.kind !== "match";
  const holdings = isPastMatches
    ? []
    : await holdingsOf(db, account, { after: after && [after.placeId, after.asset], limit, filter: "hopeful" });

  const { kind, placeId, asset } = participations;
  const later = isPastMatches
    ? sql`(${kind}, ${placeId}, ${asset}) > (${after.kind}, ${`${after.placeId}`}, ${after.asset})`
    : undefined;
  const others = await db
    .selectDistinct({ kind, placeId, asset })
    .from(participations)
    .where(and(eq(participations.account, account), later))
    .orderBy(kind, placeId, asset)
    .limit(limit);
  const matches = holdings.map(({ matchId, token }): Participation => ({
    kind: "match",
    placeId: matchId,
    asset: token,
  }));
  return [...matches, ...others].slice(0, limit);
}
