import { deployOnce, partStep } from "../scripts/deploying/steps";

const step = partStep("query", async (hre) => {
  const { SBET, SBETPool, SBETNFT } = await hre.deployments.all();
  await deployOnce(hre, "SBETQuery", [SBET.address, SBETPool.address, SBETNFT.address]);
});
step.tags = ["SBETQuery"];
step.dependencies = ["SBETPool", "SBETNFT"];

export default step;
