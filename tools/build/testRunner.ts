// Makes `hardhat test` leave out the heavy suites, and spread its files over the cores. Each worker has its own chain.
import { readdirSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import { TASK_TEST_GET_TEST_FILES, TASK_TEST_RUN_MOCHA_TESTS } from "hardhat/builtin-tasks/task-names";
import { subtask } from "hardhat/config";
import { HARDHAT_NETWORK_NAME } from "hardhat/plugins";

/** A worker's peak: its chain, the compiler's output for stack traces, and the relayer's database. */
const WORKER_BYTES = 3.5 * 2 ** 30;

function affordableWorkers(): number {
  // Outside a container, the constraint is missing, zero or huge.
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(availableParallelism(), Math.floor(memory / WORKER_BYTES));
}

function testsIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return ["heavy", "node_modules"].includes(entry.name) ? [] : testsIn(path);
    return path.endsWith(".test.ts") ? [path] : [];
  });
}

// A worker reports as JSON. A failed assertion on bigints would end the run, and hide which test it was.
if (process.env.MOCHA_WORKER_ID !== undefined && process.send) {
  const send = process.send.bind(process);
  const asText = (_: string, value: unknown): unknown => (typeof value === "bigint" ? `${value}n` : value);
  process.send = (message: unknown): boolean => send(JSON.parse(JSON.stringify(message, asText)));
}

subtask(TASK_TEST_GET_TEST_FILES, async (args: { testFiles: string[] }, { config }, runSuper) =>
  args.testFiles.length > 0 ? runSuper(args) : testsIn(config.paths.tests),
);

subtask(TASK_TEST_RUN_MOCHA_TESTS, async (args: { testFiles: string[] }, { config, network }, runSuper) => {
  const jobs = Math.min(affordableWorkers(), args.testFiles.length);
  // On any other network, the workers would share one chain.
  if (jobs > 1 && network.name === HARDHAT_NETWORK_NAME) config.mocha = { parallel: true, jobs, ...config.mocha };
  // Workers load the configuration anew, and do not see `--config`.
  process.env.HARDHAT_CONFIG = config.paths.configFile;
  // The count becomes the exit code, where 256 would read as success.
  return Math.min(await runSuper(args), 255);
});
