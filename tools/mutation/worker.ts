// The process that runs tests in the scratch copy. It loads Hardhat once, and starts each job on a new chain.
import { join, sep } from "node:path";
import hre from "hardhat";
import Mocha from "mocha";

export interface Job {
  files: string[];
  /** The full titles of tests to leave out. */
  without: string[];
  /** Runs only the test with this full title. */
  only?: string;
  /** Whether to stop at the first failure that is about behaviour. */
  bail: boolean;
}

export interface Failure {
  file: string;
  title: string;
  message: string;
  /** It met a limit of gas, size or time, which says nothing about what the code does. */
  atLimit: boolean;
}

export interface JobResult {
  passed: number;
  failures: Failure[];
}

const LIMITS = /out of gas|exceeds .*gas (limit|cap)|InsufficientGas|code is too large|Timeout of \d+ms/;

// Code that was not optimized is past the size limit.
hre.config.networks.hardhat.allowUnlimitedContractSize = true;
// A task that a test runs would build everything again, over the change.
hre.tasks.compile.setAction(async () => undefined);

process.on("disconnect", () => process.exit());
process.on("message", async (job: Job) => {
  await hre.network.provider.send("hardhat_reset");
  const result: JobResult = { passed: 0, failures: [] };
  for (const file of job.files) {
    await runFile(file, job, result);
    if (job.bail && result.failures.some(({ atLimit }) => !atLimit)) break;
  }
  forgetTests();
  process.send?.(result);
});

function runFile(file: string, job: Job, result: JobResult): Promise<void> {
  const mocha = new Mocha({ ...hre.config.mocha, reporter: Mocha.reporters.Base }).addFile(
    join(hre.config.paths.root, file),
  );
  const isWanted = (title: string): boolean => (job.only ?? title) === title && !job.without.includes(title);
  mocha.grep(Object.assign(/./, { test: isWanted }));

  return new Promise((resolve) => {
    const runner = mocha.run(() => {
      mocha.dispose();
      resolve();
    });
    runner.on("pass", () => result.passed++);
    runner.on("fail", (failed: Mocha.Runnable, error: Error) => {
      // A hook fails on behalf of the test that it prepares.
      const test = (failed instanceof Mocha.Hook && failed.ctx?.currentTest) || failed;
      const atLimit = LIMITS.test(error.message) || test.body.includes("gasUsed");
      result.failures.push({ file, title: test.fullTitle(), message: String(error.message).slice(0, 300), atLimit });
      if (job.bail && !atLimit) runner.abort();
    });
  });
}

/** Test modules may keep contracts of the chain that they ran on. */
function forgetTests(): void {
  const tests = join(hre.config.paths.tests, sep);
  for (const path of Object.keys(require.cache)) if (path.startsWith(tests)) delete require.cache[path];
}
