// Finds which listed event each row of a file is. A wrong guess would move stakes to another match, or list one match
// twice, so where the file leaves doubt the row waits for the operator's word.
import { DAY, MAX_EVENT_DELAY } from "../../../sdk/sports/event";
import { foldCase } from "../../fixtures/cells";
import type { ListedEvent } from "./listing";
import { isNearName, titleOf } from "./names";
import { hasOutcome, leaguesAgree, type Row, teamsOf } from "./rows";

export interface Pair {
  row: Row;
  event: ListedEvent;
}

export interface Pairing {
  pairs: Pair[];
  /** The rows that are no listed event. */
  fresh: Row[];
  /** For each row that may be one, what the operator can do about it. */
  doubts: string[];
  /** On rows that are passed over, although they are about a listed event. */
  notes: string[];
}

/** How far apart two spellings of a fixture can be in time. */
const NEAR_SECONDS = 14n * DAY;
/** Beyond this, a row is as likely to be the teams' next meeting as a new date for this one. */
const FAR_SECONDS = 60n * DAY;
/** The same for a score, where the file lacks the listed match. */
const SCORE_FAR_SECONDS = 21n * DAY;
/** The same with no such evidence. It is short of a week, when the teams may meet again. */
const SCORE_NEAR_SECONDS = 6n * DAY;

const ANOTHER_MEETING = "at a new time, or another meeting";

export function pairRows(rows: readonly Row[], events: readonly ListedEvent[], now: bigint): Pairing {
  const pairing: Pairing = { pairs: [], fresh: [], doubts: [], notes: [] };
  const isCovered = (event: ListedEvent): boolean => {
    const own = rows.filter((row) => row.mark !== "postponed" && isSameLeague(row, event));
    return own.some((row) => row.startsAt <= event.startsAt) && own.some((row) => row.startsAt >= event.startsAt);
  };
  const eventsOf = groupByTeams(events);
  for (const [teams, own] of groupByTeams(rows)) pairMeetings(pairing, own, eventsOf.get(teams) ?? [], isCovered, now);

  const paired = new Set(pairing.pairs.map(({ event }) => event));
  const unpaired = events.filter((event) => !paired.has(event) && !isOver(event));
  const staying = pairing.pairs.filter((pair) => isOnTime(pair) && !pair.row.mark && !isOver(pair.event));
  pairing.fresh = pairing.fresh.filter((row) => {
    if (row.claim === "new") return true;
    const meant =
      unpaired.find((event) => isNearMiss(row, event)) ?? staying.find(({ event }) => clashes(row, event))?.event;
    if (meant)
      pairing.doubts.push(
        `Line ${row.line}: ${titleOf(row)} is not listed. Did you mean ${titleOf(meant)}? Spell it as it was listed, or if it is another match pass --as-new ${row.line}.`,
      );
    return !meant;
  });
  pairing.fresh.sort((a, b) => a.line - b.line);
  pairing.pairs.sort((a, b) => a.row.line - b.row.line);
  return pairing;
}

/** Whether the row gives the event's present kick-off. */
export function isOnTime({ row, event }: Pair): boolean {
  return gives(row, event.startsAt);
}

/** Whether the row gives the kick-off at which the event was listed, and which it has left, as an old file does. */
export function isOutdated(pair: Pair): boolean {
  return pair.row.claim !== "moved" && !isOnTime(pair) && gives(pair.row, pair.event.firstStartsAt);
}

/** Whether the row's time leaves no room for it to be another meeting of the teams. */
export function isSameMeeting(pair: Pair): boolean {
  return isOnTime(pair) || (isFootball(pair.event) && gap(pair.row, pair.event) <= SCORE_NEAR_SECONDS);
}

/** In football a side does not host the same visitors twice within days. In other sports it does. */
export function isFootball({ sport }: Pick<ListedEvent, "sport">): boolean {
  return foldCase(sport) === "football";
}

/** A row with no time gives only its day. */
function gives(row: Row, startsAt: bigint): boolean {
  return row.time === undefined ? isInDay(startsAt, row.startsAt) : row.startsAt === startsAt;
}

function isInDay(time: bigint, dayStart: bigint): boolean {
  return dayStart <= time && time < dayStart + DAY;
}

