// What an event's graders sign.
import { type BigNumberish, type TypedDataDomain, TypedDataEncoder, type TypedDataField } from "ethers";
import { typedFields } from "../core/domain";
import { InvalidInputError } from "../core/errors";
import { bytes32, MAX_UINT40, quote, uint, unixTime } from "../core/input";
import { recoverKey } from "../core/signature";
import { checkDomain } from "../core/signing";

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
