import { deployOnce, enable, partStep, wire } from "../scripts/deploying/steps";

const step = partStep("exchange", async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const treasury = await hre.deployments.get("SBETTreasury");
  const exchange = await deployOnce(hre, "SBET", [deployer, treasury.address]);
  await wire(hre, "SBETTreasury", "exchange", "setExchange", exchange);
  await enable(hre, "SBETTreasury", "isAccruer", "setAccruer", exchange);
  return true;
});
step.id = "exchange";
step.tags = ["SBET"];
step.dependencies = ["SBETTreasury"];

export default step;
