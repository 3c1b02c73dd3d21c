import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { isResolverMatch, type Relayer } from "../../../sdk";
import { useRelayer } from "./context";
import type { Subject } from "./subjects";

/** As the relayer's lists name it. With neither of the first two, it is a match of its own or a bet on a price. */
export interface SubjectId {
  eventId?: string;
  marketId?: bigint | string;
  matchId?: bigint | string;
}

/** @param token That of its prices. */
export function useSubject(id: SubjectId, token: string, refreshMs?: number): UseQueryResult<Subject> {
  const relayer = useRelayer();
  const name = id.eventId ?? (id.marketId === undefined ? `match ${id.matchId}` : `market ${id.marketId}`);
  return useQuery({
    queryKey: ["subject", name, token],
    queryFn: () => readSubject(relayer, id, token),
    refetchInterval: refreshMs,
    refetchOnWindowFocus: refreshMs !== undefined,
  });
}

export async function readSubject(relayer: Relayer, id: SubjectId, token: string): Promise<Subject> {
  if (id.eventId !== undefined) return { kind: "event", event: await relayer.event(id.eventId, { token }) };
  if (id.marketId !== undefined) return { kind: "market", market: await relayer.market(id.marketId) };
  if (/^\d+$/.test(`${id.matchId}`) && isResolverMatch(BigInt(`${id.matchId}`)))
    return { kind: "price", bet: await relayer.priceBet(id.matchId ?? "", { token }) };
  return { kind: "match", match: await relayer.match(id.matchId ?? "", { token }) };
}
