import type { DeployFunction } from "hardhat-deploy/types";
import { deployedHas } from "../scripts/deploying/features";
import { deployOnce, send, wire } from "../scripts/deploying/steps";

const step: DeployFunction = async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const [treasury, exchange] = [await hre.deployments.get("SBETTreasury"), await hre.deployments.get("SBET")];

  const hub = await deployOnce(hre, "IntegratorHub", [deployer, treasury.address]);
  await wire(hre, "SBETTreasury", "integratorHub", "setIntegratorHub", hub);
  if (!(await hre.deployments.read("SBETTreasury", "isAccruer", exchange.address))) {
    await send(hre, "SBETTreasury", "setAccruer", exchange.address, true);
  }

  await deployOnce(hre, "DonationManager", [deployer]);
  if (await deployedHas(hre, "DonationManager", "setTreasury"))
    await wire(hre, "DonationManager", "treasury", "setTreasury", treasury.address);
  return true;
};
step.id = "partners";
step.tags = ["IntegratorHub", "DonationManager"];
step.dependencies = ["SBET"];

export default step;
