// Runs before the npm scripts, so that they work in a fresh clone: installs the dependencies if any is missing.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

/** @type {(path: string) => any} */
const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined);

/** @type {(folder: string) => boolean} */
const hasAll = (folder) => {
  const { dependencies, devDependencies } = readJson(`${folder}/package.json`);
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, pin]) => {
    const installed =
      readJson(`${folder}/node_modules/${name}/package.json`) ?? readJson(`node_modules/${name}/package.json`);
    // An alias is pinned as "npm:name@version".
    return installed?.version === pin.split("@").pop();
  });
};
// npm writes its lock file last, so an install that was cut off lacks it.
const complete = existsSync("node_modules/.package-lock.json") && [".", "relayer"].every(hasAll);

if (!complete) {
  console.error("Installing dependencies. This happens once, and takes about a minute.");
  const npm = spawnSync("npm ci --include=dev --no-audit --no-fund --loglevel=error", {
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  process.exit(npm.status ?? 1);
}
