import { parseEther } from "ethers";
import { lacksSwaps, outsideContracts } from "../scripts/deploying/outside";
import { deployOnce, enable, partStep } from "../scripts/deploying/steps";

/** 0.5%, out of 1e18. */
const PROTOCOL_PERCENTAGE = parseEther("0.005");

const step = partStep("swaps", async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const { get, read } = hre.deployments;
  const { weth, universalRouter } = await outsideContracts(hre);
  const proxy = await read("ProxyDeployer", "proxy");
  const [treasury, exchange, amm, rfq] = await Promise.all(
    ["SBETTreasury", "SBET", "PredictionAMM", "RfqSettlement"].map(async (name) => (await get(name)).address),
  );

  const registry = await deployOnce(hre, "AffiliateRegistry", [deployer, treasury, PROTOCOL_PERCENTAGE]);
  const routers = [
    await deployOnce(hre, "Rebalancer", [deployer, proxy, weth, registry]),
    await deployOnce(hre, "SwapAndBet", [deployer, proxy, weth, exchange, amm]),
  ];
  const venues = [
    await deployOnce(hre, "UniswapVenue", [...routers, universalRouter]),
    await deployOnce(hre, "RfqVenue", [...routers, rfq, proxy]),
    await deployOnce(hre, "SubContractVenue", routers),
  ];
  await deployOnce(hre, "AuctionFiller", [(await get("AuctionSettlement")).address, routers[1]]);
  for (const router of ["Rebalancer", "SwapAndBet"]) {
    for (const venue of venues) await enable(hre, router, "isHandler", "setHandler", venue);
  }
  return true;
});
step.id = "routers";
step.tags = ["Routers"];
step.dependencies = ["Settlements", "SBET", "PredictionAMM"];
step.skip = lacksSwaps;

export default step;
