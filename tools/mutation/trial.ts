// Decides whether the tests catch a mutant.
import { UserError } from "../../scripts/userError";
import { type Code, compile, CompileError } from "./compile";
import { type Mutant, mutatedSource } from "./mutants";
import { byRelevance, testsOf } from "./relevance";
import { install } from "./scratch";
import { type Target, TARGETS } from "./targets";
import type { Tester } from "./tester";
import type { Failure } from "./worker";

export type Verdict =
  | { outcome: "caught"; by: Failure }
  // An unused change is in a library function that none of the contracts calls.
  | { outcome: "survived" | "did not compile" | "unused" };

export class Trials {
  private readonly originals = new Map<Target, Code>();
  private readonly proven = new Set<string>();
  /** Tests of a bound that the unchanged code misses when it is not optimized. */
  private readonly without: string[] = [];

  constructor(
    private readonly root: string,
    private readonly tester: Tester,
  ) {
    for (const target of TARGETS) {
      const code = compile(root, target);
      this.originals.set(target, code);
      install(root, target, code);
    }
  }

  /** Throws unless the unchanged code passes the target's tests, built and run as a mutant is. */
  private async prove(target: Target): Promise<void> {
    const files = testsOf(this.root, [target]).filter((file) => !this.proven.has(file));
    if (files.length === 0) return;

    const { passed, failures } = await this.tester.run({ files, without: [], bail: false });
    for (const failure of failures) {
      const isAboutGas = failure.title.includes("[gas]") || (failure.atLimit && failure.title.includes("[bound]"));
      if (!isAboutGas) throw brokenHarness(failure);
      this.without.push(failure.title);
      console.log(`Left out, as it needs optimized code: ${failure.title}`);
    }
    for (const file of files) this.proven.add(file);
    console.log(`Unchanged, ${target.contract} passes ${passed} tests in ${files.length} files.`);
  }

  async judge(mutant: Mutant): Promise<Verdict> {
    const changed = { [mutant.file]: mutatedSource(this.root, mutant) };
    let outcome: "unused" | "survived" = "unused";
    for (const [target, original] of this.originals) {
      if (!mutant.targets.includes(target)) continue;
      let code: Code;
      try {
        code = compile(this.root, target, changed);
      } catch (error) {
        if (error instanceof CompileError) return { outcome: "did not compile" };
        throw error;
      }
      if (code.bytecode === original.bytecode) continue;

      await this.prove(target);
      install(this.root, target, code);
      const files = byRelevance(this.root, testsOf(this.root, [target]), mutant);
      const { failures } = await this.tester.run({ files, without: this.without, bail: true });
      install(this.root, target, original);

      const by = failures.find(({ atLimit }) => !atLimit);
      if (by) {
        await this.confirm(by);
        return { outcome: "caught", by };
      }
      outcome = "survived";
    }
    return { outcome };
  }

  /** The change is the cause only if the same test passes once it is undone. */
  private async confirm(failure: Failure): Promise<void> {
    const job = { files: [failure.file], only: failure.title, without: [], bail: true };
    const { passed, failures } = await this.tester.run(job);
    if (passed === 0 || failures.length > 0) throw brokenHarness(failures[0] ?? failure);
  }
}

function brokenHarness({ file, title, message }: Failure): UserError {
  return new UserError(`The unchanged code does not pass "${title}" in ${file}: ${message}`);
}
