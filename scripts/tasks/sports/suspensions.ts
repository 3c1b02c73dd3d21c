// Until the graders act, an earlier kick-off or a known outcome is a riskless bet, so the lister stops the trading.
import type { EventListing } from "./listing";
import { titleOf } from "./names";
import { isOnTime, isOutdated, type Pair } from "./pairing";
import type { Plan } from "./plan";
import { hasOutcome } from "./rows";

/** What the row has that makes trading unsafe, if its event trades and no ruling is about to go through. */
function dangerOf(pair: Pair): string | undefined {
  const { row, event } = pair;
  // An old file is no reason to stop trading, unless it says that the match was played.
  if (event.status !== "open" || (isOutdated(pair) && row.result === undefined)) return undefined;
  if (row.mark === "postponed") return "it postponed";
  if (hasOutcome(row)) return "an outcome";
  return row.startsAt < event.startsAt && !isOnTime(pair) ? "an earlier kick-off" : undefined;
}

/** For a run that will not suspend the event: that it should be, if so. */
export function stillTrades(pair: Pair): string | undefined {
  const { row, event } = pair;
  const danger = dangerOf(pair);
  return (
    danger &&
    `${titleOf(event)} still trades, although line ${row.line} has ${danger}. Its lister, ${event.lister}, should run events:suspend ${event.eventId}. Signatures from before that will not count.`
  );
}

/** For a row whose ruling, if it has one, will not go through in this run. Gives whether trading must stop. */
export function planSuspension(plan: Plan, listing: EventListing, pair: Pair): boolean {
  const { row, event } = pair;
  const [danger, warning, lister] = [dangerOf(pair), stillTrades(pair), listing.asLister(event)];
  if (!warning) return false;
  if (lister)
    plan.add(`Suspend ${titleOf(event)}, as line ${row.line} has ${danger}`, () => lister.suspend(event.eventId));
  else plan.refuse(warning);
  return true;
}
