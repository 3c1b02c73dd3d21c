import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";

/** Builds the web app if it is out of date. It runs in a process of its own, so the chain can be deployed meanwhile. */
export async function buildWebApp(): Promise<void> {
  await promisify(execFile)(process.execPath, [join(__dirname, "../../../web/build.mjs")]);
}
