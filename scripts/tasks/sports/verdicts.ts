// What a row asks of its event. Every grader must reach the same ruling from the same file, so the clock can only hold
// a ruling back, and never changes what it is.
import { type Ruling, scheduleRuling } from "../../../sdk";
import { max } from "../../../sdk/core/math";
import { DAY } from "../../../sdk/sports/event";
import { formatTime } from "../../time";
import type { ListedEvent } from "./listing";
import { describeRuling, timeOf } from "./names";
import { isOnTime, isOutdated, isSameMeeting, type Pair, repeatsRuling } from "./pairing";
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
  const standing = standingOf(event);
  if (repeatsRuling(pair)) return {};

  if (event.status === "abandoned" || event.status === "refunded" || now >= (event.settlesAt ?? now + 1n)) {
    if (!given || (given.kind === "void" && !standing)) return {};
    const fate = standing ? `it is final with ${describeRuling(standing)}` : "its deadline passed, so it is refunded";
    const text = `the file has ${describeRuling(given)}${isOnTime(pair) ? "" : ` on ${timeOf(row)}`}, but ${fate}.`;
    return standing && isSameMeeting(pair) ? { problem: text } : { note: text };
  }

  if (isOutdated(pair)) {
    const text = `the row has the old kick-off, so it stays as it was moved. If the row is right, pass --moved ${row.line}.`;
    return hasOutcome(row) || now < row.startsAt ? { problem: text } : { note: text };
  }

  if (given && row.claim !== "moved" && event.replaced?.includes(describeRuling(given)))
    return {
      problem: `the file has ${describeRuling(given)}, which was replaced before, so it may be an old file. If the row is right, pass --moved ${row.line}.`,
    };

  if (given?.kind === "void") return { ruling: given };
  if (given) return scoring(pair, given, now);
  if (row.result) return { problem: "its lines need the score, and the row has only the winner. Add the goals." };
  if (row.mark === "postponed") {
    if (event.score) return { ruling: scheduleRuling(event, event.startsAt) };
    if (standing) return {};
    const advice = isOnTime(pair) ? "" : ` The row is dated ${timeOf(row)}: take out the P to move it.`;
    return {
      note: `postponed. Stakes stand until it has a new date, and are refunded after ${formatTime(event.deadline)}.${advice}`,
    };
  }

  if (isOnTime(pair)) {
    if (event.status !== "suspended" || now >= event.startsAt) return {};
    return reopen
      ? { ruling: scheduleRuling(event, event.startsAt) }
      : { note: "it stays suspended. To let it trade again, run events:grade with --reopen." };
  }
  const ruling = scheduleRuling(event, row.startsAt);
  const isPresumed = event.status === "started" && event.postponedFrom !== event.startsAt && row.claim !== "moved";
  return isPresumed && now < row.startsAt
    ? {
        ruling,
        note: "it has kicked off, but the file has it later, so it is taken as not played and will trade again.",
      }
    : { ruling };
}

/** The score or the void that the chain has. */
export function standingOf({ score, settlesAt }: ListedEvent): Ruling | undefined {
  return score ? { kind: "score", ...score } : settlesAt ? { kind: "void" } : undefined;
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
  return wasBroughtForward ? { ruling: scheduleRuling(event, startsAt, DAY), next: score } : { ruling: score };
}
