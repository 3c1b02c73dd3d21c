import type { DeployFunction } from "hardhat-deploy/types";
import { readSettings } from "../scripts/deploying/settings";
import { deployOnce, send } from "../scripts/deploying/steps";
import { TEST_NFTS, TEST_TOKENS } from "../scripts/network";

const step: DeployFunction = async (hre) => {
  for (const name of TEST_TOKENS) {
    const token = await deployOnce(hre, name);
    if (!(await hre.deployments.read("SBETTreasury", "isTokenAllowed", token))) {
      await send(hre, "SBETTreasury", "addAllowedToken", token);
    }
  }
  for (const name of TEST_NFTS) {
    const collection = await deployOnce(hre, name);
    if (!(await hre.deployments.read("NFTVault", "isTokenAllowed", collection)))
      await send(hre, "NFTVault", "setTokenAllowed", collection, true);
  }
  return true;
};
step.id = "test-tokens";
step.tags = ["TestTokens"];
step.dependencies = ["SBETTreasury", "NFTVault"];
step.skip = async (hre) => !(await readSettings(hre)).testTokens;

export default step;