/** Pairs the rows and the events of one home and away team. */
function pairMeetings(
  pairing: Pairing,
  all: Row[],
  listed: ListedEvent[],
  isCovered: (event: ListedEvent) => boolean,
  now: bigint,
): void {
  const [rows, events] = [new Set(all), new Set(listed)];
  const take = (row: Row, event: ListedEvent): void => {
    pairing.pairs.push({ row, event });
    rows.delete(row);
    events.delete(event);
  };
  const takeEach = (test: (pair: Pair) => boolean): void => {
    for (const row of rows) {
      const found = [...events].filter((event) => isSameLeague(row, event) && test({ row, event }));
      if (found.length === 1) take(row, found[0]);
    }
  };
  const wasPostponed = (event: ListedEvent): boolean =>
    event.status === "suspended" ||
    event.postponedFrom === event.startsAt ||
    all.some((row) => row.mark === "postponed" && isSameLeague(row, event) && isOnTime({ row, event }));

  // A postponed row gives way to one with the new date.
  takeEach(({ row, event }) => row.startsAt === event.startsAt && row.mark !== "postponed");
  takeEach((pair) => isOnTime(pair) && pair.row.mark !== "postponed");

  const movable = [...rows].filter(({ mark, claim }) => mark !== "postponed" && claim !== "new");
  for (const row of movable.sort((a, b) => Number(b.claim === "moved") - Number(a.claim === "moved"))) {
    const possible = [...events].filter((event) => couldBe(row, event));
    const inLeague = possible.filter((event) => isSameLeague(row, event));
    const candidates = inLeague.length > 0 ? inLeague : possible;
    if (candidates.length === 0) continue;
    const [event] = candidates.sort((a, b) => Number(gap(row, a) - gap(row, b)));
    const rivals = movable.filter(
      (other) =>
        !pairing.pairs.some((pair) => pair.row === other) && isSameLeague(other, event) && couldBe(other, event),
    );

    const doubt =
      inLeague.length === 0
        ? "under another league's name, or another match"
        : candidates.length > 1 || rivals.length > 1
          ? ANOTHER_MEETING
          : doubtOf({ row, event }, { isPostponed: wasPostponed(event), isCovered: isCovered(event) }, now);
    if (doubt === undefined || row.claim === "moved") take(row, event);
    else {
      const isUnsafe = event.status === "open" && (hasOutcome(row) || row.startsAt <= now);
      pairing.doubts.push(
        `Line ${row.line}: ${titleOf(row)} may be ${titleOf(event)} ${doubt}. Pass --moved ${row.line} or --as-new ${row.line}.${isUnsafe ? " Until then it trades, unless you run events:suspend." : ""}`,
      );
      rows.delete(row);
    }
  }

  takeEach((pair) => pair.row.mark === "postponed" && isOnTime(pair));
  // Once an event has moved, a postponement at another time may be one that the move has dealt with.
  takeEach(
    ({ row, event }) =>
      isPostponementOf(row, event) &&
      !hasMoved(event) &&
      !isRuled(event) &&
      !isOver(event) &&
      (isFootball(event) || isCovered(event)),
  );

  for (const row of rows) {
    const isSpent = row.mark === "postponed" || (row.startsAt <= now && !hasOutcome(row));
    if (isSpent && listed.some((event) => isSameLeague(row, event) && gives(row, event.firstStartsAt))) continue;
    const event = listed.find((one) => isSameLeague(row, one) && isPostponementOf(row, one));
    if (!event) pairing.fresh.push(row);
    else if (events.has(event) && event.status === "open")
      pairing.notes.push(
        `Line ${row.line}: its P is not at the kick-off of ${titleOf(event)}, which still trades. Run events:suspend to stop it, or take out the P to move it.`,
      );
  }
}

function isPostponementOf(row: Row, event: ListedEvent): boolean {
  return row.mark === "postponed" && row.claim !== "new" && couldBe(row, event) && gap(row, event) <= FAR_SECONDS;
}

interface Evidence {
  /** The event is suspended, or this file or an earlier one has it postponed. */
  isPostponed: boolean;
  /** The file has fixtures from before and after the event's kick-off, so it would have that match too. */
  isCovered: boolean;
}

