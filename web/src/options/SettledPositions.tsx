import type { ReactNode } from "react";
import { usePaged } from "../core/paging";
import { PagedList } from "../ui/States";
import { Fact, Profit } from "../ui/Text";
import { PositionName } from "./PositionName";
import type { MarginAccount } from "./useMarginAccount";
import { useOptionsRelayer } from "./useOptionsRelayer";
import { formatSpot, inToken } from "./words";

export function SettledPositions({ owner, account }: { owner: string; account: MarginAccount }): ReactNode {
  const [relayer, { markets, token }] = [useOptionsRelayer(), account];
  const list = usePaged(["account", owner, "settled options"], (cursor) =>
    relayer.optionPositions(owner, { status: "settled", cursor, limit: 10 }),
  );
  if (!list.data?.length) return null;
  return (
    <section className="stack" aria-label="Settled">
      <h2>Settled</h2>
      <PagedList list={list}>
        {(positions) => (
          <ul className="stack">
            {positions.map((position) => {
              const { instrument, marketId, averageBasis, settlementPrice = 0n, pnl = 0n, size } = position;
              return (
                <li key={instrument} className="card bet">
                  <PositionName position={position} symbol={markets[Number(marketId)]?.symbol ?? ""} />
                  <dl className="figures">
                    <Fact name={size > 0n ? "Paid for each" : "Got for each"}>{formatSpot(averageBasis)}</Fact>
                    <Fact name="Settled at">{formatSpot(settlementPrice)}</Fact>
                    <Fact name="Profit">
                      <Profit amount={inToken(pnl, token)} token={token} />
                    </Fact>
                  </dl>
                </li>
              );
            })}
          </ul>
        )}
      </PagedList>
    </section>
  );
}
