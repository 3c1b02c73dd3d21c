import type { DeployFunction } from "hardhat-deploy/types";
import { heldBy, listPowers } from "../scripts/deploying/powers";
import { readSettings } from "../scripts/deploying/settings";
import { send } from "../scripts/deploying/steps";

/** It passes over a contract whose admin is no longer the deployer, so a role that was given back since stays. */
const step: DeployFunction = async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const { admin } = await readSettings(hre);
  if (!admin || admin === deployer) return;

  const held = await heldBy(await listPowers(hre), deployer);
  const ours = held.filter(({ contract }) => held.some((power) => power.contract === contract && power.isAdmin));
  // Admin roles go last, so that a run that is cut off can still finish.
  for (const { contract, role, isHeldBy } of ours.sort((a, b) => Number(a.isAdmin) - Number(b.isAdmin))) {
    if (role === undefined) {
      await send(hre, contract, "transferOwnership", admin);
      continue;
    }
    if (!(await isHeldBy(admin))) await send(hre, contract, "grantRole", role, admin);
    await send(hre, contract, "renounceRole", role, deployer);
  }
};
step.tags = ["HandOver"];
step.runAtTheEnd = true;

export default step;
