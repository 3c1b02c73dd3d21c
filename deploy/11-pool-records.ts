import type { DeployFunction } from "hardhat-deploy/types";
import { POOL_SOURCES } from "../scripts/deploying/chains";
import { lacksSwaps, outsideContracts } from "../scripts/deploying/outside";
import { isLocalChain } from "../scripts/network";

/** Sends nothing. The records tell a relayer where to price pools. The local chain has them from deploying. */
const step: DeployFunction = async (hre) => {
  const outside = await outsideContracts(hre);
  for (const [setting, name] of Object.entries(POOL_SOURCES)) {
    const address = outside[setting as keyof typeof POOL_SOURCES];
    if (address) await hre.deployments.save(name, { address, abi: [] });
  }
};
step.tags = ["PoolRecords"];
step.skip = async (hre) => (await isLocalChain(hre)) || lacksSwaps(hre);

export default step;
