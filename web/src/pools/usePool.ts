// A pool, and what its outcomes really are. Its own title and labels are only its creator's word.
import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import type { ListedPool, Relayer } from "../../../sdk";
import { useRelayer } from "../core/context";
import { lineOf, nameOf, selectionsOf, type Subject, titleOf } from "../core/subjects";
import { isolated } from "../core/text";
import { formatMoment } from "../core/time";
import { readSubject } from "../core/useSubject";

export interface KnownPool extends ListedPool {
  /** The event or market whose rival outcomes it follows. */
  subject?: Subject;
}

const RESULTS = ["home", "draw", "away"];

export function usePool(poolId: bigint | string, refreshMs: number): UseQueryResult<KnownPool> {
  const relayer = useRelayer();
  return useQuery({
    queryKey: ["pool", `${poolId}`],
    queryFn: async () => withSubject(relayer, await relayer.pool(poolId)),
    refetchInterval: refreshMs,
  });
}

export async function withSubject(relayer: Relayer, pool: ListedPool): Promise<KnownPool> {
  const first = pool.subjects?.[0];
  if (first?.eventId === undefined && first?.marketId === undefined) return pool;
  const subject = await readSubject(relayer, first, pool.token);
  // A pool is void unless exactly one outcome wins. With "home" against "over 0.5", home's backers could never win.
  const rivals = selectionsOf(subject).filter((each) => RESULTS.includes(lineOf(each)?.kind ?? "home"));
  const known = rivals.map(({ matchId }) => matchId);
  return pool.outcomes.every(({ matchId = 0n }) => known.includes(matchId)) ? { ...pool, subject } : pool;
}

/** One that follows any other matches could be settled by its creator, or rigged. */
export function isOffered({ resolver, subject }: KnownPool): boolean {
  return resolver === undefined || subject !== undefined;
}

export function titleOfPool({ subject, poolId }: KnownPool): string {
  return subject ? titleOf(subject) : `Pool ${poolId}`;
}

export function nameOfOutcome({ subject, outcomes, token }: KnownPool, index: number): string {
  const { matchId = 0n, label } = outcomes[index];
  return subject ? nameOf({ subject, matchId, token }) : label ? isolated(label) : `Outcome ${index}`;
}

export function statusOfPool(pool: KnownPool): string {
  if (pool.voided) return "Void";
  if (pool.winningOutcome !== undefined) return `Final: ${nameOfOutcome(pool, pool.winningOutcome)}`;
  if (!pool.isOpen) return "Awaiting its result";
  return pool.closesAt === undefined ? "Open" : `Closes ${formatMoment(pool.closesAt)}`;
}
