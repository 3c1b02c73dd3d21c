import { type ReactNode, useState } from "react";
import { type ListedEvent, type Ruling, scheduleRuling } from "../../../sdk";
import { useHealth } from "../core/health";
import { titleOf } from "../core/subjects";
import { formatMoment, secondsOf } from "../core/time";
import { useAnnounce } from "../shell/announce";
import { Field, Toggle } from "../ui/Fields";
import type { Job } from "../wallet/useTask";
import { verifySubject } from "../wallet/verify";
import { TaskButton } from "../wallet/WalletButton";
import { describe, scoreOf } from "./rulings";
import { ScoreFields } from "./ScoreFields";

const KINDS = [
  ["score", "Score"],
  ["schedule", "New date"],
  ["void", "Void"],
] as const;
/** A year with too many digits is past what a ruling can hold. */
const MAX_SECONDS = 10n ** 10n;

export function RulingForm({ event }: { event: ListedEvent }): ReactNode {
  const [{ hasKeeper }, announce] = [useHealth(), useAnnounce()];
  const [kind, setKind] = useState<Ruling["kind"]>(event.status === "open" ? "schedule" : "score");
  const [[score, setScore], [date, setDate]] = [useState({ home: "", away: "" }), useState("")];

  const [goals, startsAt] = [scoreOf(score.home, score.away), BigInt(secondsOf(new Date(date)) || 0)];
  const rulings: Record<Ruling["kind"], Ruling | undefined> = {
    score: goals && { kind: "score", ...goals },
    schedule: startsAt > 0n && startsAt < MAX_SECONDS ? scheduleRuling(event, startsAt) : undefined,
    void: { kind: "void" },
  };
  const ruling = rulings[kind];

  const job: Job = async (session, step) => {
    if (!ruling) return;
    const [sports, { eventId, revision }, subject] = [await session.sports(), event, { kind: "event", event } as const];
    await step("Check the event against the chain", () => verifySubject(session, subject));
    const signature = await step(`Sign: ${describe(ruling)}`, () => sports.sign(event, ruling));
    if (!hasKeeper && event.quorum === 1n) await step("Send it", () => sports.submit(eventId, ruling, [signature]));
    else
      await step("Give it to the relayer", () => session.relayer.postRuling(eventId, { ruling, revision, signature }));
    announce(`You signed: ${describe(ruling)}`, titleOf(subject));
  };
  return (
    <div className="stack">
      <Toggle
        label="Ruling"
        value={kind}
        options={event.status === "open" ? KINDS.slice(1) : KINDS}
        onChange={setKind}
      />
      {kind === "score" && <ScoreFields event={event} score={score} onChange={setScore} />}
      {kind === "schedule" && (
        <Field
          label="New kick-off"
          type="datetime-local"
          hint={`Your local time. Bets stand, and trading opens until then.${ruling?.kind === "schedule" ? ` The score is then due by ${formatMoment(ruling.deadline)}.` : ""}`}
          value={date}
          onChange={setDate}
        />
      )}
      {kind === "void" && <p className="quiet">Every stake is refunded.</p>}
      <TaskButton job={job} disabled={!ruling}>
        {ruling ? `Sign: ${describe(ruling)}` : "Sign"}
      </TaskButton>
    </div>
  );
}
