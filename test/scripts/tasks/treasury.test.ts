import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther } from "ethers";
import hre from "hardhat";
import { DAY } from "../../../scripts/time";
import { addressFor } from "../../support/chain";
import { deployed } from "../../support/deployed";
import { failureOf } from "../../support/errors";
import { setUpExchange } from "../../support/exchange";
import { runTask } from "../../support/tasks";

describe("the treasury's tasks", () => {
  let context;
  const token = "TestToken6";
  const [partner, recipient] = [addressFor("partner"), addressFor("recipient")];
  const refusal = async (task, args) => (await failureOf(runTask(task, args))).message;
  const idIn = (output) => /0x[0-9a-f]{64}/.exec(output)[0];

  beforeEach(async () => {
    context = await setUpExchange();
  });

  /** A stake of 60,000 base units at 1%: a fee of 600. */
  async function bet(integrator) {
    const { alice, bob, order, takeWith } = context;
    await takeWith(bob, 60_600, [await order(alice, { amount: 40_000 })], { integrator });
  }

  it("withdraw fees with no module, but not what integrators are owed, and mint test tokens", async () => {
    const { stranger, owner } = context;
    await runTask("fees:set", { bps: 100 });
    await (await deployed("IntegratorHub")).connect(stranger).registerMyApp(partner, 1);
    await bet(stranger.address);
    await bet(undefined);

    // Two fees of 600, less the integrator's 570.
    expect(await refusal("fees:withdraw", { amount: "1", token })).to.contain("has 0.00063 tUSD that is not owed");
    expect(await runTask("fees:withdraw", { amount: "all", token })).to.equal(`0.00063 tUSD to ${owner.address}`);
    await runTask("token:mint", { amount: "2.5", token: "tusd", to: recipient });
    expect(await context.token.balanceOf(recipient)).to.equal(2_500_000);
  });

  it("pay a verified integrator, and split the rest of the fees", async () => {
    const { stranger, treasury } = context;
    await runTask("fees:set", { bps: 100 });
    await (await deployed("IntegratorHub")).connect(stranger).registerMyApp(partner, 1);
    await bet(stranger.address);
    await bet(undefined);

    expect(await runTask("treasury:report")).to.match(
      /Held +0\.0006 tUSD\n +Owed to others +0\.00057 tUSD[^]*Unswept at the exchange +0\.0006 /,
    );
    expect(await runTask("integrators:pay"))
      .to.contain("waits for integrators:verify")
      .and.contain("Made 0 payments");
    await runTask("integrators:verify", { router: stranger.address });
    expect(await runTask("integrators:pay")).to.contain(`0.00057 tUSD to ${partner}`);

    expect(await refusal("fees:distribute", { token, fund: "all" })).to.contain("no active recipient");
    const id = idIn(await runTask("fees:add-recipient", { recipient, bps: 8_000 }));
    expect(await refusal("fees:execute", { id })).to.contain("NotReady");
    await time.increase(DAY);
    await runTask("fees:execute", { id });
    await runTask("fees:distribute", { token, fund: "all" });

    // The treasury's 30 of the routed fee and the 600 of the other: 80% of 630, and the rest back.
    const balances = [partner, recipient, treasury].map((account) => context.token.balanceOf(account));
    expect(await Promise.all(balances)).to.deep.equal([570, 504, 126]);
    expect(await runTask("fees:distribute", { token })).to.contain("nothing to distribute");
  });

  it("have a former treasury pay what was earned in its time", async () => {
    const { owner, stranger, treasury, exchange } = context;
    const hub = await deployed("IntegratorHub");
    await runTask("fees:set", { bps: 100 });
    await hub.connect(stranger).registerMyApp(partner, 1);
    await bet(stranger.address);
    const next = await hre.ethers.deployContract("SBETTreasury", [owner]);
    await next.setIntegratorHub(hub);
    await treasury.setLocked(true);
    await treasury.queueMigration(next);
    await time.increaseTo(await treasury.migrationEta());
    await treasury.executeMigration();
    await exchange.contract.setTreasury(next);

    expect(await runTask("integrators:pay"))
      .to.contain(`0.00057 tUSD to ${partner}`)
      .and.contain("Made 1 payments");
  });

  it("fund a vesting schedule from the treasury, and refuse one that it cannot fund", async () => {
    await context.token.mint(context.treasury, 5_000_000);
    const args = { beneficiary: recipient, token, days: 100, cliffDays: 10 };

    expect(await refusal("vesting:create", { ...args, amount: "6" })).to.contain("InsufficientFunds");
    expect(await refusal("vesting:create", { ...args, amount: "4", cliffDays: 101 })).to.contain(
      "--cliff-days must be from 0 to 100",
    );
    expect(await runTask("vesting:create", { ...args, amount: "4" }))
      .to.contain("Moved 4.0 tUSD")
      .and.contain("Schedule 0");
    const { totalAmount, duration, cliffDuration, revocable } = await (
      await deployed("TreasuryVesting")
    ).getVestingSchedule(0);
    expect([totalAmount, duration, cliffDuration, revocable]).to.deep.equal([4_000_000, 100 * DAY, 10 * DAY, false]);
  });

  it("propose a payment in ETH, show what it does, and execute it on the second vote", async () => {
    await context.owner.sendTransaction({ to: context.treasury, value: parseEther("2") });
    await runTask("treasury:fund", { module: "multisig", amount: "1.5", token: "eth" });
    const id = idIn(
      await runTask("multisig:propose", { recipient, amount: "1", token: "ETH", description: "Rent\u001b[2J" }),
    );

    expect(await runTask("multisig:vote", { id, execute: true }))
      .to.contain("1 of 2 votes")
      .and.not.contain("Executed");
    expect(await runTask("treasury:report")).to.contain(`pay 1.0 ETH to ${recipient} ("Rent\\u001b[2J"), 1 of 2 votes`);
    expect(await runTask("multisig:vote", { id, execute: true })).to.contain("Executed");
    expect(await hre.ethers.provider.getBalance(recipient)).to.equal(parseEther("1"));
  });

  it("name what is wrong with their input", async () => {
    expect(await refusal("treasury:fund", { module: "constructor", amount: "1", token })).to.contain("is no module");
    expect(await refusal("fees:set", { bps: 1001 })).to.contain("from 0 to 1000");
    expect(await refusal("integrators:verify", { router: partner })).to.contain("not registered");
    expect(await refusal("multisig:vote", { id: "7" })).to.contain("32 bytes");
    expect(await refusal("multisig:vote", { id: `0x${"11".repeat(32)}` })).to.contain("ProposalNotFound");
  });
});
