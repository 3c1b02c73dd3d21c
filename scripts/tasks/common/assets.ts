import { type ContractRunner, formatEther, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { findAddress, parseAmount, readToken, type Token } from "./tokens";

/** A token, or ETH, as the treasury takes either. */
export type Asset = Pick<Token, "address" | "symbol" | "format" | "parse">;

export const ETH: Asset = {
  address: ZeroAddress,
  symbol: "ETH",
  format: (amount) => `${formatEther(amount)} ETH`,
  parse: (option, amount) => parseAmount(option, amount, 18n),
};

export async function findAsset(hre: HardhatRuntimeEnvironment, runner: ContractRunner, given: string): Promise<Asset> {
  const address = await findAddress(hre, given, [ETH]);
  return address === ZeroAddress ? ETH : readToken(runner, address);
}
