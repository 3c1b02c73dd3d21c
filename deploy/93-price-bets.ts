import { hasRefunds } from "../scripts/deploying/features";
import { deployOnce, partStep } from "../scripts/deploying/steps";

const step = partStep("price-bets", async (hre) => {
  if (await hasRefunds(hre)) await deployOnce(hre, "PriceResolver", [(await hre.deployments.get("SBET")).address]);
});
step.tags = ["PriceResolver"];
step.dependencies = ["SBET"];

export default step;
