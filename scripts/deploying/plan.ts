import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { isLocalChain } from "../network";
import { asksForCrossChain } from "./crossChain";
import { hasRefunds } from "./features";
import { lacksSwaps } from "./outside";
import { type PartName, partsIn } from "./parts";
import { readSettings } from "./settings";
import { wantedParts } from "./wanted";

/** The wanted parts that this chain, its settings, and the release of its exchange, can have. */
export async function plannedParts(hre: HardhatRuntimeEnvironment): Promise<PartName[]> {
  const noRefunds = Boolean(await hre.deployments.getOrNull("SBET")) && !(await hasRefunds(hre));
  const impossible = [
    ...(noRefunds ? ["sports", "price-bets"] : []),
    (await lacksSwaps(hre)) && "swaps",
    (await lacksOptions(hre)) && "options",
    !(await asksForCrossChain(hre)) && !(await hre.deployments.getOrNull("CrossChainSettlement")) && "cross-chain",
  ];
  return (await wantedParts(hre)).filter((part) => !impossible.includes(part));
}

/**
 * The parts that a deployment is at fault to lack. A file with no `parts` may be older than options and bets on prices,
 * so those count only once it names them, or they are deployed.
 */
export async function expectedParts(hre: HardhatRuntimeEnvironment): Promise<PartName[]> {
  const [{ parts, options }, begun] = [await readSettings(hre), partsIn(await hre.deployments.all())];
  const unasked = parts ? [] : ["price-bets", !options && "options"];
  return (await plannedParts(hre)).filter((part) => begun.includes(part) || !unasked.includes(part));
}

/** A local chain needs no settings for them, as it has a test token and a feed of its own. */
async function lacksOptions(hre: HardhatRuntimeEnvironment): Promise<boolean> {
  const { options, parts, testTokens } = await readSettings(hre);
  if (options || parts?.includes("options") || (await hre.deployments.getOrNull("OptionsExchange"))) return false;
  return !testTokens || !(await isLocalChain(hre));
}
