import type { ReactNode } from "react";
import { selectionsOf, type Subject } from "../core/subjects";
import { useWallet } from "../wallet/useWallet";
import { keyOf, usePositions } from "./holdings";
import { PositionCard } from "./PositionCard";

/** What the reader holds in one event or market. */
export function YourPositions({ subject }: { subject: Subject }): ReactNode {
  const { account } = useWallet();
  return account && <Held account={account} subject={subject} />;
}

function Held({ account, subject }: { account: string; subject: Subject }): ReactNode {
  const matchIds = selectionsOf(subject).map(({ matchId }) => matchId);
  const held = usePositions(account, "open").data?.filter(({ matchId }) => matchIds.includes(matchId)) ?? [];
  return (
    held.length > 0 && (
      <section className="stack" aria-label="Your bets">
        <h2>Your bets</h2>
        <ul className="stack">
          {held.map((position) => (
            <PositionCard key={keyOf(position)} position={position} isOnItsPage />
          ))}
        </ul>
      </section>
    )
  );
}
