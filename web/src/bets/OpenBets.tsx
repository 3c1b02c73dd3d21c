import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { useHas } from "../core/deployed";
import { PoolPositionCard, usePoolPositions } from "../pools/PoolPositionCard";
import { Empty, Loaded, Stretched } from "../ui/States";
import { keyOf, usePositions } from "./holdings";
import { PositionCard } from "./PositionCard";

export function OpenBets({ account }: { account: string }): ReactNode {
  const has = useHas();
  const [positions, pools] = [usePositions(account, "open"), usePoolPositions(account, "open")];
  return (
    <Loaded query={positions}>
      {(held) => (
        <Loaded query={pools}>
          {(pooled) =>
            held.length + pooled.length === 0 ? (
              <Empty title="You have no open bets">
                {has("SportsResolver") && has("PredictionMarket") ? (
                  <>
                    Find one in <Link to="/">sports</Link> or the <Link to="/markets">markets</Link>.
                  </>
                ) : (
                  <Link to="/">Find a bet</Link>
                )}
              </Empty>
            ) : (
              <Stretched>
                {[
                  ...held.map((position) => <PositionCard key={keyOf(position)} position={position} />),
                  ...pooled.map((position) => <PoolPositionCard key={position.poolId} position={position} />),
                ]}
              </Stretched>
            )
          }
        </Loaded>
      )}
    </Loaded>
  );
}