/** Why the one row that could be an event at another time may not be, if there is a reason. */
function doubtOf(pair: Pair, { isPostponed, isCovered }: Evidence, now: bigint): string | undefined {
  const { row, event } = pair;
  // No ruling follows from these.
  if (isOutdated(pair) || isOver(event) || repeatsRuling(pair)) return undefined;

  const isWithin = (seconds: bigint): string | undefined => (gap(row, event) <= seconds ? undefined : ANOTHER_MEETING);
  const givesItsTime = event.hadNoTime && !hasMoved(event) && isInDay(row.startsAt, event.startsAt);
  if (hasOutcome(row)) {
    if (givesItsTime) return undefined;
    if (!isFootball(event)) return ANOTHER_MEETING;
    return isWithin(isPostponed ? FAR_SECONDS : isCovered ? SCORE_FAR_SECONDS : SCORE_NEAR_SECONDS);
  }
  if (isRuled(event)) return ANOTHER_MEETING;

  const mayReopen = event.startsAt <= now && row.startsAt > event.startsAt;
  const reopens = (check: string): string =>
    `at a new time, but that has kicked off, and would trade again although it may have been played. Check ${check}`;
  if (mayReopen && gap(row, event) < DAY) return reopens("--timezone, and that the file is the latest");
  if (givesItsTime) return undefined;
  if (isPostponed) return isWithin(FAR_SECONDS);
  // After a move, the row may be from a file that came between two.
  if (mayReopen && (hasMoved(event) || !isCovered))
    return reopens("that the file is the latest, and that this is not their next meeting");
  if (isCovered || isFootball(event)) return isWithin(FAR_SECONDS);
  return gap(row, event) < DAY / 2n ? undefined : ANOTHER_MEETING;
}

/** Whether the chain has the row's score or void already. */
export function repeatsRuling({ row, event }: Pair): boolean {
  if (event.score) return row.score?.home === event.score.home && row.score.away === event.score.away;
  return event.settlesAt !== undefined && row.mark === "void";
}

function couldBe(row: Row, event: ListedEvent): boolean {
  const latestStart = row.time === undefined ? row.startsAt + DAY : row.startsAt;
  if (latestStart < event.listedAt && row.claim !== "moved") return false;
  if (row.startsAt >= event.firstStartsAt + MAX_EVENT_DELAY - DAY) return false;
  // What is over cannot move, but its own row may have come with the day on which it was played.
  return !isOver(event) || (hasOutcome(row) && gap(row, event) <= NEAR_SECONDS && event.status !== "refunded");
}

function isSameLeague({ league }: Row, event: ListedEvent): boolean {
  return leaguesAgree(league, event.league) || (event.rowLeague !== undefined && leaguesAgree(league, event.rowLeague));
}

function isNearMiss(row: Row, event: ListedEvent): boolean {
  if (gap(row, event) > NEAR_SECONDS || teamsOf(row) === teamsOf(event)) return false;
  const [home, away] = [isNearName(row.home, event.home), isNearName(row.away, event.away)];
  if (home && away) return true;
  const isSwapped = isNearName(row.home, event.away) && isNearName(row.away, event.home);
  const hasTeam = foldCase(row.home) === foldCase(event.home) || foldCase(row.away) === foldCase(event.away);
  return (isOnTime({ row, event }) && (hasTeam || isSwapped)) || clashes(row, event);
}

/** A team cannot play two matches at once. */
function clashes(row: Row, event: ListedEvent): boolean {
  if (row.startsAt !== event.startsAt || row.mark === "postponed" || !isSameLeague(row, event)) return false;
  const teams = [event.home, event.away].map(foldCase);
  return teamsOf(row) !== teamsOf(event) && [row.home, row.away].some((team) => teams.includes(foldCase(team)));
}

function hasMoved({ startsAt, firstStartsAt }: ListedEvent): boolean {
  return startsAt !== firstStartsAt;
}

function isOver({ status }: ListedEvent): boolean {
  return status === "settled" || status === "refunded" || status === "abandoned";
}

function isRuled({ status }: ListedEvent): boolean {
  return status === "scored" || status === "voided";
}

function gap(row: Row, { startsAt }: ListedEvent): bigint {
  return row.startsAt > startsAt ? row.startsAt - startsAt : startsAt - row.startsAt;
}

function groupByTeams<Match extends Pick<Row, "home" | "away">>(matches: readonly Match[]): Map<string, Match[]> {
  const groups = new Map<string, Match[]>();
  for (const match of matches) if (!groups.get(teamsOf(match))?.push(match)) groups.set(teamsOf(match), [match]);
  return groups;
}
