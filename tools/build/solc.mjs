#!/usr/bin/env node
// Gives the `solc` package the command line that forge expects of a compiler, so that forge downloads none.
import { createRequire } from "node:module";
import { text } from "node:stream/consumers";

/** @type {{ version(): string, compile(standardJson: string): string }} */
const solc = createRequire(import.meta.url)("solc");

if (process.argv.includes("--version")) {
  console.log(`solc, the solidity compiler commandline interface\nVersion: ${solc.version()}`);
} else if (process.argv.includes("--standard-json")) {
  process.stdout.write(solc.compile(await text(process.stdin)));
} else {
  console.error("Usage: solc.mjs --version | --standard-json < input.json");
  process.exitCode = 1;
}
