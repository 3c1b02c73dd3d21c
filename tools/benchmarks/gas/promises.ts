// What the docs promise of the figures, besides the targets.
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { SBETQuery__factory } from "../../../sdk";
import type { GasFigures } from "./scenario";

const ESTIMATE_TOLERANCE = 0.15;

export async function brokenPromises(hre: HardhatRuntimeEnvironment, figures: GasFigures): Promise<string[]> {
  const problems = ["join", "claim"]
    .filter((action) => figures[`pool 10 ${action}`] !== figures[`pool 1000 ${action}`])
    .map((action) => `A pool's ${action} costs other gas with 1,000 bettors than with 10.`);

  const query = SBETQuery__factory.connect((await hre.deployments.get("SBETQuery")).address, hre.ethers.provider);
  for (const orders of [1, 10]) {
    for (const [kind, newPositions] of [
      ["first", orders + 1],
      ["repeat", 0],
    ] as const) {
      const name = `trade ${orders} ${kind}`;
      const estimate = Number(await query.estimateTradeGas(orders, newPositions));
      if (!(Math.abs(estimate / figures[name] - 1) <= ESTIMATE_TOLERANCE))
        problems.push(`${name}: estimateTradeGas gives ${estimate}, over 15% from ${figures[name]}.`);
    }
  }
  return problems;
}
