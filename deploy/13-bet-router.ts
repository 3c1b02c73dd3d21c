import type { DeployFunction } from "hardhat-deploy/types";
import { deployOnce } from "../scripts/deploying/steps";

const step: DeployFunction = async (hre) => {
  const { get } = hre.deployments;
  await deployOnce(hre, "BetRouter", [(await get("SBET")).address, (await get("PredictionAMM")).address]);
};
step.tags = ["BetRouter"];
step.dependencies = ["SBET", "PredictionAMM"];

export default step;
