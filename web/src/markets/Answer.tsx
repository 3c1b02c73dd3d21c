import { type ReactNode, useState } from "react";
import type { MarketReport } from "../../../sdk";
import { counted, plain } from "../core/text";
import { Field, Select } from "../ui/Fields";
import type { Job } from "../wallet/useTask";
import { verifySubject } from "../wallet/verify";
import { TaskButton } from "../wallet/WalletButton";

/** For a grader, or a member of the council. Where several must sign, each passes the signatures on to the next. */
export function Answer({ market, role }: { market: MarketReport; role: "graders" | "council" }): ReactNode {
  const [outcome, setOutcome] = useState("");
  const [gathered, setGathered] = useState("");
  const quorum = role === "graders" ? market.quorum : market.councilQuorum;

  const job: Job = async (session, step) => {
    const [markets, args] = [await session.markets(), [market.marketId, Number(outcome)] as const];
    await step("Check the market against the chain", () => verifySubject(session, { kind: "market", market }));
    const own = await step("Sign your answer", () =>
      role === "graders" ? markets.signResult(...args) : markets.signVerdict(...args),
    );
    const signatures = [...new Set([...gathered.split(/[\s,]+/).filter(Boolean), own])];
    setGathered(signatures.join("\n"));
    if (signatures.length >= quorum)
      await step("Send the answer", () =>
        role === "graders" ? markets.submitResult(...args, signatures) : markets.submitVerdict(...args, signatures),
      );
  };
  return (
    <div className="stack">
      <Select
        label={role === "graders" ? "Your answer, as a grader" : "Your verdict, for the council"}
        value={outcome}
        options={[
          ["", "Choose an outcome"],
          ...market.outcomes.map(({ label }, index) => [`${index}`, plain(label)] as const),
        ]}
        onChange={(next) => (setOutcome(next), outcome !== "" && setGathered(""))}
      />
      {quorum > 1n && (
        <Field
          label="Signatures so far"
          rows={3}
          hint={`It takes ${counted(quorum, "signature")}. Paste those that you were sent. Yours is added here, to pass on, and the last signer sends them all.`}
          value={gathered}
          onChange={setGathered}
        />
      )}
      <TaskButton job={job} disabled={outcome === ""}>
        Sign the answer
      </TaskButton>
    </div>
  );
}
