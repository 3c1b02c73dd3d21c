// Makes Hardhat compile with the `solc` package from the lockfile, so that a build downloads nothing.
import {
  TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD,
  TASK_COMPILE_SOLIDITY_LOG_COMPILATION_ERRORS,
} from "hardhat/builtin-tasks/task-names";
import { subtask } from "hardhat/config";
import type { SolcBuild } from "hardhat/types";
import { version } from "solc/package.json";

interface Diagnostic {
  severity: string;
  sourceLocation?: { file: string };
}

export const SOLC_VERSION: string = version;

subtask(TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD, async (): Promise<SolcBuild> => {
  const solc = (await import("solc")).default;
  return {
    version,
    longVersion: String(solc.version()).replace(/\.Emscripten.*$/, ""),
    compilerPath: require.resolve("solc/soljson.js"),
    isSolcJs: true,
  };
});

// Dependencies raise dozens of warnings about future syntax, which would bury one of ours.
subtask(
  TASK_COMPILE_SOLIDITY_LOG_COMPILATION_ERRORS,
  async (args: { output?: { errors?: Diagnostic[] } }, _, runSuper) => {
    const errors = args.output?.errors?.filter(
      ({ severity, sourceLocation }) => severity === "error" || (sourceLocation?.file.startsWith("contracts/") ?? true),
    );
    return runSuper({ ...args, output: { ...args.output, errors } });
  },
);
