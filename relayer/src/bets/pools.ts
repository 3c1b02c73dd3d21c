import { RevertError } from "../../../sdk/core";
import type { ListedPool } from "../../../sdk/relayer";
import type { Chain } from "../chain/connect";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";
import { poolsOf } from "./deployed";
import type { Sources } from "./depth";
import { withSubjects } from "./queries/subjects";

/** With what each outcome's match is. */
export async function describePools({ chain, db }: Sources, view: View, poolIds: bigint[]): Promise<ListedPool[]> {
  const pools = await Promise.all(poolIds.map((poolId) => readPool(chain, view, poolId)));
  const matches = pools.flatMap(({ outcomes }) => outcomes.flatMap(({ matchId }) => (matchId ? [{ matchId }] : [])));
  const known = (await withSubjects(db, matches)).filter(({ title }) => title !== undefined);
  const byMatch = new Map<unknown, (typeof known)[number]>(known.map((subject) => [subject.matchId, subject]));
  return pools.map((pool) => ({
    ...pool,
    subjects: pool.outcomes.flatMap(({ matchId }) => byMatch.get(matchId) ?? []),
  }));
}

/** As it was when first asked for, which may be after the view's block. */
export async function readPool(chain: Chain, view: View, poolId: bigint): Promise<ListedPool> {
  const pools = poolsOf(chain);
  const { stakes, labels, matchIds, ...pool } = await view
    .ask(`pool ${poolId}`, () => pools.get(poolId))
    .catch((error) => {
      throw error instanceof RevertError ? new Refusal("NOT_FOUND", "No pool has that id.", { poolId }) : error;
    });
  const isOpen = !pool.voided && pool.winningOutcome === undefined && view.now < (pool.closesAt ?? pool.overdueAt);
  return {
    ...pool,
    isOpen,
    outcomes: stakes.map((stake, at) => ({ stake, label: labels?.[at], matchId: matchIds?.[at] })),
  };
}
