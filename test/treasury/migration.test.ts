import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { DAY } from "../../scripts/time";
import { atSecond, secondOf, stub } from "../support/chain";
import { deployed } from "../support/deployed";
import { copiesOf, ETH, ONE_TRANSACTION, refusalsOf, setUpTreasury } from "../support/treasury";

describe("SBETTreasury migration", () => {
  let treasury,
    hub,
    token,
    token18,
    owner,
    router,
    payout,
    alice,
    bob,
    register,
    accrue,
    addToken,
    queueMigration,
    refuses;
  beforeEach(async () => {
    ({ treasury, hub, token, token18, owner, router, payout, alice, bob, register, accrue, addToken, queueMigration } =
      await setUpTreasury());

    refuses = refusalsOf(treasury);
  });

  it("moves all but the integrators' earnings, in a delisted token too, with the hub and modules following", async () => {
    const delisted = await addToken();
    await register();
    await accrue(1000);
    await accrue(200, delisted);
    await treasury.removeAllowedToken(delisted);
    await treasury.deposit(ETH, 0, { value: 7 });
    const next = await queueMigration();

    const tx = await treasury.executeMigration();
    await expect(tx).to.emit(treasury, "MigrationExecuted").withArgs(next);
    await expect(tx).to.emit(treasury, "ForwardedToSuccessor").withArgs(delisted, 10);
    await expect(tx).to.emit(hub, "TreasuryUpdated").withArgs(treasury, next);
    await expect(tx).to.changeEtherBalance(next, 7);
    for (const name of [
      "IntegratorHub",
      "TreasuryVesting",
      "TreasuryBudgets",
      "TreasuryYield",
      "TreasuryFeeManager",
      "TreasuryMultiSig",
      "TreasuryNFTFees",
    ]) {
      expect(await (await deployed(name)).treasury(), name).to.equal(next);
    }

    // The new treasury has never allowed either token, so a sweep is open to it.
    await refuses(next.sweepToken(delisted, alice, 11), "InsufficientFunds", delisted, 11, 10);
    await next.setPayoutVerified(payout, true);
    await expect(next.connect(router).payoutIntegrator(router, token)).to.changeTokenBalance(token, payout, 950);
    await expect(next.connect(router).payoutIntegrator(router, delisted)).to.changeTokenBalance(delisted, payout, 190);
  });

  it("is queued only while locked, for another treasury", async () => {
    const next = await hre.ethers.deployContract("SBETTreasury", [owner]);
    await refuses(treasury.executeMigration(), "MigrationNotSet");
    await refuses(treasury.forwardToSuccessor(token), "MigrationNotSet");
    await refuses(treasury.queueMigration(next), "TreasuryNotLocked");
    await treasury.setLocked(true);
    await refuses(treasury.queueMigration(treasury), "CannotSendToSelf");
    for (const target of [alice, token]) await refuses(treasury.queueMigration(target), "InvalidAddress");

    const tx = await treasury.queueMigration(next);
    await expect(tx)
      .to.emit(treasury, "MigrationQueued")
      .withArgs(next, (await secondOf(tx)) + 2 * DAY);
    expect(await treasury.pendingMigration()).to.equal(next);
  });

  it("waits two days to the second, and happens once", async () => {
    const next = await queueMigration({ wait: false });
    const eta = (await time.latest()) + 2 * DAY;
    await atSecond(eta - 1);
    await refuses(treasury.executeMigration(), "MigrationNotReady");
    await atSecond(eta);
    await treasury.executeMigration();

    expect([
      await treasury.successor(),
      await treasury.pendingMigration(),
      await treasury.migrationEta(),
    ]).to.deep.equal([next.target, ZeroAddress, 0]);
    await refuses(treasury.executeMigration(), "TreasuryMigrated");
    await refuses(treasury.queueMigration(next), "TreasuryMigrated");
    await refuses(treasury.emergencyWithdraw(token, 0), "TreasuryMigrated");
    await refuses(accrue(1), "TreasuryMigrated");
  });

  it("is voided by unlocking for a moment, until it is queued again", async () => {
    await queueMigration();
    await treasury.setLocked(false);
    await refuses(treasury.executeMigration(), "TreasuryNotLocked");
    await treasury.setLocked(true);
    await time.increase(2 * DAY);
    await refuses(treasury.executeMigration(), "MigrationLockInterrupted");

    await queueMigration();
    await expect(treasury.executeMigration()).to.emit(treasury, "MigrationExecuted");
  });

  it("waits out a pause", async () => {
    await queueMigration();
    await treasury.emergencyPause(DAY);

    await refuses(treasury.executeMigration(), "ContractPaused");
  });

  it("refuses a successor that names another hub", async () => {
    const next = await queueMigration();
    await next.setIntegratorHub(await hre.ethers.deployContract("IntegratorHub", [owner, next]));

    await refuses(treasury.executeMigration(), "SuccessorNotReady");
  });

  it("needs no hub or modules, but a successor that has not itself migrated", async () => {
    const bare = await hre.ethers.deployContract("SBETTreasury", [owner]);
    await bare.setLocked(true);
    await bare.queueMigration(treasury);
    const next = await queueMigration();
    await treasury.executeMigration();
    await refuses(bare.executeMigration(), "SuccessorNotReady");

    await bare.queueMigration(next);
    await time.increase(2 * DAY);
    await expect(bare.executeMigration()).to.emit(bare, "MigrationExecuted").withArgs(next);
  });

  it("leaves a token that refuses for later, and pays its debt meanwhile", async () => {
    const odd = await addToken();
    await register();
    await accrue(100, odd);
    for (const conduct of ["reverts", "returns nothing"]) await treasury.addAllowedToken(await stub(conduct));
    const next = await queueMigration();
    await next.setPayoutVerified(payout, true);
    await odd.setBlocked(next, true);
    await treasury.executeMigration();
    await expect(next.payoutIntegrator(router, odd)).to.changeTokenBalance(odd, payout, 95);

    await odd.setBlocked(next, false);
    await expect(treasury.connect(alice).forwardToSuccessor(odd)).to.changeTokenBalance(odd, next, 5);
    await expect(treasury.forwardToSuccessor(odd)).not.to.emit(treasury, "ForwardedToSuccessor");
  });

  it("keeps a refused payment where its recipient can withdraw it", async () => {
    const odd = await addToken();
    await treasury.deposit(odd, 100);
    await odd.setBlocked(alice, true);
    await treasury.batchWithdraw([odd], [30], [alice]);
    const next = await queueMigration();

    await expect(treasury.executeMigration()).to.changeTokenBalance(odd, next, 70);
    await expect(treasury.forwardToSuccessor(odd)).to.changeTokenBalance(odd, next, 0);
    await expect(treasury.connect(alice).withdrawUnpaid(odd, bob)).to.changeTokenBalance(odd, bob, 30);
  });

  it("moves 100 allowed tokens, and debts in 100 others, in one transaction [bound]", async () => {
    await register();
    await treasury.setAccruer(owner, true);
    const accrue = async (fee) => {
      await fee.mint(owner, 100);
      await fee.approve(treasury, 100);
      return treasury.accrueFeeFor(router, fee, 100);
    };
    const owed = await copiesOf(token, 100, treasury, 0);
    for (const copy of owed) {
      await treasury.addAllowedToken(copy);
      await accrue(copy);
      await treasury.removeAllowedToken(copy);
    }
    const allowed = [token, token18, ...(await copiesOf(token, 98, treasury, 100))];
    for (const listed of allowed.slice(0, 2)) await listed.mint(treasury, 100);
    for (const copy of allowed.slice(2)) await treasury.addAllowedToken(copy);
    expect(await treasury.getAllowedTokens()).to.have.length(100);
    await expect(accrue(token)).to.be.revertedWithCustomError(hub, "TooManyOwedTokens");
    const next = await queueMigration();

    await treasury.executeMigration(ONE_TRANSACTION);
    for (const moved of allowed) expect(await moved.balanceOf(next)).to.equal(100);
    for (const moved of owed) expect(await moved.balanceOf(next)).to.equal(5);
  });
});
