// What the deploy step, the doctor and the tasks check of Wormhole and of a peer.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Contract, type ContractRunner, Wallet } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { CrossChain, CrossChainRoute, NodeProvider, SbetError } from "../../sdk";
import { quote } from "../../sdk/core/input";
import { UserError } from "../userError";
import { howToAdd } from "./parts";
import { readSettings } from "./settings";
import { urlVariableOf } from "./testnets";

const NAME = "CrossChainSettlement";

/** Wormhole's core contract on Sepolia, Arbitrum Sepolia and Base Sepolia, as its SDK lists them. */
const CORES: Readonly<Record<number, string>> = {
  11155111: "0x4a8bc80Ed5a4067f1CCf107057b8270E0cC11A78",
  421614: "0x6b9C8671cdDC8dEab9c719bB87cBd3e782bA6a35",
  84532: "0x79A1027a6A159502049F10906D333EC57E95F083",
};

const CORE_ABI = ["function chainId() view returns (uint16)", "function evmChainId() view returns (uint256)"];

/** Whether the settings ask for the part. A file with no `parts` must name it under `crossChain`. */
export async function asksForCrossChain(hre: HardhatRuntimeEnvironment): Promise<boolean> {
  const { crossChain, parts } = await readSettings(hre);
  return parts ? parts.includes("cross-chain") : crossChain !== undefined;
}

/** Throws unless Wormhole's core contract is known, and says that it is this chain's. */
export async function findWormhole(hre: HardhatRuntimeEnvironment): Promise<string> {
  const [{ crossChain, path }, chainId] = [await readSettings(hre), Number(await hre.getChainId())];
  const address = crossChain?.wormhole ?? CORES[chainId];
  const advice = `Set crossChain.wormhole in ${path}.`;
  if (!address) throw new UserError(`Wormhole's core contract on chain ${chainId} is not known. ${advice}`);

  const core = new Contract(address, CORE_ABI, hre.ethers.provider);
  const [own, evm] = await Promise.all([core.chainId(), core.evmChainId()]).catch(() => [0n, 0n]);
  if (own === 0n || Number(evm) !== chainId)
    throw new UserError(`${address} does not answer as Wormhole's core contract on chain ${chainId}. ${advice}`);
  return address;
}

/** The contract of another of Hardhat's networks, from its records. It has that network's first key, if there is one. */
export async function connectAbroad(hre: HardhatRuntimeEnvironment, network: string): Promise<CrossChain> {
  const config = Object.hasOwn(hre.config.networks, network) ? hre.config.networks[network] : undefined;
  const folder = join(hre.config.paths.deployments, network);
  if (!config || !("url" in config)) throw new UserError(`Hardhat has no network ${quote(network)} with a URL.`);
  if (!config.url)
    throw new UserError(
      `The network "${network}" has no URL. Set ${urlVariableOf(network) ?? "it in hardhat.config.ts"}.`,
    );
  if (!existsSync(join(folder, `${NAME}.json`)))
    throw new UserError(`${NAME} is not deployed on the network "${network}". ${howToAdd("cross-chain")}`);

  const { address } = JSON.parse(readFileSync(join(folder, `${NAME}.json`), "utf8"));
  const provider = new NodeProvider(config.url, readFileSync(join(folder, ".chainId"), "utf8").trim());
  const [key] = Array.isArray(config.accounts) ? config.accounts : [];
  const runner: ContractRunner = key ? new Wallet(key, provider) : provider;
  return CrossChain.connect(address, runner).catch((error: Error) => {
    throw new UserError(`On the network "${network}": ${error.message}`);
  });
}

/** The network whose records are of this chain. */
export function networkOf(hre: HardhatRuntimeEnvironment, chainId: number): string | undefined {
  return Object.keys(hre.config.networks).find((name) => {
    const file = join(hre.config.paths.deployments, name, ".chainId");
    return existsSync(file) && readFileSync(file, "utf8").trim() === `${chainId}`;
  });
}

export async function examineCrossChain(
  hre: HardhatRuntimeEnvironment,
): Promise<{ problems: string[]; warnings: string[] }> {
  const record = await hre.deployments.getOrNull(NAME);
  if (!record) return { problems: [`${NAME} is not deployed. ${howToAdd("cross-chain")}`], warnings: [] };

  const [problems, warnings]: string[][] = [[], []];
  const source = await CrossChain.connect(record.address, hre.ethers.provider);
  const wanted = await findWormhole(hre).catch((error: Error) => void problems.push(error.message));
  if (wanted && wanted !== source.wormhole.target)
    problems.push(`${NAME} believes ${source.wormhole.target}, and Wormhole's core contract is ${wanted}.`);

  const chainIds = await source.contract.peerChainIds();
  if (chainIds.length === 0) warnings.push(`${NAME} has no peer, so no trade can begin here. See crosschain:add-peer.`);
  for (const chainId of chainIds.map(Number)) {
    try {
      const network = networkOf(hre, chainId);
      if (!network) throw new UserError("No network here has records of that chain.");
      await CrossChainRoute.connect(source, await connectAbroad(hre, network));
    } catch (error) {
      const { message } = error as Error;
      if (error instanceof SbetError && error.code === "WRONG_PEER") problems.push(message);
      else warnings.push(`The peer for chain ${chainId} was not checked. ${message}`);
    }
  }
  return { problems, warnings };
}
