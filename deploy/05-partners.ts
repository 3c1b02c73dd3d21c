import { deployedHas } from "../scripts/deploying/features";
import { deployOnce, enable, partStep, wire } from "../scripts/deploying/steps";

const step = partStep("partners", async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const [treasury, exchange] = [await hre.deployments.get("SBETTreasury"), await hre.deployments.get("SBET")];

  const hub = await deployOnce(hre, "IntegratorHub", [deployer, treasury.address]);
  await wire(hre, "SBETTreasury", "integratorHub", "setIntegratorHub", hub);
  // The exchange's step of an earlier release left this out.
  await enable(hre, "SBETTreasury", "isAccruer", "setAccruer", exchange.address);

  await deployOnce(hre, "DonationManager", [deployer]);
  if (await deployedHas(hre, "DonationManager", "setTreasury"))
    await wire(hre, "DonationManager", "treasury", "setTreasury", treasury.address);
  return true;
});
step.id = "partners";
step.tags = ["IntegratorHub", "DonationManager"];
step.dependencies = ["SBET"];

export default step;
