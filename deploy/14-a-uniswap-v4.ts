import { readSettings } from "../scripts/deploying/settings";
import { deployOnce, enable, partStep } from "../scripts/deploying/steps";
import { checkV4Settings, V4_ROUTERS, v4Contracts } from "../scripts/deploying/uniswapV4";

const step = partStep("swaps", async (hre) => {
  await checkV4Settings(hre);
  const { deployer } = await hre.getNamedAccounts();
  const { universalRouter, weth } = await v4Contracts(hre, (await readSettings(hre)).uniswapV4);
  const routers = await Promise.all(V4_ROUTERS.map(async (name) => (await hre.deployments.get(name)).address));

  const venue = await deployOnce(hre, "UniswapV4Venue", [deployer, ...routers, universalRouter, weth]);
  for (const router of V4_ROUTERS) await enable(hre, router, "isHandler", "setHandler", venue);
  return true;
});
step.id = "uniswap-v4";
step.tags = ["UniswapV4"];
step.dependencies = ["Routers"];
step.skip = async (hre) => !(await readSettings(hre)).uniswapV4;

export default step;
