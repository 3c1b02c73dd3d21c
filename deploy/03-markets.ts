import { readSettings } from "../scripts/deploying/settings";
import { deployOnce, partStep, send, wire } from "../scripts/deploying/steps";

const step = partStep("markets", async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const exchange = await hre.deployments.get("SBET");
  const market = await deployOnce(hre, "PredictionMarket", [deployer, exchange.address]);
  const amm = await deployOnce(hre, "PredictionAMM", [market]);
  await wire(hre, "PredictionMarket", "amm", "setAMM", amm);

  // No market can be created without a council, so it comes last.
  const { members } = await hre.deployments.read("PredictionMarket", "getDisputeCouncil");
  if (members.length > 0) return true;
  const { address: treasury } = await hre.deployments.get("SBETTreasury");
  if ((await hre.deployments.read("PredictionMarket", "feeRecipient")) === deployer)
    await send(hre, "PredictionMarket", "setFeeRecipient", treasury);
  const { council, disputeBond, path } = await readSettings(hre);
  if (!council) {
    hre.deployments.log(`No market can be created until ${path} names a council.`);
    return false;
  }
  if (disputeBond > 0n) await send(hre, "PredictionMarket", "setDisputeBond", disputeBond);
  await send(hre, "PredictionMarket", "setDisputeCouncilMembers", council.members, council.quorum);
  return true;
});
step.id = "markets";
step.tags = ["PredictionMarket", "PredictionAMM"];
step.dependencies = ["SBET"];

export default step;
