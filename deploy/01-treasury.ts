import type { DeployFunction } from "hardhat-deploy/types";
import { deployOnce } from "../scripts/deploying/steps";

const step: DeployFunction = async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  await deployOnce(hre, "SBETTreasury", [deployer]);
};
step.tags = ["SBETTreasury"];

export default step;
