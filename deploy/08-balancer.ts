import type { DeployFunction } from "hardhat-deploy/types";
import { vaultToName } from "../scripts/deploying/balancer";
import { lacksSwaps } from "../scripts/deploying/outside";

/** It must come before the proxy, which ends the choice. So its call is never left for the admin to make later. */
const step: DeployFunction = async (hre) => {
  const [vault, { deployer }] = [await vaultToName(hre), await hre.getNamedAccounts()];
  if (vault) await hre.deployments.execute("BatchSettlement", { from: deployer, log: true }, "setBalancerVault", vault);
};
step.tags = ["Balancer"];
step.dependencies = ["Settlements"];
step.skip = lacksSwaps;

export default step;
