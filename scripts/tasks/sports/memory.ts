// What a run leaves in the listing, for judging the rows of later files.
import type { EventListing } from "./listing";
import { describeRuling } from "./names";
import { isOnTime, type Pair } from "./pairing";
import type { Due } from "./rulings";
import { standingOf } from "./verdicts";

/** An event that has kicked off cannot be suspended, so only this shows later that it was not played. */
export function rememberPostponements(listing: EventListing, pairs: readonly Pair[]): void {
  for (const { row, event } of pairs) {
    const isKnown = event.postponedFrom === event.startsAt;
    if (row.mark === "postponed") {
      if (!isKnown) listing.remember(event.eventId, { postponedFrom: event.startsAt });
    } else if (isKnown && isOnTime({ row, event })) listing.remember(event.eventId, { postponedFrom: undefined });
  }
}

/** So that an old file cannot undo a correction unasked. */
export function rememberReplaced(listing: EventListing, due: readonly Due[]): void {
  for (const { event } of due) {
    const standing = standingOf(event);
    const { eventId, replaced = [] } = event;
    if (standing && !replaced.includes(describeRuling(standing)))
      listing.remember(eventId, { replaced: [...replaced, describeRuling(standing)] });
  }
}
