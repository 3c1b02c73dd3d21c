// What a deployment has, which depends on the release that made it.
import type { HardhatRuntimeEnvironment } from "hardhat/types";

export const NO_SPORTS =
  "This exchange is from a release without refundable matches, so it has no sports events. They take a new deployment.";

export const NO_PRICE_BETS =
  "This exchange is from a release without refundable matches, so it has no bets on prices. They take a new deployment.";

/** Whether a deployed contract has a function. Its record has its own release's ABI. */
export async function deployedHas(hre: HardhatRuntimeEnvironment, contract: string, method: string): Promise<boolean> {
  return (await hre.deployments.get(contract)).abi.some(({ name }) => name === method);
}

/** Whether the exchange has refundable matches, which sports events and bets on prices need. */
export function hasRefunds(hre: HardhatRuntimeEnvironment): Promise<boolean> {
  return deployedHas(hre, "SBET", "openRefundable");
}
