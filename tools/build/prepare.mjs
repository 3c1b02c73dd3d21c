// npm runs this to pack the package, and when another project installs it from git. It builds dist/.
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { sep } from "node:path";

const { INIT_CWD = "/", npm_command: command = "" } = process.env;
// npm also runs it after installing this project's own dependencies, which needs no package.
if (["ci", "install"].includes(command) && `${realpathSync(INIT_CWD)}${sep}`.startsWith(realpathSync(".") + sep))
  process.exit(0);

for (const step of [
  ["tools/build/install.mjs", "tools"],
  ["node_modules/hardhat/internal/cli/cli.js", "compile", "--quiet"],
  ["--require", "ts-node/register", "tools/build/package.ts"],
]) {
  // `npm pack --json` shares the standard output.
  const { status } = spawnSync(process.execPath, step, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
