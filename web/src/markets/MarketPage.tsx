import type { ReactNode } from "react";
import { formatUnits } from "ethers";
import { type MarketReport, MarketStatus } from "../../../sdk";
import { YourPositions } from "../bets/YourPositions";
import { Selections } from "../book/Selections";
import { titleOf } from "../core/subjects";
import { formatMoment } from "../core/time";
import { useBetToken, useTokens } from "../core/tokens";
import { useSubject } from "../core/useSubject";
import { Page, usePageId } from "../ui/Page";
import { Loaded } from "../ui/States";
import { Address, Fact, Text } from "../ui/Text";
import { WhoDecides } from "../ui/WhoDecides";
import { Resolution } from "./Resolution";
import { statusOf } from "./status";

export default function MarketPage(): ReactNode {
  const query = useSubject({ marketId: usePageId() }, useBetToken().address, 5_000);
  return <Loaded query={query}>{(subject) => subject.kind === "market" && <Market market={subject.market} />}</Loaded>;
}

function Market({ market }: { market: MarketReport }): ReactNode {
  const [subject, token] = [{ kind: "market", market } as const, useTokens()(market.token)];
  const { status, outcomes, winningOutcome = -1 } = market;
  const resultOf = (matchId: bigint): string | undefined => {
    if (status === MarketStatus.Resolved) return outcomes[winningOutcome].matchId === matchId ? "Won" : "Lost";
    return status === MarketStatus.Voided ? "Void" : undefined;
  };
  const share = `a bet on any outcome is paid its possible return divided by ${outcomes.length}, whatever it cost`;

  return (
    <Page
      title={titleOf(subject)}
      above={<Text>{market.category}</Text>}
      action={<span className="tag">{statusOf(market)}</span>}
    >
      <Resolution market={market} />
      <YourPositions subject={subject} />
      {token ? (
        <Selections subject={subject} resultOf={resultOf} />
      ) : (
        <p className="notice warning">
          This site takes no bets on it, as it is in a token that the operator has not allowed:{" "}
          <Address address={market.token} />
        </p>
      )}
      <section className="card stack">
        <h2>Who decides</h2>
        <WhoDecides subject={subject} hasAddresses />
        <dl className="facts">
          <Fact name="Trading closes">{formatMoment(market.resolutionTime)}</Fact>
          {market.resolutionSource && (
            <Fact name="Source, in its creator's words">
              <Text>{market.resolutionSource}</Text>
            </Fact>
          )}
          <Fact name="Creator's fee">{formatUnits(market.creatorFeeBps, 2)}%</Fact>
        </dl>
        <p className="quiet">
          If it is void,{" "}
          {market.voidRule === "even"
            ? share
            : `what was bought from its market maker is refunded, and on the order book ${share}`}
          .
        </p>
      </section>
    </Page>
  );
}
