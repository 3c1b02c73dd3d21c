// Writes the web app as files that any static host can serve.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Config } from "../../relayer/src/core/config";
import { BUILT_APP, DEMO_FILE, policyOf, siteFile } from "../../relayer/src/http/site";
import { UserError } from "../userError";

/** An earlier export's files stay, since a page that is open may still ask for them. */
export function exportSite(folder: string, relayer: string, config: Pick<Config, "branding" | "deployment">): void {
  const relayerUrl = checkUrl(relayer);
  mkdirSync(folder, { recursive: true });
  if (readdirSync(folder).length > 0 && !["site.json", "assets"].every((name) => existsSync(join(folder, name))))
    throw new UserError(`${folder} has other files in it. Name a new folder, or that of an earlier export.`);

  const filter = (path: string): boolean => !DEMO_FILE.test(path.slice(BUILT_APP.length));
  cpSync(join(BUILT_APP, "assets"), join(folder, "assets"), { recursive: true, filter });
  const { logo } = config.branding;
  if (logo) writeFileSync(join(folder, logo.name), logo.bytes);
  writeFileSync(join(folder, "site.json"), siteFile(config, { relayerUrl }));

  const policy = `<meta http-equiv="Content-Security-Policy" content="${policyOf({ relayerUrl })}" />`;
  const page = readFileSync(join(BUILT_APP, "index.html"), "utf8");
  writeFileSync(join(folder, "index.html"), page.replace("<head>", `<head>\n    ${policy}`));
}

/** It goes into the page's policy, so a host may have only what a name or an address has. */
function checkUrl(text: string): string {
  if (!/^https?:\/\/[\w.-]+(:\d+)?(\/[\w./~-]*)?$/.test(text) || !URL.canParse(text))
    throw new UserError("--relayer must be the relayer's public address, such as https://api.example.org.");
  return text.replace(/\/+$/, "");
}
