import { TREASURY_MODULES } from "../scripts/deploying/modules";
import { readSettings } from "../scripts/deploying/settings";
import { deployOnce, partStep, wire } from "../scripts/deploying/steps";

const step = partStep("treasury-modules", async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const treasury = await hre.deployments.get("SBETTreasury");
  const { multisig, path } = await readSettings(hre);

  for (const { name, getter, setter } of Object.values(TREASURY_MODULES)) {
    const args: unknown[] = [deployer, treasury.address];
    if (name === "TreasuryMultiSig") {
      if (!multisig) {
        hre.deployments.log(`${name} waits until ${path} names its signers.`);
        continue;
      }
      args.push(multisig.members, multisig.quorum);
    }
    await wire(hre, "SBETTreasury", getter, setter, await deployOnce(hre, name, args));
  }
  return multisig !== undefined;
});
step.id = "treasury-modules";
step.tags = Object.values(TREASURY_MODULES).map(({ name }) => name);
step.dependencies = ["SBETTreasury"];

export default step;
