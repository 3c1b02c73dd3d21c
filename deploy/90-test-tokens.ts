import { readSettings } from "../scripts/deploying/settings";
import { deployOnce, partStep, send } from "../scripts/deploying/steps";
import { TEST_TOKENS } from "../scripts/network";

const step = partStep(
  "exchange",
  async (hre) => {
    for (const name of TEST_TOKENS) {
      const token = await deployOnce(hre, name);
      if (!(await hre.deployments.read("SBETTreasury", "isTokenAllowed", token))) {
        await send(hre, "SBETTreasury", "addAllowedToken", token);
      }
    }
    return true;
  },
  "test-tokens",
);
step.id = "test-erc20s";
step.tags = ["TestTokens"];
step.dependencies = ["SBETTreasury"];
step.skip = async (hre) => !(await readSettings(hre)).testTokens;

export default step;
