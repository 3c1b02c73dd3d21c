import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import hre from "hardhat";

/** Runs a Hardhat task and returns what it printed. */
export const runTask = (name, args = {}) => printedBy(() => hre.run(name, args));

export async function printedBy(action) {
  const lines = [];
  const { log, error } = console;
  console.log = (line) => lines.push(line);
  console.error = () => {};
  try {
    await action();
  } finally {
    Object.assign(console, { log, error });
  }
  return lines.join("\n");
}

/** A new folder for each test. Returns a function that names a file in it, and writes it if given content. */
export function useScratchFolder() {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), "sbet-"))));
  afterEach(() => rmSync(folder, { recursive: true }));
  return (name, content = undefined) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}

/** Runs something while the network's file holds these settings. */
export async function withSettings(settings, run) {
  const folder = mkdtempSync(join(tmpdir(), "sbet-"));
  writeFileSync((process.env.SBET_SETTINGS = join(folder, "settings.json")), JSON.stringify(settings));
  try {
    return await run();
  } finally {
    delete process.env.SBET_SETTINGS;
    rmSync(folder, { recursive: true });
  }
}
