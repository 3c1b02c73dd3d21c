import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { DeployFunction } from "hardhat-deploy/types";
import { heldBy, listPowers, type Power } from "../scripts/deploying/powers";
import { readSettings } from "../scripts/deploying/settings";
import { send } from "../scripts/deploying/steps";

/** Each admin that a hand-over has been started to, one to a line. */
const RECORD = ".admins";

/** It passes over a contract whose admin is no longer the deployer, so a role that was given back since stays. */
const step: DeployFunction = async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const { admin } = await readSettings(hre);
  if (!admin || admin === deployer) return;

  const all = await listPowers(hre);
  const governed = (await heldBy(all, deployer)).filter(({ isAdmin }) => isAdmin).map(({ contract }) => contract);
  // Admin roles go last, so that a run that is cut off can still finish.
  const powers = all
    .filter(({ contract }) => governed.includes(contract))
    .sort((a, b) => Number(a.isAdmin) - Number(b.isAdmin));

  // An admin that was corrected halfway must not keep what it had been given.
  const recorded = (await hre.deployments.readDotFile(RECORD).catch(() => "")).split(/\s+/).filter(Boolean);
  await hre.deployments.saveDotFile(RECORD, [...new Set([...recorded, admin])].join("\n"));
  for (const holder of [...recorded.filter((earlier) => earlier !== admin), deployer])
    for (const power of await heldBy(powers, holder)) await move(hre, power, holder, admin);
};
step.runAtTheEnd = true;

async function move(
  hre: HardhatRuntimeEnvironment,
  { contract, role, isHeldBy }: Power,
  from: string,
  to: string,
): Promise<void> {
  if (role === undefined) return send(hre, contract, "transferOwnership", to);
  if (!(await isHeldBy(to))) await send(hre, contract, "grantRole", role, to);
  await send(hre, contract, "revokeRole", role, from);
}

export default step;
