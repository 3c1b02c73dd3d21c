import { hasRefunds, NO_SPORTS } from "../scripts/deploying/features";
import { deployOnce, partStep } from "../scripts/deploying/steps";

const step = partStep("sports", async (hre) => {
  if (await hasRefunds(hre)) await deployOnce(hre, "SportsResolver", [(await hre.deployments.get("SBET")).address]);
  else hre.deployments.log(NO_SPORTS);
});
step.tags = ["SportsResolver"];
step.dependencies = ["SBET"];

export default step;
