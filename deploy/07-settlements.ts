import { lacksSwaps, outsideContracts } from "../scripts/deploying/outside";
import { readSettings } from "../scripts/deploying/settings";
import { deployOnce, enable, partStep } from "../scripts/deploying/steps";

const step = partStep("swaps", async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const { get, read } = hre.deployments;
  const { weth } = await outsideContracts(hre);

  await deployOnce(hre, "ProxyDeployer");
  const proxy = await read("ProxyDeployer", "proxy");
  await deployOnce(hre, "RfqSettlement", [proxy, weth]);
  await deployOnce(hre, "AuctionSettlement", [proxy, weth]);
  await deployOnce(hre, "BatchSettlement", [deployer, proxy, weth, (await get("SBETTreasury")).address]);

  for (const solver of (await readSettings(hre)).solvers)
    await enable(hre, "BatchSettlement", "isSolver", "setSolver", solver);
  return true;
});
step.id = "settlements";
step.tags = ["Settlements"];
step.dependencies = ["SBETTreasury"];
step.skip = lacksSwaps;

export default step;
