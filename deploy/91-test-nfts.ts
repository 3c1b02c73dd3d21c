import { readSettings } from "../scripts/deploying/settings";
import { deployOnce, enable, partStep } from "../scripts/deploying/steps";
import { wants } from "../scripts/deploying/wanted";
import { TEST_NFTS } from "../scripts/network";

const step = partStep(
  "nfts",
  async (hre) => {
    for (const name of TEST_NFTS)
      await enable(hre, "NFTVault", "isTokenAllowed", "setTokenAllowed", await deployOnce(hre, name));
    return true;
  },
  "test-tokens",
);
step.id = "test-nfts";
step.tags = ["TestTokens"];
step.dependencies = ["NFTVault"];
step.skip = async (hre) => !(await readSettings(hre)).testTokens || !(await wants(hre, "nfts"));

export default step;
