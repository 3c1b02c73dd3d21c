import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "@playwright/test";
import { UserError } from "../../scripts/userError";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** The one that SBET_CHROMIUM names, or else the first on the PATH. Playwright's own download is not used. */
export function launchChromium(): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.SBET_CHROMIUM || candidates.find((path) => existsSync(path));
  if (!executablePath) throw new UserError("no Chromium was found. Install it, or set SBET_CHROMIUM to its path.");
  return chromium.launch({ executablePath });
}
