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
}

/** How far apart two spellings of a fixture can be in time. */
const NEAR_SECONDS = 14n * DAY;
/** Beyond this, a row is as likely to be the teams' next meeting as a new date for this one. */
const FAR_SECONDS = 60n * DAY;
/** The same, where a wrong guess would reopen a match that was played, or give it another's score. */
const RISKY_FAR_SECONDS = 21n * DAY;

const ANOTHER_MEETING = "at a new time, or another meeting";

export function pairRows(rows: readonly Row[], events: readonly ListedEvent[]): Pairing {
  const pairing: Pairing = { pairs: [], fresh: [], doubts: [] };
  const isCovered = (event: ListedEvent): boolean => {
    const own = rows.filter((row) => row.mark !== "postponed" && isSameLeague(row, event));
    return own.some((row) => row.startsAt <= event.startsAt) && own.some((row) => row.startsAt >= event.startsAt);
  };
  const eventsOf = groupByTeams(events);
  for (const [teams, own] of groupByTeams(rows)) pairMeetings(pairing, own, eventsOf.get(teams) ?? [], isCovered);

  const paired = new Set(pairing.pairs.map(({ event }) => event));
  const unpaired = events.filter((event) => !paired.has(event) && !isOver(event));
  pairing.fresh = pairing.fresh.filter((row) => {
    const meant = row.claim === "new" ? undefined : unpaired.find((event) => isNearMiss(row, event));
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
          : doubtOf({ row, event }, { isPostponed: wasPostponed(event), isCovered: isCovered(event) });
    if (doubt === undefined || row.claim === "moved") take(row, event);
    else {
      pairing.doubts.push(
        `Line ${row.line}: ${titleOf(row)} may be ${titleOf(event)} ${doubt}. Pass --moved ${row.line} or --as-new ${row.line}.`,
      );
      rows.delete(row);
    }
  }

  takeEach((pair) => pair.row.mark === "postponed" && isOnTime(pair));
  pairing.fresh.push(...rows);
}

interface Evidence {
  /** The event is suspended, or the file has it postponed. */
  isPostponed: boolean;
  /** The file has fixtures from before and after the event's kick-off, so it would have that match too. */
  isCovered: boolean;
}

/** Why the one row that could be an event at another time may not be, if there is a reason. */
function doubtOf(pair: Pair, { isPostponed, isCovered }: Evidence): string | undefined {
  const { row, event } = pair;
  // No ruling follows from these.
  if (isOutdated(pair) || isOver(event) || repeatsRuling(pair)) return undefined;

  // In football a side does not host the same visitors twice within days. In other sports it does.
  const hasSeries = foldCase(event.sport) !== "football";
  const isWithin = (seconds: bigint): string | undefined => (gap(row, event) <= seconds ? undefined : ANOTHER_MEETING);
  if (event.hadNoTime && event.startsAt === event.firstStartsAt && isInDay(row.startsAt, event.startsAt))
    return hasOutcome(row) || !isRuled(event) ? undefined : ANOTHER_MEETING;
  if (hasOutcome(row)) return hasSeries ? ANOTHER_MEETING : isWithin(isPostponed ? FAR_SECONDS : RISKY_FAR_SECONDS);
  if (isRuled(event)) return ANOTHER_MEETING;
  if (isPostponed) return isWithin(FAR_SECONDS);

  const mayReopen = event.status === "started" && row.startsAt > event.startsAt;
  // The row may be from a file that came between two moves.
  if (mayReopen && event.startsAt !== event.firstStartsAt)
    return "at a new time, but that has kicked off, and would trade again. Check that the file is the latest";
  if (isCovered) return isWithin(FAR_SECONDS);
  if (hasSeries) return gap(row, event) < DAY / 2n ? undefined : ANOTHER_MEETING;
  return isWithin(mayReopen ? RISKY_FAR_SECONDS : FAR_SECONDS);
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
  // A team cannot play two matches at once.
  const isSwapped = isNearName(row.home, event.away) && isNearName(row.away, event.home);
  const hasTeam = foldCase(row.home) === foldCase(event.home) || foldCase(row.away) === foldCase(event.away);
  return isOnTime({ row, event }) && (hasTeam || isSwapped);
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
