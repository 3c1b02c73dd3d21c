import type { Ruling } from "../../../sdk";
import { formatTime } from "../../time";
import type { BallotBox, Count } from "./ballots";
import type { EventListing } from "./listing";
import { describeRuling, timeOf, titleOf } from "./names";
import { isOnTime, type Pair } from "./pairing";
import type { Plan } from "./plan";
import { standingOf, type Verdict } from "./verdicts";

export type Due = Pair & Pick<Verdict, "next"> & { ruling: Ruling };

/** What a row's ruling does, such as "Score A v B (time) 2-1". */
export function describeStep({ row, event }: Pair, ruling: Ruling): string {
  const [title, standing] = [titleOf(event), standingOf(event)];
  const undone = standing ? `, in place of ${describeRuling(standing)}` : "";
  const dated = isOnTime({ row, event }) ? "" : `, from a row dated ${timeOf(row)}`;
  if (ruling.kind === "score") return `Score ${title} ${ruling.home}-${ruling.away}${dated}${undone}`;
  if (ruling.kind === "void") return `Void ${title}${dated}${undone}`;
  if (ruling.startsAt !== event.startsAt) return `Move ${title} to ${formatTime(ruling.startsAt)}${undone}`;
  return undone ? `Mark ${title} as not played${undone}` : `Reopen ${title}`;
}

/** Tells graders that a second round of signatures is to come. */
export function describeNext({ event }: Pair, next: Ruling): string {
  return `Once the move of ${titleOf(event)} is on chain, the graders must run this again to sign ${describeRuling(next)}.`;
}

/** Plans the ruling if it has a quorum, and otherwise gives its count. */
export async function planRuling(
  plan: Plan,
  listing: EventListing,
  box: BallotBox,
  due: Due,
): Promise<(Count & { step: string }) | undefined> {
  const { event, ruling, next } = due;
  const [step, count] = [describeStep(due, ruling), await box.count(event, ruling)];
  if (!count.hasQuorum) return { ...count, step };

  if (count.isDisputed)
    plan.note(`The graders disagree on ${titleOf(event)}, but ${describeRuling(ruling)} has a quorum:${count.roll}`);
  const submit = (): Promise<unknown> => listing.sports.submit(event.eventId, ruling, count.signatures);
  if (next && box.canRule(event)) {
    plan.add(`${step}, and give it ${describeRuling(next)}`, async () => {
      await submit();
      const { signatures } = await box.count({ ...event, revision: event.revision + 1n }, next);
      await listing.sports.submit(event.eventId, next, signatures);
    });
  } else {
    plan.add(step, submit);
    if (next) plan.note(describeNext(due, next));
  }
  return undefined;
}
