import type { ReactNode } from "react";
import type { ListedPriceBet } from "../../../sdk";
import { YourPositions } from "../bets/YourPositions";
import { Selections } from "../book/Selections";
import { titleOf } from "../core/subjects";
import { formatMoment } from "../core/time";
import { useBetToken } from "../core/tokens";
import { useSubject } from "../core/useSubject";
import { DemoPlay } from "../shell/demoSlot";
import { Page, usePageId } from "../ui/Page";
import { Loaded } from "../ui/States";
import { Fact } from "../ui/Text";
import { WhoDecides } from "../ui/WhoDecides";
import { SettlePriceBet } from "./SettlePriceBet";
import { statusOfPriceBet } from "./status";

const RESULTS: Partial<Record<ListedPriceBet["status"], string>> = {
  "at-or-above": "Won",
  below: "Lost",
  refunded: "Refunded",
};

export default function PriceBetPage(): ReactNode {
  const query = useSubject({ matchId: usePageId() }, useBetToken().address, 5_000);
  return <Loaded query={query}>{(subject) => subject.kind === "price" && <PriceBet bet={subject.bet} />}</Loaded>;
}

function PriceBet({ bet }: { bet: ListedPriceBet }): ReactNode {
  const [subject, result] = [{ kind: "price", bet } as const, RESULTS[bet.status]];
  return (
    <Page title={titleOf(subject)} action={<span className="tag">{statusOfPriceBet(bet)}</span>}>
      <SettlePriceBet bet={bet} />
      <YourPositions subject={subject} />
      <Selections subject={subject} resultOf={() => result} />
      <section className="card">
        <h2>Who decides</h2>
        <WhoDecides subject={subject} hasAddresses />
        <dl className="facts">
          <Fact name="Trading closes">{formatMoment(bet.closesAt)}</Fact>
        </dl>
      </section>
      {!result && <DemoPlay {...bet} winsAbove />}
    </Page>
  );
}
