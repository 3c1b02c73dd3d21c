import type { DeployFunction } from "hardhat-deploy/types";
import { lacksSwaps } from "../scripts/deploying/outside";
import { readSettings } from "../scripts/deploying/settings";
import { wants } from "../scripts/deploying/wanted";

/** A fault in the settings stops the run before anything is sent. */
const step: DeployFunction = async (hre) => {
  const { path } = await readSettings(hre);
  if ((await wants(hre, "swaps")) && (await lacksSwaps(hre)))
    hre.deployments.log(`No swap contracts will be deployed. For them, set "outside" in ${path} and run this again.`);
};

export default step;
