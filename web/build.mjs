// Builds web/dist, unless it is newer than all that it is made from. It needs the contracts' bindings.
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

const SOURCES = [
  "src",
  "index.html",
  "vite.config.mjs",
  "build.mjs",
  "../sdk",
  "../typechain-types/abis",
  "../package-lock.json",
];

/** @type {(path: string) => number} */
const changedAt = (path) => {
  const found = statSync(path, { throwIfNoEntry: false });
  const inside = found?.isDirectory() ? readdirSync(path).map((name) => changedAt(join(path, name))) : [];
  return Math.max(found?.mtimeMs ?? 0, ...inside);
};

if (changedAt("dist/index.html") <= Math.max(...SOURCES.map(changedAt))) {
  // A build that is cut off must not pass for a whole one.
  const outDir = "node_modules/.building";
  const { build } = await import("vite");
  await build({ logLevel: "warn", build: { outDir, emptyOutDir: true } });
  for (const name of readdirSync(join(outDir, "assets"))) {
    const path = join(outDir, "assets", name);
    writeFileSync(`${path}.gz`, gzipSync(readFileSync(path), { level: 9 }));
  }
  rmSync("dist", { recursive: true, force: true });
  renameSync(outDir, "dist");
}
