import { type Fixture, fixtureKey, type FixtureOptions, readFixtures } from "../../fixtures";
import { UserError } from "../../userError";
import type { ListingArgs } from "./listing";

export interface FileArgs extends FixtureOptions, ListingArgs {
  file: string;
}

/** A file's fixtures by key. A repeated row counts once, unless it disagrees on what the task reads. */
export function readDistinctFixtures(args: FileArgs, needs: readonly ("result" | "odds")[]): Map<string, Fixture> {
  const fixtures = new Map<string, Fixture>();
  for (const fixture of readFixtures(args.file, needs, args)) {
    const earlier = fixtures.get(fixtureKey(fixture));
    const conflict = earlier && needs.find((field) => earlier[field] !== fixture[field]);
    if (conflict)
      throw new UserError(
        `Line ${fixture.line} repeats the match on line ${earlier.line}, but not its ${conflict}. Remove one.`,
      );
    if (!earlier) fixtures.set(fixtureKey(fixture), fixture);
  }
  return fixtures;
}
