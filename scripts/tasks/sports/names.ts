// How events are named to the operator, and by the operator.
import { distance } from "fastest-levenshtein";
import type { Ruling, SportsEvent } from "../../../sdk";
import { foldCase } from "../../fixtures/cells";
import { printable } from "../../terminal";
import { formatTime } from "../../time";
import { UserError } from "../../userError";
import type { Row } from "./rows";

type Match = Pick<SportsEvent, "home" | "away" | "startsAt">;

const CLUB_WORDS = /\b(a?fc|cf|sc|ac|club|the)\b/g;

export function titleOf({ home, away, startsAt }: Match): string {
  return `${printable(home)} v ${printable(away)} (${formatTime(startsAt)})`;
}

/** A row with no time gives only its day. */
export function timeOf({ date, time, startsAt }: Row): string {
  return time === undefined ? date : formatTime(startsAt);
}

export function describeRuling(ruling: Ruling): string {
  if (ruling.kind === "score") return `the score ${ruling.home}-${ruling.away}`;
  return ruling.kind === "void" ? "a void" : `a kick-off at ${formatTime(ruling.startsAt)}`;
}

/** Whether two names may be one team's: a slip of the keys, other accents, or words that are cut short. */
export function isNearName(a: string, b: string): boolean {
  const [first, second] = [a, b].map(wordsOf).sort((x, y) => x.length - y.length);
  const [short, long] = [first.join(""), second.join("")];
  if (distance(short, long) <= Math.floor(Math.max(short.length, long.length) / 5)) return true;
  return first.length > 0 && first.every((word, at) => word.startsWith(second[at]) || second[at].startsWith(word));
}

/** The one event that an id, a team or "HOME v AWAY" names. Among several, one that `prefer` picks out alone. */
export function findEvent<Event extends SportsEvent>(
  events: readonly Event[],
  given: string,
  prefer: (event: Event) => boolean,
): Event {
  const wanted = foldCase(
    given
      .trim()
      .replace(/\s+/g, " ")
      .replace(/ (vs?\.?|-) /i, " v "),
  );
  const namesOf = ({ eventId, home, away }: Event): string[] =>
    [eventId, home, away, `${home} v ${away}`].map(foldCase);
  const named = events.filter((event) => namesOf(event).includes(wanted));
  const found = named.length > 1 && named.some(prefer) ? named.filter(prefer) : named;
  if (found.length === 1) return found[0];

  const near = events.filter(
    (event) =>
      prefer(event) &&
      namesOf(event)
        .slice(1)
        .some((name) => isNearName(name, wanted)),
  );
  const choices = (found.length > 0 ? found : near)
    .slice(0, 10)
    .map((event) => `\n  ${event.eventId}  ${titleOf(event)}`);
  const cause =
    found.length > 0
      ? `names ${found.length} events. Give one by its id:`
      : `names no listed event. ${near.length > 0 ? "Did you mean:" : "See events:show."}`;
  throw new UserError(`"${printable(given)}" ${cause}${choices.join("")}`);
}

function wordsOf(name: string): string[] {
  const plain = foldCase(name)
    .normalize("NFD")
    .replace(/[\p{M}.'’]/gu, "");
  return (
    plain
      .replace(CLUB_WORDS, "")
      .replace(/\butd\b/g, "united")
      .match(/[\p{L}\p{N}]+/gu) ?? [plain]
  );
}
