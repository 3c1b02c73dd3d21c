import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { type OptionPosition, optionProfitAtMark } from "../../../sdk";
import { allPages } from "../core/paging";
import { DemoPlay } from "../shell/demoSlot";
import { Fact, Profit } from "../ui/Text";
import { useChainTime } from "../wallet/useWallet";
import { PositionName } from "./PositionName";
import type { OptionChoice } from "./trade";
import { isSameOption, type MarginAccount, markOf } from "./useMarginAccount";
import { useOptionsRelayer } from "./useOptionsRelayer";
import { formatSpot, HUNDREDTH, inToken } from "./words";

interface Props {
  owner: string;
  account: MarginAccount;
  onChoose(choice: OptionChoice): void;
}

/** The chain says what is held. Only the relayer knows what it cost. */
export function Positions({ owner, account: { positions, markets, token }, onChoose }: Props): ReactNode {
  const [relayer, now] = [useOptionsRelayer(), useChainTime()];
  const { data: reports } = useQuery({
    queryKey: ["account", owner, "options"],
    queryFn: () => allPages((cursor) => relayer.optionPositions(owner, { cursor })),
    ...{ enabled: positions.length > 0, refetchInterval: 8_000 },
  });
  if (positions.length === 0) return null;

  const card = (position: OptionPosition, index: number): ReactNode => {
    const { marketId, expiry, strike, isCall, size } = position;
    const market = markets[Number(marketId)];
    const isOpen = expiry > now;
    const mark = isOpen ? markOf(position, market, now) : undefined;
    const basis = reports?.find((each) => isSameOption(each, position) && each.size === size)?.averageBasis;
    // A liquidation can leave a size that is finer than trades are.
    const closing = -(size - (size % HUNDREDTH));
    return (
      <li key={`${marketId} ${expiry} ${strike} ${isCall}`} className="card bet">
        <div className="spread">
          <PositionName position={position} symbol={market.symbol} />
          {!isOpen && <span className="tag">Awaiting its price</span>}
          {isOpen && closing !== 0n && (
            <button onClick={() => onChoose({ market, expiry, strike, isCall, size: closing })}>Close</button>
          )}
        </div>
        <dl className="figures">
          <Fact name={size > 0n ? "Paid for each" : "Got for each"}>
            {basis === undefined ? "–" : formatSpot(basis)}
          </Fact>
          <Fact name="Mark">{mark === undefined ? "–" : formatSpot(mark)}</Fact>
          <Fact name="Profit at the mark">
            {mark === undefined || basis === undefined ? (
              "–"
            ) : (
              <Profit amount={inToken(optionProfitAtMark(mark, { size, basis }), token)} token={token} />
            )}
          </Fact>
        </dl>
        {index === 0 && isOpen && (
          <DemoPlay feed={market.feed} time={expiry} price={strike} decimals={18} winsAbove={isCall === size > 0n} />
        )}
      </li>
    );
  };

  return (
    <section className="stack" aria-label="Your positions">
      <h2>Your positions</h2>
      <ul className="stack">{[...positions].sort((a, b) => Number(a.expiry - b.expiry)).map(card)}</ul>
    </section>
  );
}
