// Checks `previewMargin` and its twin in the SDK against a file of accounts whose margins were worked out in floats.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { parseUnits } from "ethers";
import { loadHardhat, runCommand } from "../scripts/cli";

interface Case {
  spot: number;
  legs: { secondsLeft: number; strike: number; isCall: boolean; size: number; vol: number }[];
  initial: number;
  maintenance: number;
}

const wad = (value: number): bigint => parseUnits(value.toFixed(10), 18);

runCommand(async () => {
  const cases: Case[] = JSON.parse(readFileSync(process.argv[2], "utf8")).cases;
  const hre = await loadHardhat();
  const { optionMargin, Options } = await import("../sdk");
  const contracts = await hre.deployments.fixture("OptionsExchange");
  const { contract } = await Options.connect({ contracts }, hre.ethers.provider);

  for (const [index, expected] of cases.entries()) {
    const spot = wad(expected.spot);
    const legs = expected.legs.map(({ secondsLeft, strike, isCall, size, vol }) => {
      return { secondsLeft: BigInt(secondsLeft), strike: wad(strike), isCall, size: wad(size), vol: wad(vol) };
    });
    // A millionth of the spot for each unit of size.
    const tolerance = expected.legs.reduce((sum, { size }) => sum + Math.abs(size), 0) * expected.spot * 1e-6;
    const answers = { contract: await contract.previewMargin(spot, legs), SDK: optionMargin(spot, legs) };
    for (const [source, margin] of Object.entries(answers))
      for (const kind of ["initial", "maintenance"] as const) {
        const found = Number(margin[kind]) / 1e18;
        assert(
          Math.abs(found - expected[kind]) <= tolerance,
          `Case ${index}: the ${source} gives ${found} as the ${kind} margin, and the file ${expected[kind]}`,
        );
      }
  }
  assert(cases.length > 0, "The file has no cases");
  console.log(`The contract and the SDK agree with all ${cases.length} margins.`);
});
