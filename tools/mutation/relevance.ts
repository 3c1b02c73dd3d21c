// Which test files to run for a mutant, likeliest first.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Mutant } from "./mutants";
import type { Target } from "./targets";

/** The paths from `root` of every file under one of its folders. It follows no link. */
export function filesUnder(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      return entry.isDirectory() ? filesUnder(root, path) : /\.(ts|sol)$/.test(path) ? [path] : [];
    })
    .sort();
}

export function testsOf(root: string, targets: readonly Target[]): string[] {
  const prefixes = targets.flatMap(({ tests }) => tests);
  return filesUnder(root, "test").filter(
    (path) => path.endsWith(".test.ts") && prefixes.some((prefix) => path.startsWith(prefix)),
  );
}

/** A file scores for each name near the change that it mentions, the more so if few other files do. */
export function byRelevance(root: string, files: string[], { file, within, context }: Mutant): string[] {
  const namesIn = (code: string): Set<string> => new Set(code.toLowerCase().match(/[a-z]{4,}/g));
  const tests = files.map((path) => ({ path, names: namesIn(readFileSync(join(root, path), "utf8")), score: 0 }));

  // The nearer a name is to the change, the more of these have it.
  for (const code of [context.definition, context.statement, context.statement, within, within]) {
    for (const name of namesIn(code)) {
      const mentioning = tests.filter(({ names }) => names.has(name));
      for (const test of mentioning) test.score += 1 / mentioning.length;
    }
  }
  for (const test of tests) {
    const subject = test.path.replace(/^.*\/|s?\.test\.ts$/g, "").toLowerCase();
    if (file.toLowerCase().includes(subject)) test.score += 2;
  }
  return tests.sort((a, b) => b.score - a.score).map(({ path }) => path);
}
