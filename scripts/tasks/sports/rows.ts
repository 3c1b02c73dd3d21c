import { type Fixture, type FixtureOptions, readFixtures } from "../../fixtures";
import { foldCase } from "../../fixtures/cells";
import { UserError } from "../../userError";
import type { ListingArgs } from "./listing";

export interface RowArgs extends FixtureOptions, ListingArgs {
  file: string;
  dryRun: boolean;
  moved?: string;
  asNew?: string;
}

export interface Row extends Omit<Fixture, "startsAt"> {
  startsAt: bigint;
  /** What the operator says that it is, where that is in doubt. */
  claim?: "moved" | "new";
}

/** Equal for the same home and away teams, in any letter case. */
export function teamsOf({ home, away }: Pick<Row, "home" | "away">): string {
  return JSON.stringify([foldCase(home), foldCase(away)]);
}

/** A league that is not given could be any. */
export function leaguesAgree(a?: string, b?: string): boolean {
  return !a || !b || foldCase(a) === foldCase(b);
}

/** Whether the row says how the match ended. */
export function hasOutcome({ result, mark }: Row): boolean {
  return result !== undefined || mark === "void";
}

/** A repeated row counts once, unless it disagrees on the outcome. */
export async function readRows(args: RowArgs, withHandicaps = false): Promise<Row[]> {
  const needs = ["kickOff", "result", ...(withHandicaps ? (["handicap"] as const) : [])] as const;
  const fixtures = await readFixtures(args.file, needs, { ...args, resultOptional: true });
  const claims = new Map([...linesIn("--moved", args.moved, "moved"), ...linesIn("--as-new", args.asNew, "new")]);
  const stray = [...claims.keys()].find((line) => !fixtures.some((fixture) => fixture.line === line));
  if (stray !== undefined)
    throw new UserError(`${args.file} has no fixture on line ${stray}. Check --moved and --as-new.`);

  const rows = new Map<string, Row[]>();
  for (const fixture of fixtures) {
    const row = { ...fixture, startsAt: BigInt(fixture.startsAt ?? 0), claim: claims.get(fixture.line) };
    const key = `${teamsOf(row)} ${row.startsAt}`;
    const atOnce = rows.get(key) ?? [];
    const earlier = atOnce.find(({ league }) => leaguesAgree(league, row.league));
    if (!earlier) rows.set(key, [...atOnce, row]);
    else if (outcomeOf(earlier) !== outcomeOf(row))
      throw new UserError(
        `Line ${row.line} repeats the match on line ${earlier.line}, but not its result. Remove one, or for a doubleheader give each its time.`,
      );
  }
  return [...rows.values()].flat();
}

function outcomeOf({ result, score, mark }: Row): string {
  return JSON.stringify([result, score, mark]);
}

function linesIn(option: string, text: string | undefined, claim: Row["claim"]): [number, Row["claim"]][] {
  if (text === undefined) return [];
  if (!/^\d{1,7}( *, *\d{1,7})*$/.test(text.trim()))
    throw new UserError(`${option} must be line numbers, such as 4,7.`);
  return text.split(",").map((line) => [Number(line), claim]);
}
