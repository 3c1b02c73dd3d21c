// Runs in the app's folder. Its argument is the project, whose bundler and compiler it borrows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, posix } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import * as imported from "sbet";

const require = createRequire(import.meta.url);
const borrow = createRequire(join(process.argv[2], "package.json"));

const required = require("sbet");
assert.deepEqual(Object.keys(required).sort(), Object.keys(imported).sort());
for (const sdk of [required, imported]) {
  assert.throws(() => sdk.priceFromDecimalOdds("none"), { name: "InvalidInputError" });
  assert.deepEqual(require("sbet/abi/SBET.json"), sdk.SBET__factory.abi);
}

// For a browser, esbuild refuses Node's modules, and the context below has none of Node's globals.
const bundle = (contents, external) =>
  borrow("esbuild").buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    ...{
      bundle: true,
      minify: true,
      platform: "browser",
      globalName: "sbet",
      write: false,
      external,
      logLevel: "error",
    },
  }).outputFiles;
const gzippedKb = ({ contents }) => Math.round(gzipSync(contents).length / 1000);
const outputFiles = bundle('export * from "sbet";');
const [one] = bundle('export { SBET__factory } from "sbet";', ["ethers"]);
assert(one.contents.length < 100_000, `One factory brings ${one.contents.length} bytes with it`);
const clients = Object.keys(imported).filter((name) => imported[name].prototype?.withRunner);
assert(clients.includes("Exchange"));
const bytecode = /[0-9a-f]{200}/;
assert.match(one.text, bytecode);
for (const name of [
  ...clients,
  "Relayer",
  "BookMaker",
  "SponsoredBets",
  "Venues",
  "readTradeReceipt",
  "checkResolvers",
  "signerFrom",
  "toSbetError",
])
  assert(!bytecode.test(bundle(`export { ${name} } from "sbet";`, ["ethers"])[0].text), `${name} brings bytecode`);
const [betting] = bundle('export { Exchange, Relayer } from "sbet";');
console.log(`Relayer and Exchange, with ethers, bundle to ${gzippedKb(betting)} kB gzipped.`);

const page = { crypto: globalThis.crypto };
const bundled = runInNewContext(`self = globalThis; ${outputFiles[0].text}; sbet`, page);
const terms = { details: "Rain", graders: [`0x${"11".repeat(20)}`], quorum: 1, recoveryDeadline: 2_000_000_000 };
assert.equal(bundled.buildMatch(terms).matchId, imported.buildMatch(terms).matchId);
console.log(`The whole SDK, with ethers, bundles to ${gzippedKb(outputFiles[0])} kB gzipped.`);

const content =
  'pragma solidity ^0.8.28; import "sbet/contracts/exchange/SBET.sol"; import "sbet/contracts/markets/PredictionAMM.sol";' +
  ' import "sbet/contracts/options/OptionsExchange.sol"; import "sbet/contracts/options/PriceResolver.sol";';
const input = {
  language: "Solidity",
  sources: { "App.sol": { content } },
  settings: { outputSelection: { "*": { "*": ["abi"] } } },
};
const output = JSON.parse(
  borrow("solc").compile(JSON.stringify(input), {
    import: (path) => ({ contents: readFileSync(posix.join("node_modules", path), "utf8") }),
  }),
);
assert.deepEqual(
  (output.errors ?? []).filter(({ severity }) => severity === "error"),
  [],
);
assert.equal(output.contracts["sbet/contracts/exchange/SBET.sol"].SBET.abi.length, imported.SBET__factory.abi.length);
