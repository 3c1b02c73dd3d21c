import { type ContractRunner, formatEther, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { findToken, parseAmount, type Token } from "./tokens";

/** A token, or ETH, as the treasury takes either. */
export type Asset = Pick<Token, "address" | "symbol" | "format" | "parse">;

export const ETH: Asset = {
  address: ZeroAddress,
  symbol: "ETH",
  format: (amount) => `${formatEther(amount)} ETH`,
  parse: (option, amount) => parseAmount(option, amount, 18n),
};

export async function findAsset(hre: HardhatRuntimeEnvironment, runner: ContractRunner, given: string): Promise<Asset> {
  return given.toUpperCase() === "ETH" || given === ZeroAddress ? ETH : findToken(hre, runner, given);
}
