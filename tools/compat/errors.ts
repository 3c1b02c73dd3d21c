import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The `code` of each error that the SDK makes. Those that a `RelayerError` passes on are the API's refusals. */
export function errorCodeFacts(): string[] {
  return readdirSync("sdk", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts"))
    .flatMap((path) => codesIn(readFileSync(join("sdk", path), "utf8")))
    .map((code) => `code ${code}`);
}

export function codesIn(source: string): string[] {
  return [...source.matchAll(/(?:new SbetError|\bsuper)\(\s*"([A-Z_]+)"/g)].map(([, code]) => code);
}
