import type { DeployFunction } from "hardhat-deploy/types";
import { deployOnce, wire } from "../scripts/deploying/steps";

const step: DeployFunction = async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const treasury = await hre.deployments.get("SBETTreasury");
  const exchange = await deployOnce(hre, "SBET", [deployer, treasury.address]);
  await wire(hre, "SBETTreasury", "exchange", "setExchange", exchange);
  return true;
};
step.id = "exchange";
step.tags = ["SBET"];
step.dependencies = ["SBETTreasury"];

export default step;
