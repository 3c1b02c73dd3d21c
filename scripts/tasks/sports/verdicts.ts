// What a row asks of its event. Every grader must reach the same rulings from the same file, so none depends on the clock.
import type { Ruling } from "../../../sdk";
import { max, min } from "../../../sdk/core/math";
import { MAX_EVENT_DELAY } from "../../../sdk/sports/event";
import { formatTime } from "../../time";
import { describeRuling } from "./names";
import { isOnTime, type Pair } from "./pairing";

export interface Verdict {
  /** In the order of their revisions. */
  rulings?: Ruling[];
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
  if (given && standing && describeRuling(given) === describeRuling(standing)) return {};

  if (event.status === "abandoned" || event.status === "refunded" || now >= (event.settlesAt ?? now + 1n)) {
    if (!given || (given.kind === "void" && !standing)) return {};
    const fate = standing ? `it is final with ${describeRuling(standing)}` : "its deadline passed, so it is refunded";
    return { note: `the file has ${describeRuling(given)}, but ${fate}.` };
  }

  if (given?.kind === "void") return { rulings: [given] };
  if (given) return scoring(pair, given, now);
  if (row.result) return { problem: "its lines need the score, and the row has only the winner. Add the goals." };
  if (row.mark === "postponed") {
    if (event.score) return { rulings: [scheduleAt(pair, event.startsAt)] };
    return standing
      ? {}
      : {
          note: `postponed. Stakes stand until it has a new date, and are refunded after ${formatTime(event.deadline)}.`,
        };
  }

  if (isOnTime(pair)) {
    const canReopen = reopen && event.status === "suspended" && now < event.startsAt;
    return canReopen ? { rulings: [scheduleAt(pair, event.startsAt)] } : {};
  }
  if (row.startsAt === event.firstStartsAt && row.startsAt <= now && row.claim !== "moved")
    return { note: "the row has the old kick-off, which has passed. It stays as it was moved." };
  return { rulings: [scheduleAt(pair, row.startsAt)] };
}

function scoring(pair: Pair, score: Ruling, now: bigint): Verdict {
  const { row, event } = pair;
  if (row.startsAt <= now && event.startsAt <= now) return { rulings: [score] };
  // It was brought forward, and played before the chain's kick-off.
  if (row.startsAt <= now && !isOnTime(pair) && (row.startsAt !== event.firstStartsAt || row.claim === "moved"))
    return { rulings: [scheduleAt(pair, row.startsAt), score] };

  return {
    problem: `the file has ${describeRuling(score)} ahead of the kick-off at ${formatTime(max(row.startsAt, event.startsAt))}. If it has been played, run events:suspend now, and correct the row's date.`,
  };
}

/** The graders keep the time that they had after kick-off, and never lose any by a move to an earlier one. */
function scheduleAt({ event }: Pair, startsAt: bigint): Ruling {
  const deadline = event.deadline + max(0n, startsAt - event.startsAt);
  return { kind: "schedule", startsAt, deadline: min(deadline, event.firstStartsAt + MAX_EVENT_DELAY) };
}
