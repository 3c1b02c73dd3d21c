import { type Fixture, fixtureKey, type FixtureOptions, printWarning, readFixtures } from "../../fixtures";
import { UserError } from "../../userError";
import type { ListingArgs } from "./listing";

export interface FileArgs extends FixtureOptions, ListingArgs {
  file: string;
}

/**
 * A file's fixtures by key. A repeated row counts once, unless it disagrees on what the task reads.
 * The key has no time in it, so it can stand for only one game of a doubleheader.
 */
export async function readDistinctFixtures(
  args: FileArgs,
  needs: readonly ("result" | "odds")[],
): Promise<Map<string, Fixture>> {
  const fixtures = new Map<string, Fixture>();
  for (const fixture of await readFixtures(args.file, needs, args)) {
    const earlier = fixtures.get(fixtureKey(fixture));
    if (earlier?.time && fixture.time && earlier.time !== fixture.time) {
      printWarning(
        `Line ${fixture.line} (${fixture.time}) is left out: it has the day and teams of line ${earlier.line} ` +
          `(${earlier.time}). events:list takes both games of a doubleheader.`,
      );
      continue;
    }
    const conflict = earlier && needs.find((field) => earlier[field] !== fixture[field]);
    if (conflict)
      throw new UserError(
        `Line ${fixture.line} repeats the match on line ${earlier.line}, but not its ${conflict}. Remove one.`,
      );
    if (!earlier) fixtures.set(fixtureKey(fixture), fixture);
  }
  return fixtures;
}
