// The copy of the project in which mutants are built and tested.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Code } from "./compile";
import type { Target } from "./targets";

const FOLDERS = ["artifacts", "contracts", "deploy", "relayer", "scripts", "sdk", "test", "tools", "typechain-types"];
const FILES = ["hardhat.config.ts", "package.json", "tsconfig.json"];
/** It would not describe the changed code, and Hardhat is seconds faster without it. */
const BUILD_INFO = /build-info$|\.dbg\.json$/;
const PACKAGES = /node_modules$/;

/** Copies a built project to a temporary folder, which lasts as long as this process. */
export function copyProject(project: string): string {
  const root = mkdtempSync(join(tmpdir(), "sbet-mutate-"));
  process.on("exit", () => rmSync(root, { recursive: true, force: true }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

  for (const entry of [...FOLDERS, ...FILES])
    cpSync(join(project, entry), join(root, entry), {
      recursive: true,
      filter: (path) => !BUILD_INFO.test(path) && !PACKAGES.test(path),
    });
  for (const packages of [".", "relayer", "test", "test/heavy", "tools"].map((folder) => join(folder, "node_modules")))
    if (existsSync(join(project, packages))) symlinkSync(join(project, packages), join(root, packages), "junction");
  return root;
}

/** Makes `code` what the deploy steps and the tests get for the target. No change alters an ABI. */
export function install(root: string, { file, contract }: Target, code: Code): void {
  const path = join(root, "artifacts", file, `${contract}.json`);
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...code }));
}
