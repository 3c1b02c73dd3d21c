import { Contract, getAddress, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { deployedAddress } from "../tasks/common/connect";
import { UserError } from "../userError";
import { examineBalancer } from "./balancer";
import { examineCrossChain } from "./crossChain";
import { hasRefunds, NO_PRICE_BETS, NO_SPORTS } from "./features";
import { examineOptions } from "./optionsDoctor";
import { readOwnerships } from "./ownerships";
import { PART_NAMES, partOf } from "./parts";
import { expectedParts } from "./plan";
import { heldBy, listPowers } from "./powers";
import { routerProblems, venueFits } from "./routerFit";
import { readSettings } from "./settings";
import { v4Problems } from "./uniswapV4";
import { LATER_LINKS, type Link, LINKS, PRICE_BET_LINKS, PROXY_CALLERS, SPORTS_LINKS, SWAP_LINKS } from "./wiring";

type Contracts = Record<string, Contract | undefined>;

/** Checks a deployment against its records and its settings. It needs no key, and sends nothing. */
export async function doctor(hre: HardhatRuntimeEnvironment): Promise<void> {
  await deployedAddress(hre, "SBET");
  const records = await hre.deployments.all();
  const contracts: Contracts = {};
  for (const [name, { address, abi }] of Object.entries(records)) {
    if ((await hre.ethers.provider.getCode(address)) === "0x")
      throw new UserError(`${name} has no code at ${address}. The records are not of this chain.`);
    contracts[name] = new Contract(address, abi, hre.ethers.provider);
  }
  const { receipt } = records.SBETTreasury;
  const deployer = getAddress(receipt?.from ?? (await hre.getNamedAccounts()).deployer);
  const hasSports = await hasRefunds(hre);
  const later = LATER_LINKS.filter((link) =>
    contracts[link.from]?.interface.hasFunction("getter" in link ? link.getter : link.asks),
  );
  const parts = await expectedParts(hre);
  const isPlanned = (name: string): boolean => parts.some((part) => part === partOf(name));
  const links = [...LINKS, ...later, ...SPORTS_LINKS, ...PRICE_BET_LINKS, ...SWAP_LINKS].filter(
    ({ from, to }) => isPlanned(from) && isPlanned(to),
  );
  const { admin = deployer, path } = await readSettings(hre);

  const powers = await listPowers(hre);
  const kept = await heldBy(powers, deployer);
  const options = parts.includes("options") ? await examineOptions(hre) : undefined;
  const crossChain = parts.includes("cross-chain") ? await examineCrossChain(hre) : undefined;
  const balancer = await examineBalancer(hre);
  const problems = new Set([
    ...(await brokenLinks(contracts, links)),
    ...(await unmetSettings(hre, contracts)),
    ...(await swapProblems(hre, contracts)),
    ...(await v4Problems(hre)),
    ...balancer.problems,
    ...(options?.problems ?? []),
    ...(crossChain?.problems ?? []),
  ]);
  for (const { contract, name, isAdmin, isHeldBy } of powers)
    if (isAdmin && !(await isHeldBy(admin))) problems.add(`${contract}: ${admin} does not hold ${name}.`);
  const callers: string[] = (await contracts.TokenTransferProxy?.callers()) ?? [];
  for (const caller of callers.filter(
    (each) => each !== ZeroAddress && !PROXY_CALLERS.some((name) => contracts[name]?.target === each),
  ))
    problems.add(`TokenTransferProxy obeys ${caller}, which is not one of this deployment's callers.`);
  if (admin !== deployer && kept.length > 0)
    problems.add(`The deployer has kept ${kept.length} of its powers, though ${path} names another admin.`);

  const all = [
    ...kept.map(({ contract, name }) => `${contract}: ${name}`),
    ...(await otherPowers(contracts, deployer)),
  ];
  console.log(
    `Checked ${Object.keys(records).length} contracts and ${links.length} links, from block ${receipt?.blockNumber ?? 0}.`,
  );
  console.log(`The deployer, ${deployer}, ${all.length === 0 ? "holds no power." : `holds:\n  ${all.join("\n  ")}`}`);
  for (const { name, pendingOwner = ZeroAddress } of await readOwnerships(hre))
    if (pendingOwner !== ZeroAddress) console.log(`${name} is offered to ${pendingOwner}, who has yet to accept it.`);
  for (const note of balancer.notes) console.log(note);
  const absent = PART_NAMES.filter((part) => !parts.includes(part));
  if (absent.length > 0) console.log(`These parts are left out: ${absent.join(", ")}.`);
  if (!hasSports) console.log(`${NO_SPORTS}\n${NO_PRICE_BETS}`);
  for (const warning of options?.warnings ?? []) console.log(`Warning: ${warning}`);
  for (const warning of crossChain?.warnings ?? []) console.log(`Warning: ${warning}`);
  if (problems.size > 0) throw new UserError(`The deployment is not in order:\n  ${[...problems].join("\n  ")}`);
  console.log("No problem was found.");
}

async function brokenLinks(contracts: Contracts, links: Link[]): Promise<string[]> {
  const problems: string[] = [];
  for (const link of links) {
    const [from, to] = [contracts[link.from], contracts[link.to]];
    if (!from || !to) {
      const name = from ? link.to : link.from;
      problems.push(`${name} is not deployed. It comes with the part "${partOf(name)}".`);
    } else if ("getter" in link) {
      const found = await from[link.getter]();
      if (found !== to.target) problems.push(`${link.from}.${link.getter} is ${found}, and not ${link.to}.`);
    } else if ("asks" in link && !(await from[link.asks](...(link.role ? [await from[link.role]()] : []), to))) {
      problems.push(`${link.from}.${link.asks} is false for ${link.to}.`);
    }
  }
  return problems;
}

async function unmetSettings(hre: HardhatRuntimeEnvironment, contracts: Contracts): Promise<string[]> {
  const {
    SBETTreasury: treasury,
    PredictionMarket: markets,
    TreasuryMultiSig: signers,
    BatchSettlement: batches,
  } = contracts;
  const { tokens, protocolFeeBps, council, multisig, solvers, path } = await readSettings(hre);
  const differs = (what: string): string => `${what} is not as ${path} says.`;
  const isSame = (found: string[] = [], wanted: string[] = []): boolean =>
    `${[...found].sort()}` === `${[...wanted].sort()}`;
  const problems: string[] = [];

  for (const token of tokens)
    if (!(await treasury?.isTokenAllowed(token))) problems.push(`Token ${token} is not allowed.`);
  for (const solver of batches ? solvers : [])
    if (!(await batches?.isSolver(solver))) problems.push(`${solver} is not a solver.`);
  if (Number(await treasury?.protocolFeeBps()) !== protocolFeeBps) problems.push(differs("The protocol fee"));
  const [members, quorum] = (await markets?.getDisputeCouncil()) ?? [];
  if (markets && !members.length) problems.push("There is no dispute council, so no market can be created.");
  else if (markets && (!isSame(members, council?.members) || Number(quorum) !== council?.quorum))
    problems.push(differs("The council"));
  if (
    signers &&
    (!isSame(await signers.getSigners(), multisig?.members) || Number(await signers.threshold()) !== multisig?.quorum)
  )
    problems.push(differs("The multisig"));
  return problems;
}

/** The router is the venue's own, whatever the settings say now. */
async function swapProblems(hre: HardhatRuntimeEnvironment, contracts: Contracts): Promise<string[]> {
  const { UniswapVenue: venue, UniswapV2Factory, UniswapV3Quoter } = await hre.deployments.all();
  const { TokenTransferProxy: proxy, BatchSettlement: batches } = contracts;
  if (!venue?.args || !proxy || !batches) return [];

  const { provider } = hre.network;
  const [caller, , universalRouter] = venue.args;
  const [weth, permit2] = [await batches.weth(), await proxy.permit2()];
  const sources = { v2Factory: UniswapV2Factory?.address, v3Quoter: UniswapV3Quoter?.address };
  const problems = await routerProblems(provider, { universalRouter, weth, permit2, ...sources });
  if (!(await venueFits(provider, venue.address, caller, weth)))
    problems.push(
      `UniswapVenue sends five arguments in a swap, and the Universal Router at ${universalRouter} takes six, so every swap through it fails.`,
    );
  return problems;
}

/** What an account can do without owning a contract or holding a role in it. */
async function otherPowers(contracts: Contracts, account: string): Promise<string[]> {
  const {
    SBETTreasury: treasury,
    PredictionMarket: markets,
    TreasuryMultiSig: multisig,
    BatchSettlement: batches,
  } = contracts;
  const checks: [string, unknown][] = [
    ["PredictionMarket: a seat on the council", (await markets?.getDisputeCouncil())?.members.includes(account)],
    ["TreasuryMultiSig: a signer", (await multisig?.getSigners())?.includes(account)],
    ["BatchSettlement: a solver", await batches?.isSolver(account)],
    ["SBETTreasury: an accruer", await treasury?.isAccruer(account)],
    ["IntegratorHub: an accrual source", await contracts.IntegratorHub?.isAccrualSource(account)],
    ["ProxyDeployer: the choice of the proxy's callers", contracts.ProxyDeployer && !contracts.TokenTransferProxy],
  ];
  return checks.filter(([, isHeld]) => isHeld).map(([power]) => power);
}
