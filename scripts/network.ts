import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { UserError } from "./userError";

export const LOCAL_CHAIN_ID = 31337;
export const LOCAL_HOST = "127.0.0.1";

/** The deployments of the tokens that anyone can mint. */
export const TEST_TOKENS = ["TestToken6", "TestToken18"] as const;
export const TEST_NFTS = ["TestERC721", "TestERC1155"] as const;
/** The deployment of a local chain's price of ETH, to which anyone can report. */
export const TEST_FEED = "TestFeed";

/** Where `npm start` listens, and where `--network localhost` looks. */
export function localPort(variable = "SBET_PORT", fallback = 8545): number {
  const port = Number(process.env[variable] || fallback);
  if (!Number.isInteger(port) || port < 1 || port > 65_535)
    throw new UserError(`${variable} must be a number from 1 to 65535.`);
  return port;
}

export async function isLocalChain(hre: HardhatRuntimeEnvironment): Promise<boolean> {
  return Number(await hre.getChainId()) === LOCAL_CHAIN_ID;
}
