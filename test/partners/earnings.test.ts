import { impersonateAccount, setBalance, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther } from "ethers";
import hre from "hardhat";
import { atSecond, secondOf, stub } from "../support/chain";
import { DAY, reads } from "../support/modules";
import { gasBurner, Period, refusalsOf, setUpTreasury } from "../support/treasury";

/** A signer for a contract's address, to act as a contract of the admin's own would. */
async function actAs(address) {
  await impersonateAccount(address);
  await setBalance(address, parseEther("1"));
  return hre.ethers.getSigner(address);
}

describe("Integrators' earnings", () => {
  let f, treasury, hub, token, owner, router, payout, refuses;
  beforeEach(async () => {
    f = await setUpTreasury();
    ({ treasury, hub, token, owner, router, payout } = f);
    refuses = refusalsOf(treasury);
    await f.register();
  });
  const pay = (from = treasury, asset = token) => from.connect(router).payoutIntegrator(router, asset);
  const pays = (amount, from = treasury, asset = token) =>
    expect(pay(from, asset)).to.changeTokenBalance(asset, payout, amount);

  it("are out of reach of a module that was funded and pulled nothing", async () => {
    const module = await stub("returns nothing");
    await treasury.deposit(token, 100_000);
    await treasury.setBudgetManager(module);
    await treasury.fundModule(module, token, 100_000);

    await reads(token.allowance(treasury, module), 0);
  });

  describe("in a migration", () => {
    it("stay where they are, whatever the successor does to the ledger", async () => {
      await f.accrue(100_000);
      const next = await f.queueMigration();
      await expect(treasury.executeMigration()).to.changeTokenBalance(token, next, 5_000);

      const rogue = hub.connect(await actAs(next.target));
      await refusalsOf(hub)(rogue.consumeAccrued(router, token), "NothingAccrued");
      await hub.ownerRegister(owner, owner, Period.None);
      await rogue.accrue(owner, token, 1_000_000);
      await refusalsOf(hub)(treasury.payoutIntegrator(owner, token), "NothingAccrued");
      await refusalsOf(hub)(hub.consumeAccrued(router, token), "NotTreasury");
      await refusalsOf(hub)(rogue.setTreasury(owner), "DebtsOpen");
      await rogue.retireTreasury(owner);
      await expect(treasury.forwardToSuccessor(token)).to.changeTokenBalance(token, treasury, 0);
      await refuses(
        treasury.setIntegratorHub(await hre.ethers.deployContract("IntegratorHub", [owner, next])),
        "HubHasDebts",
      );

      await treasury.setPayoutVerified(payout, false);
      await treasury.emergencyPause(DAY);
      await hub.setTokenPayoutLimit(router, token, 1);
      await reads(hub.owedBy(treasury, token), 95_000);
      await pays(95_000);
    });

    it("are paid together with later ones, by the successor, singly or in a batch", async () => {
      const coin = await f.addToken(18);
      for (const asset of [token, coin]) await f.accrue(1_000, asset);
      const next = await f.queueMigration();
      await treasury.executeMigration();
      await next.addAllowedToken(token);
      await next.setAccruer(owner, true);
      await next.setPayoutVerified(payout, true);
      await token.approve(next, 200);
      await next.accrueFeeFor(router, token, 200);
      await reads(hub.pendingOf(router, token), [950 + 190, 50 + 10]);
      await reads(next.getAvailableBalance(token), 50 + 10);

      await pays(950 + 190, next);
      await expect(next.batchPayoutIntegrators([router], [coin])).to.changeTokenBalance(coin, payout, 950);
      await reads(hub.owedTokens(), []);
    });

    it("are paid once overdue, though former treasuries burn all the gas that they get", async () => {
      const burner = await gasBurner();
      await hub.connect(await actAs(treasury.target)).setTreasury(burner);
      const rogue = hub.connect(await actAs(burner));
      for (const next of [burner, burner, treasury]) {
        await rogue.accrue(router, token, 1_000);
        await rogue.retireTreasury(next);
      }
      await f.accrue(200);
      await time.increase(90 * DAY);

      await pays(190);
    });

    it("are left with at most 16 treasuries", async () => {
      await f.accrue(1_000);
      const self = hub.connect(await actAs(treasury.target));
      for (let count = 0; count < 16; count++) await self.retireTreasury(treasury);
      await refusalsOf(hub)(self.retireTreasury(treasury), "TooManyTreasuries");
      await refusalsOf(hub)(hub.retireTreasury(owner), "NotTreasury");
    });
  });

  it("are paid in full after 90 days, through a renewed pause, a limit and an unverified address", async () => {
    const due = (await secondOf(f.accrue(1_000))) + 90 * DAY;
    await hub.setTokenPayoutLimit(router, token, 1);
    await pays(1);
    await time.increase(80 * DAY);
    await f.accrue(1_000);
    await treasury.setPayoutVerified(payout, false);
    await treasury.emergencyPause(30 * DAY);
    await atSecond(due - 1);
    await refuses(pay(), "ContractPaused");

    await atSecond(due);
    await pays(949 + 950);
    await reads(hub.isOverdue(router, token), false);
  });

  it("cannot be owed to the treasury or the hub, which would keep the hub from ever being replaced", async () => {
    for (const address of [treasury, hub]) {
      await refusalsOf(hub)(hub.connect(f.stranger).registerMyApp(address, Period.None), "InvalidPayout");
      await refusalsOf(hub)(hub.connect(router).updateMyPayout(address), "InvalidPayout");
    }
  });

  it("are not credited by a hub that the treasury has replaced", async () => {
    await treasury.setIntegratorHub(await hre.ethers.deployContract("IntegratorHub", [owner, treasury]));
    await hub.setAccrualSource(owner, true);
    await token.approve(hub, 100);
    await refusalsOf(hub)(hub.accrue(router, token, 100), "InvalidTreasury");
  });

  describe("in two tokens", () => {
    const [DOLLAR, COIN] = [10n ** 6n, 10n ** 18n];
    let dollar, coin;
    beforeEach(async () => {
      [dollar, coin] = [await f.addToken(6), await f.addToken(18)];
    });

    for (const [how, cap] of Object.entries({
      "names the dollar": () => hub.setTokenPayoutLimit(router, dollar, 1_000n * DOLLAR),
      "names no token": () => hub.setMaxPayoutLimit(router, 1_000n * DOLLAR),
    }))
      it(`are 1,000 dollars and all 95 coins, under a cap of 1,000 dollars that ${how}`, async () => {
        await cap();
        await f.accrue(2_000n * DOLLAR, dollar);
        await f.accrue(100n * COIN, coin);
        await pays(1_000n * DOLLAR, treasury, dollar);
        await pays(95n * COIN, treasury, coin);
      });

    for (const [how, floor] of Object.entries({
      "names the coin": () => hub.setTokenMinAccrual(coin, COIN / 100n),
      "names no token": () => hub.setMinAccrualAmount(COIN / 100n),
    }))
      it(`count a dollar, under a minimum of 0.01 coins that ${how}`, async () => {
        await floor();
        await refusalsOf(hub)(f.accrue(COIN / 100n - 1n, coin), "AmountTooSmall");
        await f.accrue(DOLLAR, dollar);
        await reads(hub.accruedOf(router, dollar), DOLLAR);
      });

    it("have their limits set by the owner alone", async () => {
      const outsider = hub.connect(router);
      await refusalsOf(hub)(outsider.setTokenPayoutLimit(router, coin, 0), "OwnableUnauthorizedAccount");
      await refusalsOf(hub)(outsider.setTokenMinAccrual(coin, 0), "OwnableUnauthorizedAccount");
    });
  });
});
