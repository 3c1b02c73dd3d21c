import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { runTask } from "../support/tasks";
import { Hold, setUpShort } from "./support";

// Alice has 1,300 and is short a call at 1,000, so above 2,300 she cannot pay for it.
describe("OptionsExchange: an account that cannot pay", () => {
  async function jumpTo(price) {
    const f = await setUpShort();
    await f.deposit(f.carol, 10_000);
    await f.deposit(f.dave, 10_000);
    return { ...f, jump: () => f.report(price).then(() => time.increase(16 * 60)) };
  }
  const holdOf = async (options) => (await options.withdrawalHold()).hold;

  it("holds withdrawals from when anyone flags it until its loss is shared", async () => {
    const { options, alice, carol, dave, stranger, jump, withdraw, liquidate, refuses } = await jumpTo(3_000);
    await jump();
    expect(await holdOf(options)).to.equal(Hold.None);

    for (let times = 0; times < 2; times++) await options.connect(stranger).checkSolvency(alice);
    await refuses(withdraw(dave, 1), "WithdrawalsHeld").withArgs(Hold.Insolvency, 0);
    await liquidate(carol, alice, 0.1);
    await options.checkSolvency(alice);
    expect(await holdOf(options)).to.equal(Hold.Insolvency);

    await liquidate(carol, alice);
    await options.connect(stranger).checkSolvency(alice);
    expect([await holdOf(options), await options.flaggedAccount()]).to.eql([Hold.None, ZeroAddress]);
    // Alice owed 2,000 and a discount of 45, so 745 is missing from 22,045.
    expect(await options.withdrawable(dave)).to.be.closeTo((10_000_000_000n * 21_300n) / 22_045n, 1_000);
  });

  it("cannot be hidden behind another that is flagged and then mended", async () => {
    const { options, alice, bob, stranger, jump, deposit, trade } = await jumpTo(3_000);
    await deposit(stranger, 1_300);
    await trade(bob, stranger);
    await jump();
    for (const account of [alice, stranger]) await options.checkSolvency(account);

    await deposit(stranger, 1_000);
    await options.checkSolvency(stranger);

    expect([await holdOf(options), await options.flaggedAccount()]).to.eql([Hold.Insolvency, alice.address]);
  });

  it("is flagged and cleared by a task", async () => {
    const { alice, carol, jump, liquidate } = await jumpTo(3_000);
    await jump();
    expect(await runTask("options:check-solvency", { account: alice.address })).to.include("cannot pay");
    expect(await runTask("options:show")).to.include(`${alice.address} is flagged`);

    await liquidate(carol, alice);
    expect(await runTask("options:check-solvency")).to.equal("No account is flagged.");
  });

  it("is not flagged for less than a ten-thousandth of all cash", async () => {
    const { options, alice, bob, jump, report } = await jumpTo(2_302);
    await jump();
    for (const account of [alice, bob, ZeroAddress]) await options.checkSolvency(account);
    expect(await options.flaggedAccount()).to.equal(ZeroAddress);

    await report(2_303);
    expect(await options.checkSolvency.staticCall(alice)).to.equal(true);
  });
});
