// What a row asks of its event. Every grader must reach the same ruling from the same file, so the clock can only hold
// a ruling back, and never changes what it is.
import type { Ruling } from "../../../sdk";
import { max, min } from "../../../sdk/core/math";
import { DAY, MAX_EVENT_DELAY } from "../../../sdk/sports/event";
import { formatTime } from "../../time";
import { describeRuling } from "./names";
import { isOnTime, isOutdated, type Pair, repeatsRuling } from "./pairing";
import { hasOutcome } from "./rows";

export interface Verdict {
  ruling?: Ruling;
  /** A score that is due once the ruling is on chain. Signed sooner, it could later pass for a correction. */
  next?: Ruling;
  /** Why the row cannot be followed. */
  problem?: string;
  note?: string;
}

/** @param reopen Whether a suspended event whose row has not changed trades again. */
export function verdictOf(pair: Pair, now: bigint, reopen = false): Verdict {
  const { row, event } = pair;
  const given: Ruling | undefined = row.score
    ? { kind: "score", ...row.score }
    : row.mark === "void"
      ? { kind: "void" }
      : undefined;
  const standing: Ruling | undefined = event.score
    ? { kind: "score", ...event.score }
    : event.settlesAt
      ? { kind: "void" }
      : undefined;
  if (repeatsRuling(pair)) return {};

  if (event.status === "abandoned" || event.status === "refunded" || now >= (event.settlesAt ?? now + 1n)) {
    if (!given || (given.kind === "void" && !standing)) return {};
    const fate = standing ? `it is final with ${describeRuling(standing)}` : "its deadline passed, so it is refunded";
    return { note: `the file has ${describeRuling(given)}, but ${fate}.` };
  }

  if (isOutdated(pair)) {
    const text = `the row has the old kick-off, so it stays as it was moved. If the row is right, pass --moved ${row.line}.`;
    return hasOutcome(row) || now < row.startsAt ? { problem: text } : { note: text };
  }

  if (given?.kind === "void") return { ruling: given };
  if (given) return scoring(pair, given, now);
  if (row.result) return { problem: "its lines need the score, and the row has only the winner. Add the goals." };
  if (row.mark === "postponed") {
    if (event.score) return { ruling: scheduleAt(pair, event.startsAt) };
    return standing
      ? {}
      : {
          note: `postponed. Stakes stand until it has a new date, and are refunded after ${formatTime(event.deadline)}.`,
        };
  }

  if (isOnTime(pair)) {
    const canReopen = reopen && event.status === "suspended" && now < event.startsAt;
    return canReopen ? { ruling: scheduleAt(pair, event.startsAt) } : {};
  }
  return { ruling: scheduleAt(pair, row.startsAt) };
}

function scoring(pair: Pair, score: Ruling, now: bigint): Verdict {
  const { row, event } = pair;
  // It is moved even once the chain's kick-off has passed, or graders who sign before and after that would disagree.
  const wasBroughtForward = row.startsAt < event.startsAt && !isOnTime(pair) && !event.score;
  const startsAt = wasBroughtForward ? row.startsAt : max(row.startsAt, event.startsAt);
  if (now < startsAt)
    return {
      problem: `the file has ${describeRuling(score)} ahead of the kick-off at ${formatTime(startsAt)}. If it has been played, run events:suspend now, and correct the row's date.`,
    };
  // The added day lets the move through until the present deadline.
  return wasBroughtForward ? { ruling: scheduleAt(pair, startsAt, DAY), next: score } : { ruling: score };
}

/**
 * The graders keep the time that they had after kick-off, and never lose any by a move to an earlier one. The contract
 * wants a deadline a day ahead, and a score or a void can be taken back until `settlesAt`.
 */
function scheduleAt({ event }: Pair, startsAt: bigint, leastDelay = 0n): Ruling {
  const kept = event.deadline + max(leastDelay, startsAt - event.startsAt);
  const deadline = event.settlesAt === undefined ? kept : max(kept, event.settlesAt + DAY);
  return { kind: "schedule", startsAt, deadline: min(deadline, event.firstStartsAt + MAX_EVENT_DELAY) };
}
