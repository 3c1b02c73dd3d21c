import { deployedHas } from "../scripts/deploying/features";
import { deployOnce, enable, partStep } from "../scripts/deploying/steps";

const step = partStep(
  "pools",
  async (hre) => {
    const { deployer } = await hre.getNamedAccounts();
    const pools = await deployOnce(hre, "SBETPool", [deployer, (await hre.deployments.get("SBET")).address]);
    if (await deployedHas(hre, "SBET", "setHoldsStakes"))
      await enable(hre, "SBET", "holdsStakes", "setHoldsStakes", pools);
    return true;
  },
  "pools-and-nfts",
);
step.id = "pools";
step.tags = ["SBETPool"];
step.dependencies = ["SBET"];

export default step;
