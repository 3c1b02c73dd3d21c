import { expect } from "chai";
import { MaxUint256 } from "ethers";
import hre from "hardhat";
import { reads, setUpModule } from "../../support/modules";

describe("TreasuryYield, with 1,000 in a vault whose limits always read zero", () => {
  let module, treasury, token, emits, fails, holds, vault, other;
  beforeEach(async () => {
    ({ module, treasury, token, emits, fails, holds } = await setUpModule("TreasuryYield"));
    vault = await hre.ethers.deployContract("UnstatedVault", [token]);
    other = await hre.ethers.deployContract("TestVault", [token]);
    for (const each of [vault, other]) await module.addStrategy(token, each, 5000);
    await module.depositToStrategy(token, vault, 1000);
  });

  it("rebalances out of it and into it", async () => {
    await module.rebalance(token);
    await holds([vault, other], [500, 500]);

    await token.mint(module, 200);
    await module.rebalance(token);
    await holds([vault, other], [600, 600]);
  });

  it("harvests it, and empties it in an emergency", async () => {
    // 2,001 + 1 virtual assets over 1,000 + 1 virtual shares is exactly 2 a share.
    await token.mint(vault, 1001);
    await emits(module.harvest(token, vault), "Harvested", token, vault, 1000);
    await emits(module.emergencyWithdraw(token, vault, 400), "EmergencyWithdrawn", token, vault, 400);
    await emits(module.emergencyWithdraw(token, vault, MaxUint256), "EmergencyWithdrawn", token, vault, 600);
    await holds([treasury], [2000]);
  });

  it("keeps to the module's own cap", async () => {
    await module.setMaxDeposit(vault, 1050);
    await token.mint(module, 100);
    await fails(module.depositToStrategy(token, vault, 51), "MaxDepositExceeded");
  });

  it("goes on with the other vault when it really is full and has nothing to pay out", async () => {
    await vault.setClosed(true);
    await expect(module.rebalance(token)).not.to.emit(module, "Withdrawn");

    await token.mint(module, 3000);
    await fails(module.depositToStrategy(token, vault, 1), "MaxDepositExceeded");
    await module.rebalance(token);
    await holds([vault, other, module], [1000, 2000, 1000]);
    await reads(token.allowance(module, vault), 0);

    await token.mint(vault, 1001);
    await emits(module.harvestAll(token), "Harvested", token, vault, 0);
    await emits(module.emergencyWithdraw(token, vault, 1), "EmergencyWithdrawn", token, vault, 0);
    await expect(module.withdrawFromStrategy(token, vault, 1)).to.be.revertedWithCustomError(vault, "Closed");
    await reads(module.getTotalDeposited(token), 3000);
  });
});
