// The network file's "uniswapV4", held against the chain before a deployment and after it.
import { getAddress, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { isLocalChain } from "../network";
import { UserError } from "../userError";
import { lacksSwaps, liveContracts } from "./outside";
import { v4RouterProblems } from "./routerFit";
import { readSettings, type Settings } from "./settings";

type V4Settings = NonNullable<Settings["uniswapV4"]>;

export const V4_ROUTERS = ["Rebalancer", "SwapAndBet"];

/** Throws for what would make a venue that cannot trade. Its router is fixed, so once there is one that is judged. */
export async function checkV4Settings(hre: HardhatRuntimeEnvironment): Promise<void> {
  const { uniswapV4, path } = await readSettings(hre);
  if (!uniswapV4) return;
  if (await lacksSwaps(hre)) throw new UserError(`${path} has "uniswapV4", which needs the part "swaps".`);

  const contracts = { ...(await v4Contracts(hre, uniswapV4)), quoter: uniswapV4.quoter };
  const problems = await v4RouterProblems(hre.network.provider, contracts);
  for (const { hooks } of uniswapV4.tiers)
    if (hooks && (await hre.ethers.provider.getCode(hooks)) === "0x") problems.push(`There is no hook at ${hooks}.`);
  if (problems.length > 0) throw new UserError(`${problems.join("\n")}\nCorrect "uniswapV4" in ${path}.`);
}

/** Those that the venue has, or will be built with. */
export async function v4Contracts(
  hre: HardhatRuntimeEnvironment,
  { universalRouter }: Partial<V4Settings> = {},
): Promise<Record<"universalRouter" | "weth", string>> {
  const { UniswapV4Venue: venue, UniversalRouter, WETH } = await hre.deployments.all();
  if (venue?.args) return { universalRouter: venue.args[3], weth: venue.args[4] };
  const live = (await isLocalChain(hre)) ? undefined : await liveContracts(hre);
  return {
    universalRouter: universalRouter ?? live?.universalRouter ?? UniversalRouter.address,
    weth: live?.weth ?? WETH.address,
  };
}

/** The file's tiers as the venue takes them, unless it has just those already. */
export async function tiersToSet(
  hre: HardhatRuntimeEnvironment,
  { tiers }: V4Settings,
): Promise<unknown[] | undefined> {
  const wanted = tiers.map(({ fee, tickSpacing, hooks = ZeroAddress }) => [fee, tickSpacing, hooks]);
  return `${await hre.deployments.read("UniswapV4Venue", "getTiers")}` === `${wanted}` ? undefined : wanted;
}

export async function v4Problems(hre: HardhatRuntimeEnvironment): Promise<string[]> {
  const { uniswapV4, path } = await readSettings(hre);
  const { UniswapV4Venue: venue, UniswapV4Quoter: quoter } = await hre.deployments.all();
  if (!venue) return uniswapV4 ? [`UniswapV4Venue is not deployed, though ${path} has "uniswapV4".`] : [];
  if (!quoter) return ['UniswapV4Quoter has no record, so no relayer prices v4 pools. Run "hardhat deploy" again.'];

  const contracts = await v4Contracts(hre);
  const problems = await v4RouterProblems(hre.network.provider, { ...contracts, quoter: quoter.address });
  // An operator who has done with v4 takes the entry out, and turns the venue off.
  if (!uniswapV4) return problems;

  for (const router of V4_ROUTERS)
    if (!(await hre.deployments.read(router, "isHandler", venue.address)))
      problems.push(`${router}.isHandler is false for UniswapV4Venue.`);
  if (uniswapV4.universalRouter && uniswapV4.universalRouter !== getAddress(contracts.universalRouter))
    problems.push(`UniswapV4Venue's router is ${contracts.universalRouter} for good, and not as ${path} says.`);
  if (uniswapV4.quoter !== getAddress(quoter.address)) problems.push(`The v4 quoter is not as ${path} says.`);
  if (await tiersToSet(hre, uniswapV4)) problems.push(`UniswapV4Venue's tiers are not as ${path} says.`);
  return problems;
}
