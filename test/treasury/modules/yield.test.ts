import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { atSecond, secondOf } from "../../support/chain";
import { DAY, ETH, reads, setUpModule } from "../../support/modules";

describe("TreasuryYield, with 1,000 in a vault", () => {
  let module, treasury, token, emits, fails, holds, refuses, guards, vault;
  const newVault = () => hre.ethers.deployContract("TestVault", [token]);
  beforeEach(async () => {
    ({ module, treasury, token, emits, fails, holds, refuses, guards } = await setUpModule("TreasuryYield"));
    vault = await newVault();
    await module.addStrategy(token, vault, 5000);
    await module.depositToStrategy(token, vault, 1000);
  });
  const books = (principal, harvested, lost) =>
    reads(Promise.all([module.getTotalDeposited(token), module.getTotalHarvested(token), module.getTotalLost(token)]), [
      principal,
      harvested,
      lost,
    ]);
  async function addSecond() {
    const second = await newVault();
    await module.addStrategy(token, second, 5000);
    return second;
  }

  describe("that doubles", () => {
    // 2,001 + 1 virtual assets over 1,000 + 1 virtual shares is exactly 2 a share, so nothing is rounded.
    beforeEach(() => token.mint(vault, 1001));

    it("harvests the gain and leaves the principal", async () => {
      await emits(module.harvest(token, vault), "Harvested", token, vault, 1000);
      await books(1000, 1000, 0);
      await holds([treasury], [1000]);
    });

    it("books a withdrawal as principal first, then as yield", async () => {
      await emits(module.withdrawFromStrategy(token, vault, 400), "Withdrawn", token, vault, 400);
      await books(600, 0, 0);
      await module.withdrawFromStrategy(token, vault, 1000);
      await books(0, 400, 0);
      await holds([treasury], [1400]);
    });

    it("rebalances the gain too", async () => {
      const second = await addSecond();
      await emits(module.rebalance(token), "Rebalanced", token, 2000);
      await holds([vault, second], [1001, 1000]);
      await books(1000, 0, 0);
      await module.harvestAll(token);
      await books(1000, 1000, 0);
    });

    it("returns principal and gain on removal", async () => {
      await emits(module.removeStrategy(token, vault), "StrategyRemoved", token, vault);
      await books(0, 1000, 0);
      await holds([treasury], [2000]);
      await reads(module.getStrategies(token), []);
    });

    it("accepts a harvest that is 5% and one unit short, and no shorter", async () => {
      await vault.setShortfallBps(520);
      await fails(module.harvest(token, vault), "SlippageTooHigh");
      await fails(module.harvestAll(token), "SlippageTooHigh");
      await vault.setShortfallBps(510);
      const harvestedAt = await secondOf(module.harvest(token, vault));
      await reads(module.getStrategyInfo(token, vault), [vault.target, true, 1000, 949, harvestedAt, 5000]);
      await holds([treasury], [949]);
    });

    it("keeps a strategy whose vault keeps some shares, though the rest repay the principal", async () => {
      await vault.setKeptShares(100);
      await fails(module.removeStrategy(token, vault), "SlippageTooHigh");
    });

    it("harvests only what the vault's limit allows", async () => {
      await vault.setWithdrawalLimit(100);
      await module.harvestAll(token);
      await books(1000, 100, 0);
    });
  });

  describe("that loses 200", () => {
    beforeEach(() => vault.lose(200));

    it("harvests nothing and writes the principal down", async () => {
      await emits(module.harvest(token, vault), "LossRecognized", token, vault, 200);
      await books(800, 0, 200);
      await holds([treasury], [0]);
    });

    it("withdraws no more than is left", async () => {
      await fails(module.withdrawFromStrategy(token, vault, 801), "InsufficientBalance");
      await module.withdrawFromStrategy(token, vault, 400);
      await books(400, 0, 200);
      await holds([treasury], [400]);
    });

    it("rebalances what is left", async () => {
      const second = await addSecond();
      await emits(module.rebalance(token), "Rebalanced", token, 800);
      await holds([vault, second], [400, 400]);
      await books(800, 0, 200);
    });

    it("returns what is left on removal", async () => {
      await module.removeStrategy(token, vault);
      await books(0, 0, 200);
      await holds([treasury], [800]);
    });
  });

  it("keeps a strategy whose vault will not pay everything out", async () => {
    await vault.setWithdrawalLimit(999);
    await expect(module.removeStrategy(token, vault)).to.be.revertedWithCustomError(vault, "ERC4626ExceededMaxRedeem");
  });

  it("keeps a strategy until its vault redeems every share", async () => {
    await vault.setKeptShares(1);
    await fails(module.removeStrategy(token, vault), "SlippageTooHigh");
    await vault.setKeptShares(0);
    await module.removeStrategy(token, vault);
    await holds([treasury], [1000]);
  });

  it("announces a new strategy, which starts active and empty", async () => {
    const second = await newVault();
    await emits(module.addStrategy(token, second, 2500), "StrategyAdded", token, second, 2500);
    await reads(module.getStrategyInfo(token, second), [second.target, true, 0, 0, 0, 2500]);
    await reads(module.getStrategies(token), [vault.target, second.target]);
  });

  it("accepts a deposit whose shares are worth 5% and one unit less, and no less", async () => {
    const second = await addSecond();
    await token.mint(module, 1000);
    await second.setExitFeeBps(520);
    await fails(module.depositToStrategy(token, second, 1000), "SlippageTooHigh");
    await fails(module.rebalance(token), "SlippageTooHigh");
    await second.setExitFeeBps(510);
    await emits(module.depositToStrategy(token, second, 1000), "Deposited", token, second, 1000);
  });

  it("removes a vault that has lost everything", async () => {
    await vault.lose(1000);
    await module.removeStrategy(token, vault);
    await books(0, 0, 1000);
  });

  it("books an exit fee as a loss", async () => {
    await vault.setExitFeeBps(1000);
    await module.removeStrategy(token, vault);
    await books(0, 0, 100);
    await holds([treasury], [900]);
  });

  it("accepts a payment that is 5% short, and no shorter", async () => {
    await vault.setShortfallBps(520);
    await fails(module.withdrawFromStrategy(token, vault, 1000), "SlippageTooHigh");
    await vault.setShortfallBps(500);
    await module.withdrawFromStrategy(token, vault, 1000);
    await books(0, 0, 50);
  });

  it("takes what it can get in an emergency, for a locked and paused treasury", async () => {
    await vault.setShortfallBps(5000);
    await vault.setWithdrawalLimit(600);
    await treasury.setLocked(true);
    await treasury.emergencyPause(DAY);
    for (const method of ["depositToStrategy", "withdrawFromStrategy"])
      await refuses(method, ["ContractPaused", token, vault, 1]);
    for (const method of ["rebalance", "harvestAll"]) await refuses(method, ["ContractPaused", token]);
    await refuses("harvest", ["ContractPaused", token, vault]);
    await emits(module.emergencyWithdraw(token, vault, 1000), "EmergencyWithdrawn", token, vault, 300);
    await books(400, 0, 300);
    await holds([treasury], [300]);
  });

  it("harvests again in the second that the cooldown ends", async () => {
    await emits(module.setHarvestCooldown(token, DAY), "HarvestCooldownSet", token, DAY);
    await reads(module.harvestCooldown(token), DAY);
    await module.harvest(token, vault);
    await atSecond((await time.latest()) + DAY - 1);
    await fails(module.harvest(token, vault), "HarvestCooldownActive");
    await emits(module.harvest(token, vault), "Harvested", token, vault, 0);
  });

  it("harvests the other strategies while one is cooling down", async () => {
    const second = await addSecond();
    await token.mint(module, 1000);
    await module.depositToStrategy(token, second, 1000);
    await module.setHarvestCooldown(token, DAY);
    await module.harvest(token, vault);
    for (const each of [vault, second]) await token.mint(each, 1001);

    await emits(module.harvestAll(token), "Harvested", token, second, 1000);
    await holds([vault, second, treasury], [2001, 1001, 1000]);
  });

  it("refuses a vault of another token, and a withdrawal of nothing", async () => {
    const foreign = await hre.ethers.deployContract("TestVault", [await hre.ethers.deployContract("OddToken", [6])]);
    await fails(module.addStrategy(token, foreign, 0), "InvalidStrategy");
    await fails(module.withdrawFromStrategy(token, vault, 0), "InvalidAmount");
  });

  it("deposits only what it has, up to the cap, in an active strategy", async () => {
    await token.mint(module, 200);
    await emits(module.setMaxDeposit(vault, 1100), "MaxDepositSet", vault, 1100);
    await reads(module.maxDeposit(vault), 1100);
    await refuses(
      "depositToStrategy",
      ["InvalidAmount", token, vault, 0],
      ["InsufficientBalance", token, vault, 201],
      ["MaxDepositExceeded", token, vault, 101],
    );
    await emits(module.depositToStrategy(token, vault, 100), "Deposited", token, vault, 100);
    await token.mint(vault, 2000);
    await module.setMaxDeposit(vault, 0);
    await fails(module.depositToStrategy(token, vault, 1), "DepositTooSmall");
    await emits(module.updateStrategy(token, vault, false, 0), "StrategyUpdated", token, vault, false, 0);
    await fails(module.depositToStrategy(token, vault, 1), "StrategyNotActive");
    await fails(module.rebalance(token), "NoStrategies");
    await reads(module.getStrategiesDetailed(token), [[vault.target, false, 1100, 0, 0, 0]]);
  });

  it("refuses ETH, bad strategies, a sixth one, and strangers", async () => {
    const spare = await newVault();
    await refuses(
      "addStrategy",
      ["InvalidStrategy", ETH, spare, 0],
      ["InvalidStrategy", token, ZeroAddress, 0],
      ["StrategyAlreadyExists", token, vault, 0],
      ["AllocationExceeded", token, spare, 5001],
    );
    await refuses("getStrategyInfo", ["StrategyNotRegistered", token, spare]);
    for (let i = 0; i < 4; i++) await module.addStrategy(token, await newVault(), 0);
    await fails(module.addStrategy(token, spare, 0), "TooManyStrategies");
    const move = [token, vault, 1];
    await guards({
      YIELD_ADMIN_ROLE: {
        addStrategy: move,
        updateStrategy: [token, vault, true, 0],
        removeStrategy: [token, vault],
        setMaxDeposit: [vault, 1],
        setHarvestCooldown: [token, 1],
        emergencyWithdraw: move,
      },
      YIELD_MANAGER_ROLE: {
        depositToStrategy: move,
        withdrawFromStrategy: move,
        rebalance: [token],
        returnToTreasury: [token, 1],
      },
      YIELD_HARVESTER_ROLE: { harvest: [token, vault], harvestAll: [token] },
    });
  });
});
