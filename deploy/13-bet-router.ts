import { deployOnce, partStep } from "../scripts/deploying/steps";

const step = partStep("markets", async (hre) => {
  const { get } = hre.deployments;
  await deployOnce(hre, "BetRouter", [(await get("SBET")).address, (await get("PredictionAMM")).address]);
});
step.tags = ["BetRouter"];
step.dependencies = ["SBET", "PredictionAMM"];

export default step;
