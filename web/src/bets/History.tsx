import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { adviceFor } from "../core/advice";
import { useRelayer } from "../core/context";
import { actionOf, partsOf } from "../core/entries";
import { usePaged } from "../core/paging";
import { formatMoment } from "../core/time";
import { useHeldToken } from "../core/tokens";
import { PoolPositionCard, usePoolPositions } from "../pools/PoolPositionCard";
import { Empty, Loaded, PagedList, Stretched } from "../ui/States";
import { Fact, Profit, Text } from "../ui/Text";
import { keyOf, totals, usePositions } from "./holdings";
import { PositionCard } from "./PositionCard";

export function History({ account }: { account: string }): ReactNode {
  const relayer = useRelayer();
  const [positions, pools] = [usePositions(account, "settled"), usePoolPositions(account, "settled")];
  const payments = usePaged(["account", account, "history"], (cursor) =>
    relayer.history(account, { cursor, limit: 25 }),
  );
  const download = useMutation({ mutationFn: async () => save("bets.csv", await relayer.csv(account)) });

  return (
    <PagedList
      list={payments}
      empty={<Empty title="You have no history yet">Your finished bets and every payment will be here.</Empty>}
    >
      {(entries) => (
        <>
          <Loaded query={positions}>
            {(held) => (
              <Loaded query={pools}>
                {(pooled) => (
                  <>
                    <dl className="figures">
                      {totals([...held, ...pooled], ({ profit }) => profit).map(([token, amount]) => (
                        <Fact key={token} name="Profit on finished bets, after all fees" isMain>
                          <Signed amount={amount} token={token} />
                        </Fact>
                      ))}
                    </dl>
                    <Stretched>
                      {[
                        ...held.map((position) => <PositionCard key={keyOf(position)} position={position} />),
                        ...pooled.map((position) => <PoolPositionCard key={position.poolId} position={position} />),
                      ]}
                    </Stretched>
                  </>
                )}
              </Loaded>
            )}
          </Loaded>
          <div className="spread">
            <h2>Payments</h2>
            <button onClick={() => download.isPending || download.mutate()}>
              {download.isPending ? "Preparing…" : "Download CSV"}
            </button>
          </div>
          {download.error && (
            <p className="notice danger" role="alert">
              {adviceFor(download.error)}
            </p>
          )}
          <div className="card">
            <table className="data">
              <thead>
                <tr>
                  <th>What</th>
                  <th>To your wallet</th>
                </tr>
              </thead>
              <tbody>
                {entries.map((entry) => (
                  <tr key={`${entry.block} ${entry.logIndex} ${entry.kind} ${entry.role}`}>
                    <td>
                      <Text>{partsOf(entry)[0] || "A bet that is not listed here"}</Text>
                      <small>
                        {actionOf(entry)} · {formatMoment(entry.time)}
                      </small>
                    </td>
                    <td>
                      <Signed amount={entry.cash} token={entry.token} />
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        </>
      )}
    </PagedList>
  );
}

function Signed({ amount, token }: { amount: bigint; token: string }): ReactNode {
  return <Profit amount={amount} token={useHeldToken(token)} />;
}

/** Reading the answer as text drops its byte order mark, without which Excel garbles accents. */
function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
