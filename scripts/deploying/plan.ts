import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { hasRefunds } from "./features";
import { lacksSwaps } from "./outside";
import type { PartName } from "./parts";
import { wantedParts } from "./wanted";

/** The wanted parts that this chain, and the release of its exchange, can have. */
export async function plannedParts(hre: HardhatRuntimeEnvironment): Promise<PartName[]> {
  const noSports = Boolean(await hre.deployments.getOrNull("SBET")) && !(await hasRefunds(hre));
  const impossible = [noSports && "sports", (await lacksSwaps(hre)) && "swaps"];
  return (await wantedParts(hre)).filter((part) => !impossible.includes(part));
}
