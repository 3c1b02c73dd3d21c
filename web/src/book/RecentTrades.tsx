import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useRelayer } from "../core/context";
import { type Selection, SIDE_NAMES } from "../core/subjects";
import { formatRecent } from "../core/time";
import { useHeldToken } from "../core/tokens";
import { Loaded } from "../ui/States";
import { Money, Odds } from "../ui/Text";

export function RecentTrades({ selection: { matchId, token } }: { selection: Selection }): ReactNode {
  const [relayer, held] = [useRelayer(), useHeldToken(token)];
  const query = useQuery({
    queryKey: ["subject", "trades", `${matchId}`, token],
    queryFn: () => relayer.publicTrades(matchId, { token, limit: 8 }),
    refetchInterval: 10_000,
  });
  return (
    <div>
      <h2>Recent trades</h2>
      <Loaded query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <p className="quiet">Nobody has traded this yet.</p>
          ) : (
            <table className="data">
              <thead>
                <tr>
                  <th>When</th>
                  <th>Side</th>
                  <th>Odds</th>
                  <th>Traded</th>
                </tr>
              </thead>
              <tbody>
                {items.map(({ block, logIndex, time, side, price, volume }) => (
                  <tr key={`${block} ${logIndex}`}>
                    <td>{formatRecent(time)}</td>
                    <td>{SIDE_NAMES[side]}</td>
                    <td>
                      <Odds price={price} />
                    </td>
                    <td>
                      <Money amount={volume} token={held} />
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          )
        }
      </Loaded>
    </div>
  );
}
