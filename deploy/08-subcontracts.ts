import type { DeployFunction } from "hardhat-deploy/types";
import { lacksSwaps } from "../scripts/deploying/outside";
import { deployOnce } from "../scripts/deploying/steps";

const step: DeployFunction = async (hre) => {
  const { get, read } = hre.deployments;
  const proxy = await read("ProxyDeployer", "proxy");

  const gateway = await deployOnce(hre, "OrderGateway");
  await deployOnce(hre, "TokenOrders", [gateway, proxy]);
  await deployOnce(hre, "BetOrders", [gateway, proxy, (await get("SBETQuery")).address]);
  return true;
};
step.id = "subcontracts";
step.tags = ["SubContracts"];
step.dependencies = ["Settlements", "SBETQuery"];
step.skip = lacksSwaps;

export default step;
