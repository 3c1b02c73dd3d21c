import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import type { PoolPosition } from "../../../sdk";
import { useRelayer } from "../core/context";
import { allPages } from "../core/paging";
import { useHeldToken } from "../core/tokens";
import { Fact, Money, Profit } from "../ui/Text";
import { PoolTrust } from "./PoolTrust";
import { nameOfOutcome, statusOfPool, titleOfPool, usePool } from "./usePool";

export function usePoolPositions(account: string, status: "open" | "settled"): UseQueryResult<PoolPosition[]> {
  const relayer = useRelayer();
  return useQuery({
    queryKey: ["account", account, "pools", status],
    queryFn: () => allPages((cursor) => relayer.poolPositions(account, { status, cursor, limit: 200 })),
    refetchInterval: status === "open" ? 8_000 : 60_000,
  });
}

export function PoolPositionCard({ position }: { position: PoolPosition }): ReactNode {
  const { poolId, bets, state, paid, value, profit } = position;
  const [token, { data: pool }] = [useHeldToken(position.token), usePool(poolId, 60_000)];
  return (
    <li className="card bet">
      <div className="spread">
        <p className="picked">
          <strong>Pool</strong>
          <Link to={`/pools/${poolId}`}>{pool ? titleOfPool(pool) : `Pool ${poolId}`}</Link>
        </p>
        {pool && <span className="tag">{statusOfPool(pool)}</span>}
      </div>
      <dl className="figures">
        {bets.map(({ outcome, stake }) => (
          <Fact key={outcome} name={pool ? `On ${nameOfOutcome(pool, outcome)}` : "Staked"}>
            <Money amount={stake} token={token} round="up" />
          </Fact>
        ))}
        {state !== "open" && (
          <>
            <Fact name={state === "claimable" ? "To claim" : "Paid"}>
              <Money amount={state === "claimable" ? value : paid} token={token} />
            </Fact>
            <Fact name="Profit">
              <Profit amount={profit} token={token} />
            </Fact>
          </>
        )}
      </dl>
      {pool && state === "open" && <PoolTrust pool={pool} />}
    </li>
  );
}
