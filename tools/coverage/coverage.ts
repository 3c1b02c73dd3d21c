// Measures the contracts' coverage and enforces its floors. The plugin's own task can use only one process, and
// once any contract needs the IR pipeline it gives all of them markers that are slow to compile and to run.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import {
  TASK_COMPILE,
  TASK_COMPILE_SOLIDITY_GET_COMPILER_INPUT,
  TASK_COMPILE_SOLIDITY_GET_SOURCE_PATHS,
  TASK_COMPILE_SOLIDITY_LOG_COMPILATION_ERRORS,
  TASK_TEST_GET_TEST_FILES,
  TASK_TEST_RUN_MOCHA_TESTS,
} from "hardhat/builtin-tasks/task-names";
import { subtask, task } from "hardhat/config";
import type { CompilerInput, HardhatRuntimeEnvironment } from "hardhat/types";
import { judgeCoverage } from "./floors";
import { type CoverageApi, createApi, HITS_FOLDER, MARKERS_FILE, OPTIONS, readMarkers, ROOT } from "./markers";

/** Folders of test/ whose subject is not a contract. */
const OFF_CHAIN = ["deploy/", "docs/", "examples/", "relayer/", "scripts/", "sdk/", "tools/"];
const HEAVY_FOLDER = join(ROOT, "test/heavy/swap");
const REPORT_FOLDER = join(ROOT, "coverage");

/** Instrumented sources by path. */
const instrumented = new Map<string, string>();

subtask(TASK_COMPILE_SOLIDITY_GET_COMPILER_INPUT, async (args, _, runSuper) => {
  const input: CompilerInput = await runSuper(args);
  for (const [name, source] of Object.entries(input.sources))
    source.content = instrumented.get(join(ROOT, name)) ?? source.content;
  return input;
});

// Each marker function raises a warning.
subtask(
  TASK_COMPILE_SOLIDITY_LOG_COMPILATION_ERRORS,
  async ({ output }: { output: { errors?: { severity: string }[] } }) => {
    for (const error of output.errors ?? []) if (error.severity === "error") console.error(error);
  },
);

task("measure-coverage", "Runs the contracts' tests, and fails if they cover too few lines or branches")
  .addOptionalVariadicPositionalParam("testFiles", "The files to run, by default all that test contracts", [])
  .setAction(async ({ testFiles }: { testFiles: string[] }, hre) => {
    for (const folder of [HITS_FOLDER, REPORT_FOLDER]) rmSync(folder, { recursive: true, force: true });
    mkdirSync(HITS_FOLDER, { recursive: true });

    const api = createApi();
    await buildInstrumented(hre, api);
    const failures = await runTests(hre, testFiles);
    await writeReport(api);

    const { lines, passed } = judgeCoverage(
      JSON.parse(readFileSync(join(REPORT_FOLDER, "coverage-summary.json"), "utf8")).total,
    );
    console.log([...lines, "Each file's lines and branches are in coverage/index.html."].join("\n"));
    if (failures > 0 || !passed) process.exitCode = 1;
  });

async function buildInstrumented(hre: HardhatRuntimeEnvironment, api: CoverageApi): Promise<void> {
  console.log("Instrumenting and compiling the contracts.");
  const paths = except(
    await hre.run(TASK_COMPILE_SOLIDITY_GET_SOURCE_PATHS),
    hre.config.paths.sources,
    OPTIONS.skipFiles,
  );
  const sources = paths.map((path) => ({ canonicalPath: path, source: readFileSync(path, "utf8") }));
  for (const { canonicalPath, source } of api.instrument(sources)) instrumented.set(canonicalPath, source);
  writeFileSync(MARKERS_FILE, JSON.stringify(api.getInstrumentationData()));

  // Markers are numbered across files, so a change to one file outdates the build of the others.
  await hre.run(TASK_COMPILE, { force: true, quiet: true });
}

/** Returns the number of failures. */
async function runTests(hre: HardhatRuntimeEnvironment, chosen: string[]): Promise<number> {
  const files: string[] = await hre.run(TASK_TEST_GET_TEST_FILES, { testFiles: chosen });
  const { mochaHooks } = await import("./countHits");
  Object.assign(hre.config.mocha, OPTIONS.mocha, {
    // Mocha takes `rootHooks` when it runs in this process, and `require` in its workers.
    rootHooks: mochaHooks,
    require: ["hardhat/register", require.resolve("./countHits")],
  });
  const testFiles = chosen.length > 0 ? files : [...except(files, hre.config.paths.tests, OFF_CHAIN), ...heavyTests()];
  return hre.run(TASK_TEST_RUN_MOCHA_TESTS, { testFiles });
}

/** Those that only an outside contract's heavy package lets reach ours. */
function heavyTests(): string[] {
  const names = readdirSync(HEAVY_FOLDER).filter((name) => name.endsWith(".contract.test.ts"));
  return names.map((name) => join(HEAVY_FOLDER, name));
}

async function writeReport(api: CoverageApi): Promise<void> {
  const total = readMarkers(MARKERS_FILE);
  for (const file of readdirSync(HITS_FOLDER))
    for (const [marker, { hits }] of Object.entries(readMarkers(join(HITS_FOLDER, file)))) total[marker].hits += hits;
  api.setInstrumentationData(total);
  await api.report(REPORT_FOLDER);
}

/** The files that are in none of `root`'s given folders. */
function except(files: string[], root: string, folders: string[]): string[] {
  return files.filter((file) => !folders.some((name) => relative(root, file).replaceAll(sep, "/").startsWith(name)));
}
