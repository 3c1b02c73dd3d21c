import { getAddress, id } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { readToken } from "../tasks/common/tokens";
import { UserError } from "../userError";
import { liveContracts } from "./outside";
import { heldBy, listPowers } from "./powers";
import { readSettings } from "./settings";
import { requireDeployer } from "./testnets";

/** Throws for whatever would stop a deployment to a live chain halfway, before anything is sent. */
export async function preflight(hre: HardhatRuntimeEnvironment): Promise<void> {
  const { provider } = hre.ethers;
  requireDeployer(hre.network.name);
  const { admin, council, multisig, tokens, testTokens, path } = await readSettings(hre);
  const [deployer] = await hre.ethers.getSigners();
  if (!deployer) throw new UserError(`The network "${hre.network.name}" has no account to deploy from.`);

  // Only the deployer's roles can add these, and it is about to give them up.
  if (admin && admin !== deployer.address && !(council && multisig))
    throw new UserError(`${path} names an admin, so it must name the council and the multisig too.`);
  for (const token of tokens)
    await readToken(deployer, token).catch((error) => {
      throw error instanceof UserError ? new UserError(`${path}, tokens: ${error.message}`) : error;
    });
  await liveContracts(hre);
  const { SBETTreasury: treasury, TestToken6: testToken } = await hre.deployments.all();
  if (
    treasury &&
    testTokens &&
    !testToken &&
    !(await hre.deployments.read("SBETTreasury", "hasRole", id("TOKEN_MANAGER_ROLE"), deployer.address))
  )
    throw new UserError("Test tokens cannot be added: the deployer no longer has the role that allows them.");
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
