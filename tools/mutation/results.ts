// The results file, from which a run resumes: one line of JSON for each verdict.
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { digest, type Mutant } from "./mutants";
import { filesUnder, testsOf } from "./relevance";
import type { Verdict } from "./trial";

interface Entry {
  id: string;
  /** A hash of the files that the verdict rests on. */
  basis: string;
  verdict: Verdict;
}

const SHARED_FOLDERS = ["contracts", "deploy", "sdk", "test/support"];

export class Results {
  private readonly entries = new Map<string, Entry>();
  private readonly sharedBasis: string;

  constructor(
    private readonly root: string,
    private readonly path: string,
  ) {
    this.sharedBasis = this.hash(SHARED_FOLDERS.flatMap((folder) => filesUnder(root, folder)));
    mkdirSync(dirname(path), { recursive: true });
    for (const line of existsSync(path) ? readFileSync(path, "utf8").split("\n").filter(Boolean) : []) {
      const entry: Entry = JSON.parse(line);
      this.entries.set(entry.id, entry);
    }
  }

  /** A catch stands until the code or its test changes, and a survivor until the code or any of its tests does. */
  recall(mutant: Mutant): Verdict | undefined {
    const entry = this.entries.get(mutant.id);
    return entry && entry.basis === this.basisOf(mutant, entry.verdict) ? entry.verdict : undefined;
  }

  record(mutant: Mutant, verdict: Verdict): void {
    const entry: Entry = { id: mutant.id, basis: this.basisOf(mutant, verdict), verdict };
    appendFileSync(this.path, `${JSON.stringify(entry)}\n`);
  }

  private basisOf({ targets }: Mutant, verdict: Verdict): string {
    const tests = testsOf(this.root, targets).filter(
      (file) => verdict.outcome !== "caught" || file === verdict.by.file,
    );
    return digest(this.sharedBasis, this.hash(tests));
  }

  private hash(files: string[]): string {
    return digest(files.map((file) => readFileSync(join(this.root, file), "utf8")));
  }
}
