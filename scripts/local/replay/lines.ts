// With --lines: the bets that each row of a file gives on an event.
import type { Line, Score } from "../../../sdk/sports/lines";
import type { Fixture } from "../../fixtures";
import { printable } from "../../terminal";
import { UserError } from "../../userError";
import { type Offer, offerAt, type Season } from "./bets";

export const LINE_NAMES = ["home", "draw", "away", "over", "handicap"] as const;
export type LineName = (typeof LINE_NAMES)[number];

export interface PlayedEvent {
  home: string;
  away: string;
  /** Unset for a void. */
  score?: Score;
  bets: (Offer & { name: LineName; line: Line })[];
}

/** A row with only a winner plays the lines that need no more than that. */
const LEAST_SCORES = { H: { home: 1, away: 0 }, D: { home: 0, away: 0 }, A: { home: 0, away: 1 } };

export function parseLineNames(option: string): LineName[] {
  const names = option === "all" ? [...LINE_NAMES] : option.split(",").map((name) => name.trim() as LineName);
  if (names.every((name) => LINE_NAMES.includes(name))) return [...new Set(names)];
  throw new UserError(printable(`--lines must be "all", or some of ${LINE_NAMES.join()}, but is "${option}".`));
}

export function planEvents(fixtures: readonly Fixture[], names: readonly LineName[]): Season<PlayedEvent> {
  const season: Season<PlayedEvent> = { bets: [], skipped: [] };
  for (const fixture of fixtures) {
    const { line, home, away, result, mark } = fixture;
    const bets = names.flatMap((name) => betOn(fixture, name));
    if (result === undefined && mark !== "void") season.skipped.push({ line, reason: "no result" });
    else if (bets.length === 0) season.skipped.push({ line, reason: "no odds" });
    else season.bets.push({ home, away, score: fixture.score ?? (result && LEAST_SCORES[result]), bets });
  }
  return season;
}

function betOn(fixture: Fixture, name: LineName): PlayedEvent["bets"] {
  const odds = fixture.prices?.[name];
  const points = { over: 2.5, handicap: fixture.handicap }[name as string];
  const needsScore = name === "over" || name === "handicap";
  if (odds === undefined || (needsScore && (points === undefined || (fixture.result && !fixture.score)))) return [];
  return [{ name, line: { kind: name, points }, ...offerAt(odds, fixture.line) }];
}
