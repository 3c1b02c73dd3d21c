import { PERMIT2 } from "../scripts/deploying/chains";
import { asksForCrossChain, findWormhole } from "../scripts/deploying/crossChain";
import { readSettings } from "../scripts/deploying/settings";
import { deployOnce, partStep } from "../scripts/deploying/steps";

const step = partStep("cross-chain", async (hre) => {
  if ((await hre.deployments.getOrNull("CrossChainSettlement")) || !(await asksForCrossChain(hre))) return;
  const { deployer } = await hre.getNamedAccounts();
  const { outside } = await readSettings(hre);
  await deployOnce(hre, "CrossChainSettlement", [deployer, await findWormhole(hre), outside?.permit2 ?? PERMIT2]);
});
step.tags = ["CrossChainSettlement"];

export default step;
