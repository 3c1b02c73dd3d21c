// What can be done about a market that has closed: answer it, dispute it, make it final or void it.
import { type ReactNode, useState } from "react";
import { type MarketReport, MarketStatus } from "../../../sdk";
import { ETH, formatMoney } from "../core/money";
import { isolated } from "../core/text";
import { formatMoment } from "../core/time";
import { Field } from "../ui/Fields";
import { useChainTime, useWallet } from "../wallet/useWallet";
import { verifySubject } from "../wallet/verify";
import { TaskButton } from "../wallet/WalletButton";
import { Answer } from "./Answer";

export function Resolution({ market }: { market: MarketReport }): ReactNode {
  const [now, { account = "" }] = [useChainTime(), useWallet()];
  const { marketId, status, isOpen, deadline = 0n, winningOutcome } = market;
  if (isOpen || [MarketStatus.Paused, MarketStatus.Resolved, MarketStatus.Voided].includes(status)) return null;

  const isAnswered = status === MarketStatus.ResolutionPending;
  if (now > deadline) {
    const label = isAnswered ? "Make it final" : "Void the market";
    return (
      <section className="card stack" aria-label="Result">
        <p>
          {isAnswered ? "Nobody disputed the answer." : "No decision came in time."} Anyone can end it now, and then
          bets are paid.
        </p>
        <TaskButton
          job={(session, step) =>
            step(label, async () => (await session.markets())[isAnswered ? "finalize" : "void"](marketId))
          }
        >
          {label}
        </TaskButton>
      </section>
    );
  }

  const until = formatMoment(deadline);
  const isDisputed = status === MarketStatus.Disputed;
  return (
    <section className="card stack" aria-label="Result">
      <p>
        {isAnswered
          ? `The graders answered ${isolated(market.outcomes[winningOutcome ?? 0].label)}. Anyone can dispute that until ${until}.`
          : isDisputed
            ? `The council has until ${until} to decide. If it does not, the market is void.`
            : `The graders have until ${until} to answer. If they stay silent, anyone can ask the council.`}
      </p>
      {winningOutcome === undefined && market.graders.includes(account) && <Answer market={market} role="graders" />}
      {isDisputed && market.council.includes(account) && <Answer market={market} role="council" />}
      {!isDisputed && <Dispute market={market} isAnswered={isAnswered} />}
    </section>
  );
}

function Dispute({ market, isAnswered }: { market: MarketReport; isAnswered: boolean }): ReactNode {
  const [reason, setReason] = useState("");
  const bond = formatMoney(market.disputeBond, ETH, "up");
  return (
    <details>
      <summary>{isAnswered ? "Dispute this answer" : "Ask the council"}</summary>
      <div className="stack">
        <Field label="Your reason, which is public" rows={3} value={reason} onChange={setReason} />
        {market.disputeBond > 0n && (
          <p>
            It takes a bond of {bond}.{" "}
            {isAnswered
              ? "You lose that if the council upholds the answer, and get it back otherwise."
              : "You get that back."}
          </p>
        )}
        <TaskButton
          job={async (session, step) => {
            await step("Check the market against the chain", () => verifySubject(session, { kind: "market", market }));
            await step("Send the dispute", async () => (await session.markets()).dispute(market.marketId, reason));
          }}
        >
          Send it to the council
        </TaskButton>
      </div>
    </details>
  );
}
