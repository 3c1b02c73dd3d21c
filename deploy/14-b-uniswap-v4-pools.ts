import type { DeployFunction } from "hardhat-deploy/types";
import { readSettings } from "../scripts/deploying/settings";
import { send } from "../scripts/deploying/steps";
import { tiersToSet } from "../scripts/deploying/uniswapV4";

/** It runs every time, as the file is how an operator allows a hook or drops one. The record is for relayers. */
const step: DeployFunction = async (hre) => {
  const { uniswapV4 } = await readSettings(hre);
  if (!uniswapV4) return;

  await hre.deployments.save("UniswapV4Quoter", { address: uniswapV4.quoter, abi: [] });
  const tiers = await tiersToSet(hre, uniswapV4);
  if (tiers) await send(hre, "UniswapV4Venue", "setTiers", tiers);
};
step.tags = ["UniswapV4"];

export default step;
