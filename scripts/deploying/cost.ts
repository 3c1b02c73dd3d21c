// What the rest of a deployment will cost, by the gas schedule of the chain that it goes to.
import { concat, dataLength, formatEther, formatUnits, toBeHex, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { TEST_NFTS, TEST_TOKENS } from "../network";
import { formatTable } from "../terminal";
import { UserError } from "../userError";
import { PARTS } from "./parts";
import { plannedParts } from "./plan";
import { readSettings, type Settings } from "./settings";

export interface Cost {
  parts: { name: string; contracts: number; gas: bigint }[];
  gas: bigint;
  gasPrice: bigint;
}

/** The contracts that a constructor, or a contract's wiring, creates besides. */
const CHILDREN: Readonly<Record<string, (settings: Settings) => string[]>> = {
  AffiliateRegistry: () => ["Affiliate"],
  BatchSettlement: ({ solvers, balancerVault }) => [
    ...solvers.map(() => "BatchExecutor"),
    ...(balancerVault ? ["BalancerRelayer"] : []),
  ],
};

/** The slots that a constructor fills from a list. */
const LISTED_SLOTS: Readonly<Record<string, (settings: Settings) => number>> = {
  OptionsExchange: ({ options }) => 3 * (options?.markets.length ?? 1),
};

/** Of the contracts that have no record yet, with their wiring and their hand-over. */
export async function estimateCost(hre: HardhatRuntimeEnvironment, gasPrice?: bigint): Promise<Cost> {
  const [settings, records, planned] = [await readSettings(hre), await hre.deployments.all(), await plannedParts(hre)];
  const groups: [string, readonly string[]][] = planned.map((part) => [part, PARTS[part].contracts]);
  if (settings.uniswapV4 && planned.includes("swaps")) groups.push(["Uniswap v4", ["UniswapV4Venue"]]);
  if (settings.testTokens)
    groups.push(["test tokens", [...TEST_TOKENS, ...(planned.includes("nfts") ? TEST_NFTS : [])]]);

  // A call that sets one new slot, as wiring and handing over do.
  const slot = (await estimate(hre, { data: standIn(0, 1) })) - (await estimate(hre, { data: standIn(0, 0) }));
  const call = slot + (await estimate(hre, { to: ZeroAddress, data: toBeHex(1, 32) }));

  const parts: Cost["parts"] = [];
  for (const [name, contracts] of groups) {
    const missing = contracts.filter((each) => !records[each] && (each !== "TreasuryMultiSig" || settings.multisig));
    // Allowing a token sets three slots.
    let gas = missing.includes("SBET") ? BigInt(settings.tokens.length) * (call + 2n * slot) : 0n;
    for (const contract of missing) {
      for (const each of [contract, ...(CHILDREN[contract]?.(settings) ?? [])]) gas += await creation(hre, each);
      gas += slot * BigInt(LISTED_SLOTS[contract]?.(settings) ?? 0);
      gas += call * BigInt(1 + (settings.admin ? await countPowers(hre, contract) : 0));
    }
    if (missing.length > 0) parts.push({ name, contracts: missing.length, gas });
  }
  gasPrice ??= BigInt(await hre.network.provider.send("eth_gasPrice"));
  return { parts, gas: parts.reduce((sum, { gas }) => sum + gas, 0n), gasPrice };
}

export function formatCost({ parts, gas, gasPrice }: Cost): string {
  if (parts.length === 0) return "Every part that the settings ask for is deployed.";
  const contracts = parts.reduce((sum, part) => sum + part.contracts, 0);
  const rows = [...parts, { name: "In all", contracts, gas }].map((part) => [
    part.name,
    `${part.contracts}`,
    (Number(part.gas) / 1e6).toFixed(1),
    roughEther(part.gas * gasPrice),
  ]);
  const table = formatTable([["Part", "Contracts", "Million gas", "ETH"], ...rows]);
  return `Still to deploy, at ${formatUnits(gasPrice, "gwei")} gwei, is about:\n${table}`;
}

/** Prices move, so it warns within half as much again of the cost, and refuses only below half of it. */
export function judgeBalance({ gas, gasPrice }: Cost, account: string, balance: bigint, mayRefuse: boolean): void {
  const needed = gas * gasPrice;
  const facts = `The deployer, ${account}, has ${roughEther(balance)} ETH, and this takes about ${roughEther(needed)}.`;
  if (mayRefuse && balance * 2n < needed)
    throw new UserError(`${facts} Nothing was sent. Add ETH, or name fewer "parts" in the network's file.`);
  if (balance * 2n < needed * 3n)
    console.log(`Warning: ${facts} If it runs out, add ETH and run the deployment again.`);
}

export async function showCost(hre: HardhatRuntimeEnvironment): Promise<void> {
  const cost = await estimateCost(hre);
  console.log(formatCost(cost));
  const [deployer] = await hre.ethers.getSigners();
  if (deployer) judgeBalance(cost, deployer.address, await hre.ethers.provider.getBalance(deployer), false);
}

/** A constructor checks contracts that do not exist yet, so the node prices a stand-in of the same size. */
async function creation(hre: HardhatRuntimeEnvironment, name: string): Promise<bigint> {
  const { abi, bytecode, deployedBytecode } = await hre.artifacts.readArtifact(name);
  const inputs: number = abi.find(({ type }) => type === "constructor")?.inputs.length ?? 0;
  // A contract with an admin stores its roles and its settings. The others keep their arguments in their code.
  const powers = await countPowers(hre, name);
  const slots = powers === 0 ? 0 : powers + inputs;
  try {
    return await estimate(hre, { data: concat([standIn(dataLength(deployedBytecode), slots), bytecode]) });
  } catch (error) {
    throw new UserError(`The node would not price a contract of ${name}'s size: ${(error as Error).message}`);
  }
}

async function countPowers(hre: HardhatRuntimeEnvironment, contract: string): Promise<number> {
  const { abi } = await hre.artifacts.readArtifact(contract);
  return abi.filter(({ name = "" }) => name.endsWith("_ROLE") || name === "transferOwnership").length;
}

/** Creation code that sets `slots` new slots, and leaves `size` bytes of code. */
function standIn(size: number, slots: number): string {
  // PUSH1 1, PUSH1 slot, SSTORE; and then PUSH2 size, PUSH0, RETURN.
  const stores = Array.from({ length: slots }, (_, slot) => concat(["0x600160", toBeHex(slot, 1), "0x55"]));
  return concat([...stores, "0x61", toBeHex(size, 2), "0x5ff3"]);
}

async function estimate(hre: HardhatRuntimeEnvironment, request: { to?: string; data: string }): Promise<bigint> {
  return BigInt(await hre.network.provider.send("eth_estimateGas", [request]));
}

function roughEther(wei: bigint): string {
  return Number(formatEther(wei)).toLocaleString("en-US", { maximumSignificantDigits: 3 });
}
