import { time } from "@nomicfoundation/hardhat-network-helpers";
import { ZeroAddress, ZeroHash } from "ethers";
import { addressFor, atSecond, secondOf } from "../../support/chain";
import { ASSETS, DAY, idFrom, PAYEES, reads, setUpModule } from "../../support/modules";

describe("TreasuryFeeManager, with shares of 50% and 30%", () => {
  const [first, second, third] = PAYEES;
  let module, treasury, token, asset, admin, give, emits, fails, holds, refuses, guards, refusePayments;
  async function execute(op) {
    await time.increase(DAY);
    return module.executeQueuedFeeOp(op);
  }
  const enact = async (tx) => execute(await idFrom(tx));
  async function setUp(kind) {
    ({ module, treasury, token, asset, admin, give, emits, fails, holds, refuses, guards, refusePayments } =
      await setUpModule("TreasuryFeeManager", kind));
    await enact(module.queueAddFeeRecipient(first, 5000, "a"));
    await enact(module.queueAddFeeRecipient(second, 3000, "b"));
  }

  it("holds the share that the treasury will not take, and leaves it no allowance", async () => {
    await setUp();
    // The treasury refuses a transfer that arrives short.
    await token.setTransferFeeBps(100);
    await emits(module.distributeFees(token), "PaymentHeld", token, treasury, 200);
    await holds([first, second, treasury, module], [495, 297, 0, 200]);
    await reads(token.allowance(module, treasury), 0);
  });

  it("leaves an inactive recipient out of the active ones, though it is the last", async () => {
    await setUp();
    await module.toggleFeeRecipient(1);
    await reads(module.getActiveFeeRecipients(), [[first, 5000, "a", true]]);
  });

  it("executes no operation that was never queued", async () => {
    await setUp();
    await fails(module.executeQueuedFeeOp(ZeroHash), "OpDoesNotExist");
  });

  for (const kind of ASSETS) {
    describe(`distributing ${kind}`, () => {
      beforeEach(() => setUp(kind));

      it("sends the unassigned share to the treasury", async () => {
        await emits(module.distributeFees(asset), "FeesDistributed", asset, 1000, 2);
        await holds([first, second, treasury], [500, 300, 200]);
        await reads(module.totalDistributed(asset), 800);
        await fails(module.distributeFees(asset), "NoFeesToDistribute");
      });

      it("adds up what each recipient has received, and dates the last distribution", async () => {
        await module.distributeFees(asset);
        await give(100);
        const latest = await secondOf(module.distributeFees(asset));
        await reads(module.getTotalReceived(first, asset), 500 + 50);
        await reads(module.getTotalReceived(second, asset), 300 + 30);
        await reads(module.getTotalReceived(third, asset), 0);
        await reads(module.lastDistributionTime(), latest);
      });

      it("sends an inactive share to the treasury, even a locked one", async () => {
        await emits(module.toggleFeeRecipient(0), "FeeRecipientStatusChanged", 0, false);
        await reads(module.getActiveFeeRecipients(), [[second, 3000, "b", true]]);
        await reads(module.getFeeRecipientCount(), 2);
        await treasury.setLocked(true);
        await module.distributeFees(asset);
        await holds([first, second, treasury], [0, 300, 700]);
      });

      it("pays the others past a recipient that reverts, whose credit no emergency reaches", async () => {
        await refusePayments(first);
        await emits(module.distributeFees(asset), "PaymentHeld", asset, first, 500);
        await holds([module, second, treasury], [500, 300, 200]);
        await fails(module.emergencyWithdraw(asset, 1), "InsufficientAccumulatedFees");
        await reads(module.accumulatedFees(asset), 0);
      });

      it("[bound] pays ten recipients, rounding down, and takes no eleventh", async () => {
        for (let i = 0; i < 8; i++) await enact(module.queueAddFeeRecipient(addressFor(i), 19, ""));
        await fails(module.queueAddFeeRecipient(third, 1, ""), "RecipientLimitReached");
        await module.distributeFees(asset, { gasLimit: 16_777_216 });
        await holds([addressFor(7), treasury], [1, 200 - 8]);
      });

      it("waits for the minimum, and for the pause to end", async () => {
        await emits(module.setMinDistribution(asset, 1001), "MinDistributionSet", asset, 1001);
        await reads(module.minDistribution(asset), 1001);
        await fails(module.distributeFees(asset), "InsufficientAccumulatedFees");
        await module.setMinDistribution(asset, 1000);
        await treasury.emergencyPause(DAY);
        await fails(module.distributeFees(asset), "ContractPaused");
        await treasury.endEmergencyPause();
        await emits(module.distributeFees(asset), "FeeDistributed", asset, first, 500);
      });
    });
  }

  describe("timelock", () => {
    beforeEach(() => setUp(ASSETS[0]));

    it("announces and records each kind of operation, as it is queued and executed", async () => {
      // In the order of `FeeOpType`: the call, then its index, recipient, percentage, description and freeze.
      const operations = [
        [() => module.queueAddFeeRecipient(third, 100, "c"), 0, third, 100, "c", false],
        [() => module.queueUpdateFeeRecipient(2, third, 200), 2, third, 200, "", false],
        [() => module.queueRemoveFeeRecipient(1), 1, second, 0, "", false],
        [() => module.queueFreeze(true), 0, ZeroAddress, 0, "", true],
        [() => module.queueFreeze(false), 0, ZeroAddress, 0, "", false],
        [() => module.setTimelockDelay(DAY / 2), 0, ZeroAddress, DAY / 2, "", false],
      ];
      for (const [type, [queue, ...fields]] of operations.entries()) {
        const tx = await queue();
        const [op, eta] = [await idFrom(tx), (await secondOf(tx)) + DAY];
        await emits(tx, "FeeOpQueued", op, type, eta, admin);
        await reads(module.getFeeOp(op), [type, ...fields, eta, false, admin.address]);
        await emits(execute(op), "FeeOpExecuted", op, type);
        await reads(module.getFeeOp(op), [type, ...fields, eta, true, admin.address]);
      }
    });

    it("freezes the list, and thaws it only after the delay", async () => {
      const add = await idFrom(module.queueAddFeeRecipient(third, 1, "c"));
      await emits(enact(module.queueFreeze(true)), "FeeRecipientsFrozenStateChanged", true);
      await reads(module.feeRecipientsFrozen(), true);
      await refuses("queueFreeze", ["BadFeeArgs", true]);
      await fails(module.executeQueuedFeeOp(add), "FeeRecipientsFrozen");
      await fails(module.toggleFeeRecipient(0), "FeeRecipientsFrozen");
      const thaw = await idFrom(module.queueFreeze(false));
      const eta = (await time.latest()) + DAY;
      await atSecond(eta - 1);
      await fails(module.executeQueuedFeeOp(thaw), "NotReady", eta, eta - 1);
      await emits(module.executeQueuedFeeOp(thaw), "FeeRecipientsFrozenStateChanged", false);
      await reads(module.feeRecipientsFrozen(), false);
      await emits(module.executeQueuedFeeOp(add), "FeeRecipientAdded", 2, third, 1, "c");
      await fails(module.executeQueuedFeeOp(add), "AlreadyExecuted");
    });

    it("makes a queued update follow its recipient when the list shifts", async () => {
      await enact(module.queueAddFeeRecipient(third, 1000, "c"));
      const update = await idFrom(module.queueUpdateFeeRecipient(1, second, 4000));
      const orphan = await idFrom(module.queueUpdateFeeRecipient(0, first, 1));
      await emits(enact(module.queueRemoveFeeRecipient(0)), "FeeRecipientRemoved", 0, first, 5000);
      await emits(execute(update), "FeeRecipientUpdated", 0, second, second, 3000, 4000);
      await fails(execute(orphan), "BadFeeArgs");
      await reads(module.getAllFeeRecipients(), [
        [second, 4000, "b", true],
        [third, 1000, "c", true],
      ]);
      await reads(module.totalFeeBps(), 5000);
    });

    it("checks the total again on execution", async () => {
      const add = await idFrom(module.queueAddFeeRecipient(third, 2000, ""));
      await enact(module.queueUpdateFeeRecipient(0, first, 5001));
      await fails(execute(add), "FeeCapExceeded", 10_001);
    });

    it("drops an operation that is cancelled, or over 14 days late", async () => {
      const late = await idFrom(module.queueFreeze(true));
      const timely = await idFrom(module.queueFreeze(true));
      await atSecond((await time.latest()) + 15 * DAY);
      await fails(module.executeQueuedFeeOp(late), "OpExpired", late);
      await emits(module.cancelQueuedFeeOp(timely), "FeeOpCancelled", timely);
      await fails(module.getFeeOp(timely), "OpDoesNotExist");
    });

    it("lengthens the delay at once, but shortens it only through the timelock", async () => {
      const shorten = await idFrom(module.setTimelockDelay(DAY / 2));
      await reads(module.timelockDelay(), DAY);
      await emits(execute(shorten), "TimelockDelayUpdated", DAY, DAY / 2);
      await emits(module.setTimelockDelay(30 * DAY), "TimelockDelayUpdated", DAY / 2, 30 * DAY);
    });

    it("refuses bad input, and strangers", async () => {
      await refuses(
        "queueAddFeeRecipient",
        ["InvalidRecipient", module, 1, ""],
        ["InvalidRecipient", ZeroAddress, 1, ""],
        ["InvalidPercentage", third, 0, ""],
        ["InvalidPercentage", third, 10_001, ""],
        ["RecipientAlreadyExists", first, 1, ""],
        ["FeeCapExceeded", third, 2001, ""],
        ["BadFeeArgs", third, 1, "x".repeat(129)],
      );
      await refuses("queueRemoveFeeRecipient", ["IndexOutOfBounds", 2]);
      await refuses("queueUpdateFeeRecipient", ["InvalidRecipient", 0, ZeroAddress, 1]);
      await refuses("setTimelockDelay", ["BadDelay", DAY / 2 - 1], ["BadDelay", 30 * DAY + 1]);
      await guards({
        FEE_MANAGER_ROLE: {
          queueAddFeeRecipient: [third, 1, ""],
          queueUpdateFeeRecipient: [0, third, 1],
          queueRemoveFeeRecipient: [0],
          executeQueuedFeeOp: [ZeroHash],
          toggleFeeRecipient: [0],
          setMinDistribution: [asset, 1],
        },
        FEE_ADMIN_ROLE: {
          queueFreeze: [true],
          setTimelockDelay: [DAY],
          cancelQueuedFeeOp: [ZeroHash],
          emergencyWithdraw: [asset, 1],
        },
        FEE_DISTRIBUTOR_ROLE: { distributeFees: [asset] },
      });
    });
  });
});
