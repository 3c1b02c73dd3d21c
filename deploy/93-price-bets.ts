import { hasRefunds, NO_PRICE_BETS } from "../scripts/deploying/features";
import { deployOnce, partStep } from "../scripts/deploying/steps";

const step = partStep("price-bets", async (hre) => {
  if (await hasRefunds(hre)) await deployOnce(hre, "PriceResolver", [(await hre.deployments.get("SBET")).address]);
  else hre.deployments.log(NO_PRICE_BETS);
});
step.tags = ["PriceResolver"];
step.dependencies = ["SBET"];

export default step;
