import type { Ruling } from "../../../sdk";
import { formatTime } from "../../time";
import type { BallotBox, Count } from "./ballots";
import type { EventListing } from "./listing";
import { describeRuling, titleOf } from "./names";
import type { Pair } from "./pairing";
import type { Plan } from "./plan";

/** What a row's rulings do, such as "Score A v B (time) 2-1". */
export function describeStep({ event }: Pair, ruling: Ruling): string {
  const title = titleOf(event);
  const undone = event.score
    ? `, in place of ${describeRuling({ kind: "score", ...event.score })}`
    : event.settlesAt
      ? ", in place of a void"
      : "";
  if (ruling.kind === "score") return `Score ${title} ${ruling.home}-${ruling.away}${undone}`;
  if (ruling.kind === "void") return `Void ${title}${undone}`;
  if (ruling.startsAt !== event.startsAt) return `Move ${title} to ${formatTime(ruling.startsAt)}${undone}`;
  return undone ? `Mark ${title} as not played${undone}` : `Reopen ${title}`;
}

/** Plans each ruling that has a quorum. Gives the count of the first that lacks one, which holds up those after it. */
export async function planRulings(
  plan: Plan,
  listing: EventListing,
  box: BallotBox,
  pair: Pair,
  rulings: readonly Ruling[],
): Promise<(Count & { step: string }) | undefined> {
  const { event } = pair;
  for (const [index, ruling] of rulings.entries()) {
    const [step, count] = [describeStep(pair, ruling), await box.count(event, ruling, event.revision + BigInt(index))];
    if (!count.hasQuorum) return { ...count, step };

    if (count.isDisputed)
      plan.note(`The graders disagree on ${titleOf(event)}, but ${describeRuling(ruling)} has a quorum:${count.roll}`);
    plan.add(step, () => listing.sports.submit(event.eventId, ruling, count.signatures));
  }
  return undefined;
}
