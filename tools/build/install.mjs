// Runs before the npm scripts, so that they work in a fresh clone. It installs what is missing of the root's, the
// relayer's and the web app's dependencies, and of the workspaces that its arguments name.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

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
const workspaces = ["relayer", "web", ...process.argv.slice(2)];
// npm writes its lock file last, so an install that was cut off lacks it.
const isBegun = existsSync("node_modules/.package-lock.json");

if (!isBegun || ![".", ...workspaces].every(hasAll)) {
  console.error("Installing dependencies. This happens once, and takes about a minute.");
  // `npm ci` would first empty node_modules, from which `npm start` may be running. Both follow the lockfile.
  const command = isBegun ? "install --no-save" : "ci";
  const chosen = workspaces.map((name) => `--workspace ${name}`).join(" ");
  const flags = "--include-workspace-root --include=dev --no-audit --no-fund --loglevel=error";
  const npm = spawnSync(`npm ${command} ${chosen} ${flags}`, { shell: true, stdio: ["ignore", 2, 2] });
  process.exit(npm.status ?? 1);
}
