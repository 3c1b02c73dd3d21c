import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { PART_NAMES, type PartName, partsIn, withNeeds } from "./parts";
import { readSettings } from "./settings";

/** The parts that the settings ask for. One that has been begun is finished, whatever they say. */
export async function wantedParts(hre: HardhatRuntimeEnvironment): Promise<PartName[]> {
  const { parts = PART_NAMES } = await readSettings(hre);
  return withNeeds([...parts, ...partsIn(await hre.deployments.all())]);
}

export async function wants(hre: HardhatRuntimeEnvironment, part: PartName): Promise<boolean> {
  return (await wantedParts(hre)).includes(part);
}
