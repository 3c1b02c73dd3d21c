import { setCode, time } from "@nomicfoundation/hardhat-network-helpers";
import { id } from "ethers";
import { atSecond, secondOf, stub } from "../../support/chain";
import { DAY, idFrom, PAYEES, reads, setUpModule } from "../../support/modules";

const [payee] = PAYEES;

describe("A module's powers end", () => {
  it("for an unfreeze that was queued during an earlier freeze", async () => {
    const { module, fails } = await setUpModule("TreasuryFeeManager");
    const queue = (freeze) => idFrom(module.queueFreeze(freeze));
    const execute = async (op) => (await time.increase(DAY), module.executeQueuedFeeOp(op));
    const [freeze, again] = [await queue(true), await queue(true)];
    await execute(freeze);
    const [unfreeze, spare] = [await queue(false), await queue(false)];
    await execute(again);
    await execute(unfreeze);
    await execute(await queue(true));

    await fails(execute(spare), "OpLapsed", spare);
    await reads(module.feeRecipientsFrozen(), true);
  });

  it("for a change whose proposer has lost the role", async () => {
    const { module, fails, alice } = await setUpModule("TreasuryFeeManager");
    const roles = ["FEE_MANAGER_ROLE", "FEE_ADMIN_ROLE"].map(id);
    for (const role of roles) await module.grantRole(role, alice);
    const ops = [
      await idFrom(module.connect(alice).queueAddFeeRecipient(alice, 10_000, "")),
      await idFrom(module.connect(alice).queueFreeze(true)),
    ];
    await time.increase(DAY);

    for (const [index, op] of ops.entries()) {
      await module.revokeRole(roles[index], alice);
      await fails(module.executeQueuedFeeOp(op), "OpLapsed", op);
    }
  });

  it("for a manager that made a budget and approved itself, unless it is then named the owner", async () => {
    const { module, asset, fails, holds, alice } = await setUpModule("TreasuryBudgets");
    const manager = module.connect(alice);
    await module.grantRole(id("BUDGET_MANAGER_ROLE"), alice);
    const budget = await idFrom(manager.createBudget("Travel", asset, 1_000, DAY));
    await manager.allocateToDepartment(budget, alice, 500);
    await manager.approveSpender(budget, alice, alice, 500);
    await module.revokeRole(id("BUDGET_MANAGER_ROLE"), alice);

    await fails(manager.spend(budget, alice, 500, payee, ""), "InsufficientApproval");
    await fails(manager.approveSpender(budget, alice, alice, 500), "Unauthorized");
    await module.transferBudgetOwnership(budget, alice);
    await manager.spend(budget, alice, 500, payee, "");
    await holds([payee], [500]);
  });
});

describe("What vested 90 days ago", () => {
  let f, start;
  // A unit vests each day.
  beforeEach(async () => {
    f = await setUpModule("TreasuryVesting");
    start = await secondOf(f.module.createVesting(payee, f.asset, 1_000, 1_000 * DAY, 0, true));
  });
  const onDay = (day) => atSecond(start + day * DAY);

  for (const [hold, begin] of Object.entries({
    "its own renewed pause": () => f.module.pauseVesting(),
    "the treasury's renewed pause": () => f.treasury.emergencyPause(30 * DAY),
    "a treasury that does not answer": () => stub("reverts", f.treasury.target),
  }))
    it(`is released through ${hold}`, async () => {
      await onDay(190);
      await begin();
      await onDay(200);
      await f.module.release(0);
      await f.holds([payee], [110]);
    });

  it("is released though the schedule has been extended since, and then no more", async () => {
    await onDay(190);
    await f.module.extendVesting(0, 3_000 * DAY);
    await onDay(199);
    await f.module.extendVesting(0, 3_001 * DAY);
    await f.module.pauseVesting();
    await onDay(200);
    await f.module.release(0);
    await f.holds([payee], [110]);
    await f.fails(f.module.release(0), "VestingPaused");
  });

  it("is released in full from a schedule that had ended before it was revoked", async () => {
    await f.module.revoke(0);
    await f.give(1_000);
    start = await secondOf(f.module.createVesting(payee, f.asset, 1_000, 30 * DAY, 0, true));
    await onDay(89);
    await f.module.revoke(1);
    await f.module.pauseVesting();
    await onDay(120);
    await f.module.release(1);
    await f.holds([payee], [1_000]);
  });

  it("is released to a beneficiary that a hostile treasury names as its successor", async () => {
    await setCode(f.treasury.target, `0x73${payee.slice(2)}5f5260205ff3`); // answers every call with the payee
    await f.module.setTreasury(payee);
    await onDay(200);
    await f.module.release(0);
    await f.holds([payee], [110]);
  });

  it("is released though the schedule has been revoked since", async () => {
    await onDay(190);
    await f.module.revoke(0);
    await onDay(279);
    await f.module.pauseVesting();
    await onDay(280);
    await f.module.release(0);
    await f.holds([payee], [190]);
  });
});
