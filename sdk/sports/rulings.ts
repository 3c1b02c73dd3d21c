// What an event's graders sign.
import { type BigNumberish, type TypedDataDomain, TypedDataEncoder, type TypedDataField } from "ethers";
import { typedFields } from "../core/domain";
import { InvalidInputError } from "../core/errors";
import { bytes32, MAX_UINT40, quote, uint, unixTime } from "../core/input";
import { max, min } from "../core/math";
import { recoverKey } from "../core/signature";
import { checkDomain } from "../core/signing";
import { DAY, MAX_EVENT_DELAY, type SportsEvent } from "./event";

export type Ruling =
  | { kind: "score"; home: number; away: number }
  | { kind: "void" }
  | { kind: "schedule"; startsAt: bigint; deadline: bigint };

/** An event, or just its id and the revision that is signed. */
export interface RulingTarget {
  eventId: string;
  revision: BigNumberish;
}

export const EVENT_SCORE_TYPES = {
  EventScore: typedFields("bytes32 eventId,uint16 homeScore,uint16 awayScore,uint32 revision"),
};
export const EVENT_VOID_TYPES = { EventVoid: typedFields("bytes32 eventId,uint32 revision") };
export const EVENT_SCHEDULE_TYPES = {
  EventSchedule: typedFields("bytes32 eventId,uint40 startsAt,uint40 deadline,uint32 revision"),
};

/** A copy whose numbers are in range, even if it has been through JSON. */
export function checkRuling(ruling: Ruling): Ruling {
  switch (ruling?.kind) {
    case "score":
      return {
        kind: "score",
        home: Number(uint("home", ruling.home, 16)),
        away: Number(uint("away", ruling.away, 16)),
      };
    case "void":
      return { kind: "void" };
    case "schedule":
      return {
        kind: "schedule",
        startsAt: unixTime("startsAt", ruling.startsAt, 0n, MAX_UINT40),
        deadline: unixTime("deadline", ruling.deadline, 0n, MAX_UINT40),
      };
    default:
      throw new InvalidInputError(
        "ruling",
        `must be a score, a void or a schedule, but is ${quote(Object(ruling).kind)}`,
      );
  }
}

/**
 * The ruling that moves an event's kick-off. Its deadline follows from the event alone, so graders who choose one time
 * sign one ruling. They keep the time that they had after kick-off, and never lose any by a move to an earlier one.
 * @param leastDelay The least by which the deadline moves on, in seconds.
 */
export function scheduleRuling(
  event: Pick<SportsEvent, "startsAt" | "firstStartsAt" | "deadline" | "settlesAt">,
  kickOff: BigNumberish,
  leastDelay = 0n,
): Ruling {
  const startsAt = unixTime("startsAt", kickOff, 0n, MAX_UINT40);
  const kept = event.deadline + max(leastDelay, startsAt - event.startsAt);
  // The contract wants a deadline a day ahead, and a score or a void can be taken back until `settlesAt`.
  const deadline = event.settlesAt === undefined ? kept : max(kept, event.settlesAt + DAY);
  return { kind: "schedule", startsAt, deadline: min(deadline, event.firstStartsAt + MAX_EVENT_DELAY) };
}

export function typedRuling(
  target: RulingTarget,
  given: Ruling,
): [types: Record<string, TypedDataField[]>, message: Record<string, unknown>] {
  const ruling = checkRuling(given);
  const shared = { eventId: bytes32("eventId", target.eventId), revision: uint("revision", target.revision, 32) };
  if (ruling.kind === "void") return [EVENT_VOID_TYPES, shared];
  if (ruling.kind === "score")
    return [EVENT_SCORE_TYPES, { ...shared, homeScore: ruling.home, awayScore: ruling.away }];
  return [EVENT_SCHEDULE_TYPES, { ...shared, startsAt: ruling.startsAt, deadline: ruling.deadline }];
}

/** The key that signed a ruling, or undefined if the signature is malformed. */
export function rulingSigner(
  domain: TypedDataDomain,
  target: RulingTarget,
  ruling: Ruling,
  signature: string,
): string | undefined {
  return recoverKey(TypedDataEncoder.hash(checkDomain(domain), ...typedRuling(target, ruling)), signature);
}
