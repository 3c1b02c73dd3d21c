import { getAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { readToken } from "../tasks/common/tokens";
import { UserError } from "../userError";
import { vaultToName } from "./balancer";
import { estimateCost, formatCost, judgeBalance } from "./cost";
import { asksForCrossChain, findWormhole } from "./crossChain";
import { checkOptionSettings } from "./optionSettings";
import { liveContracts } from "./outside";
import { heldBy, listPowers } from "./powers";
import { routerProblems } from "./routerFit";
import { readSettings } from "./settings";
import { requireDeployer } from "./testnets";
import { checkV4Settings } from "./uniswapV4";
import { wantedParts } from "./wanted";

/** Throws for whatever would stop a deployment to a live chain halfway, before anything is sent. */
export async function preflight(hre: HardhatRuntimeEnvironment): Promise<void> {
  const { provider } = hre.ethers;
  requireDeployer(hre.network.name);
  const { admin, council, multisig, tokens, path } = await readSettings(hre);
  const [deployer] = await hre.ethers.getSigners();
  if (!deployer) throw new UserError(`The network "${hre.network.name}" has no account to deploy from.`);

  // Only the deployer's roles can add these, and it is about to give them up.
  const parts = await wantedParts(hre);
  const committees = [
    ...(parts.includes("markets") ? [{ name: "the council", given: council }] : []),
    ...(parts.includes("treasury-modules") ? [{ name: "the multisig", given: multisig }] : []),
  ];
  if (admin && admin !== deployer.address && committees.some(({ given }) => !given))
    throw new UserError(
      `${path} names an admin, so it must name ${committees.map(({ name }) => name).join(" and ")} too.`,
    );
  for (const token of tokens)
    await readToken(deployer, token).catch((error) => {
      throw error instanceof UserError ? new UserError(`${path}, tokens: ${error.message}`) : error;
    });
  if (parts.includes("swaps")) await checkOutside(hre);
  await checkV4Settings(hre);
  if (parts.includes("swaps")) await vaultToName(hre);
  await checkOptionSettings(hre);
  if (await asksForCrossChain(hre)) await findWormhole(hre);
  const treasury = await hre.deployments.getOrNull("SBETTreasury");
  const first = treasury?.receipt && getAddress(treasury.receipt.from);
  if (
    first &&
    first !== deployer.address &&
    (await heldBy(await listPowers(hre), first)).some(({ isAdmin }) => isAdmin)
  )
    throw new UserError(`${first} began this deployment and still controls it, so only its key can go on.`);
  if ((await provider.getBalance(deployer)) === 0n)
    throw new UserError(`The deployer, ${deployer.address}, has no ETH on "${hre.network.name}".`);
}

/** Says what the run will cost, and refuses one that would clearly run out of ETH. It takes `deploy`'s options. */
export async function checkCost(
  hre: HardhatRuntimeEnvironment,
  { gasprice, tags }: { gasprice?: string; tags?: string },
): Promise<void> {
  const { deployer } = await hre.getNamedAccounts();
  // The estimate is only advice, so a node that will not give one stops nothing.
  const cost = await estimateCost(hre, gasprice ? BigInt(gasprice) : undefined).catch((error: Error) =>
    console.log(`Warning: the cost is not known. ${error.message}`),
  );
  if (!cost) return;
  console.log(formatCost(cost));
  // With tags, only some of it is sent.
  judgeBalance(cost, deployer, await hre.ethers.provider.getBalance(deployer), !tags);
}

async function checkOutside(hre: HardhatRuntimeEnvironment): Promise<void> {
  const [outside, { parts, path }] = [await liveContracts(hre), await readSettings(hre)];
  if (!outside && parts?.includes("swaps"))
    throw new UserError(`${path} asks for swaps, so it must name this chain's contracts under "outside".`);
  // A venue's router is fixed, so once there is one it is the doctor's to judge.
  if (!outside || (await hre.deployments.getOrNull("UniswapVenue"))) return;
  const problems = await routerProblems(hre.network.provider, outside);
  if (problems.length > 0)
    throw new UserError(`${problems.join("\n")}\nCorrect "outside" in ${path}, or leave "swaps" out of its "parts".`);
}
