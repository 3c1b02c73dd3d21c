import { AbiCoder, type BigNumberish, keccak256 } from "ethers";
import type { SportsResolver } from "../../typechain-types";
import { address, bytes32, integer, MAX_UINT40, text, unixTime } from "../core/input";
import { readWithRawText, textOf } from "../core/lenientText";
import { checkGraders } from "../core/quorum";
import { decodeLine, type Line, lineMatchId, nameOfLine, type Score } from "./lines";

export interface EventParams {
  /** Each text has at most 128 bytes. */
  sport: string;
  league?: string;
  home: string;
  away: string;
  /** The kick-off, in Unix seconds. */
  startsAt: BigNumberish;
  /** After this, an event with no score is refunded. 14 days after the kick-off by default, and at least one. */
  deadline?: BigNumberish;
  /** Plain keys. Their order is part of the id. */
  graders: readonly string[];
  quorum: BigNumberish;
  /** For how many seconds a score can be corrected: from 600 to 604,800, and 3,600 by default. */
  window?: BigNumberish;
  /** Up to 40. Home, draw and away by default. */
  lines?: readonly Line[];
}

/** What an event's id commits to. */
export interface EventTerms {
  lister: string;
  sport: string;
  league: string;
  home: string;
  away: string;
  /** The kick-off at which it was listed. */
  firstStartsAt: bigint;
  graders: string[];
  quorum: bigint;
  window: bigint;
}

/**
 * Only an `open` event trades. `started` awaits its score, and `abandoned` has missed its deadline. `scored` and
 * `voided` can be corrected until `settlesAt`. `settled` and `refunded` are final, and can be claimed.
 */
export type EventStatus = "open" | "suspended" | "started" | "abandoned" | "scored" | "voided" | "settled" | "refunded";

export interface EventLine extends Line {
  /** Such as "over 2.5". */
  name: string;
  matchId: bigint;
}

export interface SportsEvent extends EventTerms {
  eventId: string;
  status: EventStatus;
  startsAt: bigint;
  deadline: bigint;
  /** The pending or final one. */
  score?: Score;
  settlesAt?: bigint;
  /** What graders sign next. */
  revision: bigint;
  lines: EventLine[];
}

export const DAY = 86_400n;
/** How long after its first kick-off an event's deadline can be. */
export const MAX_EVENT_DELAY = 365n * DAY;

const MAX_TEXT_BYTES = 128;
const TERMS =
  "(string sport,string league,string home,string away,uint40 firstStartsAt,address[] graders,uint8 quorum,uint32 window)";
/** By the contract's `EventState`, whose 0 is an event that is not listed. */
const STATES: Record<number, EventStatus> = {
  1: "open",
  2: "suspended",
  3: "scored",
  4: "voided",
  5: "settled",
  6: "refunded",
};

/** The contract's terms, or an error that names the field that it would refuse. */
export function eventTerms(lister: string, params: EventParams): EventTerms {
  return {
    lister: address("lister", lister),
    sport: text("sport", params.sport, 0, MAX_TEXT_BYTES),
    league: text("league", params.league ?? "", 0, MAX_TEXT_BYTES),
    home: text("home", params.home, 1, MAX_TEXT_BYTES),
    away: text("away", params.away, 1, MAX_TEXT_BYTES),
    firstStartsAt: unixTime("startsAt", params.startsAt, 0n, MAX_UINT40),
    ...checkGraders(params.graders, params.quorum),
    window: integer("window", params.window ?? 3_600, 600n, 7n * DAY),
  };
}

/** Needs no chain. */
export function computeEventId(given: EventTerms): string {
  const terms = eventTerms(given.lister, { ...given, startsAt: given.firstStartsAt });
  return keccak256(AbiCoder.defaultAbiCoder().encode(["address", TERMS], [terms.lister, terms]));
}

/** As the contract stores it, so one that has kicked off is still `open`. `asOf` adds the time. */
export async function readEvent(
  contract: SportsResolver,
  id: string,
  at: { blockTag?: number } = {},
): Promise<SportsEvent> {
  const eventId = bytes32("eventId", id).toLowerCase();
  const answer = await readWithRawText(contract, "readEvent", [eventId, at]);
  const { lister, terms, progress, lines } = answer as unknown as Awaited<ReturnType<SportsResolver["readEvent"]>>;
  const { firstStartsAt, quorum, window } = terms;
  const { startsAt, deadline, settlesAt, revision } = progress;
  const [sport, league, home, away] = [terms.sport, terms.league, terms.home, terms.away].map(textOf);
  const status = STATES[Number(progress.state)];
  const score = { home: Number(progress.homeScore), away: Number(progress.awayScore) };

  return {
    ...{ eventId, status, sport, league, home, away, startsAt, deadline },
    ...((status === "scored" || status === "settled") && { score }),
    ...(settlesAt !== 0n && { settlesAt }),
    lines: [...lines].map(decodeLine).map((line) => ({
      ...{ ...line, name: nameOfLine(line) },
      matchId: lineMatchId(contract.target as string, eventId, line),
    })),
    ...{ lister, firstStartsAt, graders: [...terms.graders], quorum, window, revision },
  };
}

/** With the status that a transaction at `now` would meet. */
export function asOf(event: SportsEvent, now: bigint): SportsEvent {
  const { status, startsAt, deadline } = event;
  if ((status === "open" || status === "suspended") && now > deadline) return { ...event, status: "abandoned" };
  return status === "open" && now >= startsAt ? { ...event, status: "started" } : event;
}
