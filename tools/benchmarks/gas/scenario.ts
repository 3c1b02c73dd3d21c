import type { ContractTransactionResponse } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";

/** Gas used, by scenario name. */
export type GasFigures = Record<string, number>;

/** A family of scenarios. Each starts from a fresh deployment, so that none changes another's figures. */
export type Suite = (hre: HardhatRuntimeEnvironment) => Promise<GasFigures>;

/** Fixed, like everything else that ends up in calldata, so that each run gives the same figures. */
export const FAR_FUTURE = 4_000_000_000;

export async function gasOf(transaction: Promise<ContractTransactionResponse>): Promise<number> {
  return Number((await (await transaction).wait())?.gasUsed);
}
