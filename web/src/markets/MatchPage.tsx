import type { ReactNode } from "react";
import { type ListedMatch, MatchStatus, MAX_PRICE } from "../../../sdk";
import { YourPositions } from "../bets/YourPositions";
import { Selections } from "../book/Selections";
import { titleOf } from "../core/subjects";
import { useBetToken } from "../core/tokens";
import { useSubject } from "../core/useSubject";
import { Page, usePageId } from "../ui/Page";
import { Loaded } from "../ui/States";
import { WhoDecides } from "../ui/WhoDecides";
import { TaskButton } from "../wallet/WalletButton";

const STATUSES: Record<MatchStatus, string> = {
  [MatchStatus.Open]: "Open",
  [MatchStatus.FeedPending]: "Result to be confirmed",
  [MatchStatus.GradedPending]: "Result to be confirmed",
  [MatchStatus.Finalized]: "Final",
  [MatchStatus.Expired]: "No result came",
};

export default function MatchPage(): ReactNode {
  const query = useSubject({ matchId: usePageId() }, useBetToken().address, 5_000);
  return <Loaded query={query}>{(subject) => subject.kind === "match" && <Match match={subject.match} />}</Loaded>;
}

function Match({ match }: { match: ListedMatch }): ReactNode {
  const [subject, { matchId, status, finalPrice }] = [{ kind: "match", match } as const, match];
  const result = finalPrice === MAX_PRICE ? "Won" : finalPrice === 0n ? "Lost" : "Shared";
  return (
    <Page title={titleOf(subject)} action={<span className="tag">{STATUSES[status]}</span>}>
      {status === MatchStatus.GradedPending && (
        <>
          <p className="notice">
            Its graders can correct the result for 24 hours. After that, anyone can make it final.
          </p>
          <TaskButton
            isQuiet
            job={(session, step) => step("Make it final", async () => (await session.exchange()).finalize(matchId))}
          >
            Make it final
          </TaskButton>
        </>
      )}
      {status === MatchStatus.Expired && (
        <TaskButton
          isQuiet
          job={(session, step) => step("Settle it", async () => (await session.exchange()).recover(matchId))}
        >
          Settle it at the agreed price
        </TaskButton>
      )}
      <YourPositions subject={subject} />
      <Selections subject={subject} resultOf={() => (status === MatchStatus.Finalized ? result : undefined)} />
      <section className="card">
        <h2>Who decides</h2>
        <WhoDecides subject={subject} hasAddresses />
      </section>
    </Page>
  );
}
