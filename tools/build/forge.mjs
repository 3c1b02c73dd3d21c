// Runs forge from its platform package. The launcher in @foundry-rs/forge exits with 0 even when tests fail.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";

/** Windows has a package too, but forge cannot start `solc.mjs` there. */
const PLATFORMS = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64"];

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @returns {string} The path of this platform's forge binary. */
function findForge() {
  const platform = `${process.platform}-${process.arch}`;
  if (!PLATFORMS.includes(platform)) {
    fail(`The invariant tests run on ${PLATFORMS.join(", ")}, but not on ${platform}. On Windows, use WSL.`);
  }

  const name = `@foundry-rs/forge-${platform.replace("x64", "amd64")}`;
  try {
    return createRequire(import.meta.url).resolve(`${name}/bin/forge`);
  } catch {
    return fail(`${name} is not installed. Run "npm ci --include=optional".`);
  }
}

const { error, signal, status } = spawnSync(findForge(), process.argv.slice(2), {
  cwd: new URL("../..", import.meta.url),
  stdio: "inherit",
});
if (error) fail(`Could not start forge: ${error.message}`);
process.exitCode = status ?? fail(`forge was ended by ${signal}.`);
