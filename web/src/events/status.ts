import type { EventStatus, SportsEvent } from "../../../sdk";
import { formatMoment } from "../core/time";

export function statusOf({ status, score }: SportsEvent): string {
  const result = score && `${score.home}–${score.away}`;
  const words: Record<EventStatus, string> = {
    ...{ open: "Open", suspended: "Suspended", started: "Awaiting the score", abandoned: "Abandoned" },
    ...{
      scored: `${result}, to be confirmed`,
      voided: "Void, to be confirmed",
      settled: `Final ${result}`,
      refunded: "Refunded",
    },
  };
  return words[status];
}

/** What the status means for a bet. An open event needs no words, unless it was moved. */
export function explain({ status, startsAt, firstStartsAt, settlesAt = 0n }: SportsEvent): string | undefined {
  const pending = `The graders can correct this until ${formatMoment(settlesAt)}. Bets are paid after that.`;
  const words: Record<EventStatus, string | undefined> = {
    open:
      startsAt === firstStartsAt
        ? undefined
        : `This was moved from ${formatMoment(firstStartsAt)}. Bets stand on the new date.`,
    suspended: "Betting is suspended. Bets stand if it gets a new date or a score, and are refunded otherwise.",
    started: "Betting closed at kick-off. The graders have yet to give the score.",
    abandoned: "No score came in time, so every stake is refunded.",
    ...{ scored: pending, voided: pending },
    settled: "Winnings are paid to your wallet, or wait in My bets.",
    refunded: "Stakes are returned to your wallet, or wait in My bets.",
  };
  return words[status];
}

/** Whether anyone can settle it now. */
export function isDue({ status, settlesAt = 0n }: SportsEvent, now: number): boolean {
  return status === "abandoned" || ((status === "scored" || status === "voided") && now >= settlesAt);
}
