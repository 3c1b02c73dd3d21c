// npm run bench [-- --json] [--check | --update]
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { loadHardhat, runCommand } from "../../../scripts/cli";
import { formatTable } from "../../../scripts/terminal";
import type { GasFigures } from "./scenario";
import { gasLimitOf, TARGETS } from "./targets";

const SNAPSHOT = join(__dirname, "gas-snapshot.json");

runCommand(async () => {
  const flag = { type: "boolean" } as const;
  const { values: flags } = parseArgs({ options: { json: flag, check: flag, update: flag } });

  const hre = await loadHardhat();
  const { exchangeSuite } = await import("./exchange");
  const { lmsrSuite } = await import("./lmsr");
  const { optionSuite } = await import("./options");
  const { poolSuite } = await import("./pools");
  const { swapSuite } = await import("./swaps");
  const { brokenPromises } = await import("./promises");
  const figures: GasFigures = {};
  for (const suite of [exchangeSuite, lmsrSuite, poolSuite, swapSuite, optionSuite])
    Object.assign(figures, await suite(hre));

  if (flags.update) writeFileSync(SNAPSHOT, `${JSON.stringify(figures, null, 2)}\n`);
  const problems = [...missedTargets(figures), ...(await brokenPromises(hre, figures)), ...snapshotChanges(figures)];

  console.log(report(figures));
  for (const problem of problems) console.error(problem);
  if (flags.json) console.log(JSON.stringify(figures));
  if (flags.check && problems.length > 0) process.exitCode = 1;
});

function report(figures: GasFigures): string {
  const count = (gas: number): string => gas.toLocaleString("en-US");
  const rows = Object.entries(figures).map(([name, gas]) => {
    const target = TARGETS[name];
    if (!target) return [name, count(gas)];
    const share = `${((100 * gas) / target.peerGas).toFixed(1)}%`;
    return [name, count(gas), count(gasLimitOf(target)), target.peer, count(target.peerGas), share];
  });
  return formatTable([["Scenario", "Gas", "Target", "Peer", "Peer's gas", "Of peer"], ...rows]);
}

function missedTargets(figures: GasFigures): string[] {
  return Object.entries(TARGETS)
    .filter(([name, target]) => !(figures[name] <= gasLimitOf(target)))
    .map(([name, target]) => `${name}: ${figures[name]} misses the target of ${gasLimitOf(target)}.`);
}

function snapshotChanges(figures: GasFigures): string[] {
  const snapshot: GasFigures = JSON.parse(readFileSync(SNAPSHOT, "utf8"));
  return Object.keys({ ...snapshot, ...figures })
    .filter((name) => snapshot[name] !== figures[name])
    .map((name) => `${name}: ${figures[name]}, but the snapshot has ${snapshot[name]}. Accept it with --update.`);
}
