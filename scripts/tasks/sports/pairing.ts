// Finds which listed event each row of a file is. A wrong guess would move stakes to another match, or list one match
// twice, so where the file leaves doubt the row waits for the operator's word.
import { DAY, MAX_EVENT_DELAY } from "../../../sdk/sports/event";
import { foldCase } from "../../fixtures/cells";
import type { ListedEvent } from "./listing";
import { isNearName, titleOf } from "./names";
import { hasOutcome, type Row, teamsOf } from "./rows";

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

export function pairRows(rows: readonly Row[], events: readonly ListedEvent[]): Pairing {
  const pairing: Pairing = { pairs: [], fresh: [], doubts: [] };
  const times = rows.map(({ startsAt }) => startsAt).sort((a, b) => Number(a - b));
  const isCovered = ({ startsAt }: ListedEvent): boolean => times[0] <= startsAt && startsAt <= times[times.length - 1];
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

/** Whether the row gives the event's present kick-off. A row with no time gives only its day. */
export function isOnTime({ row, event }: Pair): boolean {
  const after = event.startsAt - row.startsAt;
  return after === 0n || (row.time === undefined && after > 0n && after < DAY);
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
      const found = [...events].filter((event) => test({ row, event }));
      if (found.length === 1) take(row, found[0]);
    }
  };
  const wasPostponed = (event: ListedEvent): boolean =>
    all.some((row) => row.mark === "postponed" && (isOnTime({ row, event }) || row.startsAt === event.firstStartsAt));

  // A postponed row gives way to one with the new date.
  takeEach(({ row, event }) => row.startsAt === event.startsAt && row.mark !== "postponed");
  takeEach((pair) => isOnTime(pair) && pair.row.mark !== "postponed");

  const movable = [...rows].filter(({ mark, claim }) => mark !== "postponed" && claim !== "new");
  for (const row of movable.sort((a, b) => Number(b.claim === "moved") - Number(a.claim === "moved"))) {
    const candidates = [...events].filter((event) => couldBe(row, event));
    if (candidates.length === 0) continue;
    const [event] = candidates.sort((a, b) => Number(gap(row, a) - gap(row, b)));
    const rivals = movable.filter(
      (other) => !pairing.pairs.some((pair) => pair.row === other) && couldBe(other, event),
    );

    // In football a side does not host the same visitors twice within days. In other sports it does.
    const hasLeft =
      foldCase(event.sport) === "football" ||
      event.status === "suspended" ||
      isCovered(event) ||
      wasPostponed(event) ||
      gap(row, event) < DAY / 2n;
    const isCertain =
      hasLeft &&
      isSameLeague(row, event) &&
      candidates.length === 1 &&
      rivals.length === 1 &&
      (hasOutcome(row) || !isRuled(event));
    if (isCertain || row.claim === "moved") take(row, event);
    else {
      pairing.doubts.push(
        `Line ${row.line}: ${titleOf(row)} may be ${titleOf(event)} at a new time, or another meeting. Pass --moved ${row.line} or --as-new ${row.line}.`,
      );
      rows.delete(row);
    }
  }

  takeEach((pair) => pair.row.mark === "postponed" && (isOnTime(pair) || wasPostponed(pair.event)));
  pairing.fresh.push(...rows);
}

function couldBe(row: Row, event: ListedEvent): boolean {
  if (row.startsAt + DAY < event.listedAt || row.startsAt >= event.firstStartsAt + MAX_EVENT_DELAY - DAY) return false;
  // What is over cannot move, but its own row may have come with the day on which it was played.
  return !isOver(event) || (hasOutcome(row) && gap(row, event) <= NEAR_SECONDS && event.status !== "refunded");
}

function isSameLeague({ league }: Row, event: ListedEvent): boolean {
  return league === undefined || event.league === "" || foldCase(league) === foldCase(event.league);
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
