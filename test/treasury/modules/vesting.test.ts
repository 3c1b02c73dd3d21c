import { time } from "@nomicfoundation/hardhat-network-helpers";
import { MaxUint256, ZeroAddress } from "ethers";
import { atSecond, secondOf, times } from "../../support/chain";
import { ASSETS, DAY, ETH, PAYEES, reads, setUpModule } from "../../support/modules";

describe("TreasuryVesting", () => {
  const [payee, other] = PAYEES;
  const TEN_YEARS = 3650 * DAY;

  it("vests the largest amount in full over ten years", async () => {
    const { module, asset, holds } = await setUpModule("TreasuryVesting", ASSETS[0], MaxUint256);
    const start = await secondOf(module.createVesting(payee, asset, MaxUint256, TEN_YEARS, 0, false));
    for (const years of [1, 5, 10]) {
      await atSecond(start + years * 365 * DAY);
      await module.release(0);
      await holds([payee], [(MaxUint256 * BigInt(years)) / 10n]);
    }
  });

  it("lists a beneficiary's unrevoked schedules, and adds up each asset apart", async () => {
    const { module, token, admin } = await setUpModule("TreasuryVesting");
    await admin.sendTransaction({ to: module, value: 5 });
    await module.createVesting(payee, token, 100, DAY, DAY, true);
    await module.createVesting(payee, token, 200, DAY, 0, false);
    await module.createVesting(payee, ETH, 5, DAY, 0, false);
    await module.revoke(0);
    await time.increase(DAY);

    await reads(module.getActiveVestingIds(payee), [1, 2]);
    await reads(module.getTotalVested(payee, token), 200);
    await reads(module.getTotalVested(payee, ETH), 5);
  });

  it("[bound] holds 100 schedules for a beneficiary, and releases 50 at once", async () => {
    const { module, asset, emits, fails, holds } = await setUpModule("TreasuryVesting");
    const create = () => module.createVesting(payee, asset, 1, DAY, 0, false);
    const tx = await create();
    await emits(tx, "VestingCreated", 0, payee, asset, 1, await secondOf(tx), DAY, 0, false);
    for (let i = 1; i < 100; i++) await create();
    await fails(create(), "TooManySchedules");
    await time.increase(DAY);
    await module.batchRelease(times(50, Number), { gasLimit: 16_777_216 });
    await holds([payee], [50]);
  });

  for (const kind of ASSETS) {
    describe(`600 of ${kind} over ten days, with a cliff of two`, () => {
      let module, treasury, asset, alice, emits, fails, holds, refuses, guards, refusePayments, start;
      beforeEach(async () => {
        ({ module, treasury, asset, alice, emits, fails, holds, refuses, guards, refusePayments } = await setUpModule(
          "TreasuryVesting",
          kind,
        ));
        start = await secondOf(module.createVesting(payee, asset, 600, 10 * DAY, 2 * DAY, true));
      });
      const onDay = (day) => atSecond(start + day * DAY);

      it("records the schedule, and what is still promised", async () => {
        await onDay(3);
        await module.release(0);
        await reads(module.getVestingSchedule(0), [payee, asset, 600, 180, start, 10 * DAY, 2 * DAY, true, false]);
        await reads(module.vestedAmount(0), 180);
        await reads(module.totalVestedByToken(asset), 600 - 180);
        await reads(module.nextVestingId(), 1);
        await refuses("getVestingSchedule", ["ScheduleDoesNotExist", 1]);
      });

      it("ends its own pause after 90 days", async () => {
        const end = (await secondOf(module.pauseVesting())) + 90 * DAY;
        await time.increaseTo(end - 1);
        await reads(module.vestingPaused(), true);
        await time.increaseTo(end);
        await reads(module.vestingPaused(), false);
      });

      it("pays nothing before the cliff, then 60 for each day", async () => {
        await atSecond(start + 2 * DAY - 1);
        await fails(module.release(0), "CliffNotReached", start + 2 * DAY, start + 2 * DAY - 1);
        await emits(module.release(0), "VestingReleased", 0, payee, asset, 120);
        await atSecond(start + 10 * DAY - 1);
        await emits(module.release(0), "VestingReleased", 0, payee, asset, 599 - 120);
        await emits(module.release(0), "VestingReleased", 0, payee, asset, 1);
        await fails(module.release(0), "NothingToRelease");
        await holds([payee], [600]);
        await reads(module.totalReleasedByToken(asset), 600);
        await fails(module.extendVesting(0, 20 * DAY), "InvalidDuration");
      });

      it("leaves the vested part claimable after revoking", async () => {
        await onDay(4);
        await emits(module.revoke(0), "VestingScheduleRevoked", 0, payee, 360);
        await fails(module.revoke(0), "VestingAlreadyRevoked");
        await onDay(20);
        await module.release(0);
        await holds([payee, treasury, module], [240, 360, 400]);
        await reads(module.getActiveVestingIds(payee), []);
        await reads(module.getVestingIds(payee), [0]);
      });

      it("leaves the vested part claimable after extending, and spreads the rest", async () => {
        await onDay(5);
        await emits(module.extendVesting(0, 25 * DAY), "VestingExtended", 0, 25 * DAY);
        await emits(module.release(0), "VestingReleased", 0, payee, asset, 300);
        await time.increaseTo(start + 15 * DAY);
        await reads(module.releasableAmount(0), 300 / 2);
        await reads(module.getTotalVested(payee, asset), 300 + 150);
      });

      it("spreads everything from the start when extended before the cliff", async () => {
        await onDay(1);
        await module.extendVesting(0, 20 * DAY);
        await time.increaseTo(start + 5 * DAY);
        await reads(module.vestedAmount(0), (600 * 5) / 20);
      });

      it("leaves what is promised in an emergency withdrawal", async () => {
        await treasury.setLocked(true);
        await treasury.emergencyPause(DAY);
        await fails(module.emergencyWithdraw(asset, 401), "InsufficientVestingBalance", asset, 401, 400);
        await module.emergencyWithdraw(asset, 400);
        await onDay(10);
        await module.release(0);
        await holds([treasury, payee], [400, 600]);
      });

      it("releases a batch past a beneficiary that reverts", async () => {
        await module.createVesting(other, asset, 400, DAY, 0, false);
        await refusePayments(payee);
        await onDay(10);
        await emits(module.batchRelease([0, 1, 1]), "PaymentHeld", asset, payee, 600);
        await holds([other, module], [400, 600]);
        await reads(module.freeBalance(asset), 0);
      });

      it("releases to a beneficiary that asks, once neither pause holds", async () => {
        await module.createVesting(alice, asset, 400, DAY, 0, false);
        await onDay(3);
        await emits(module.pauseVesting(), "VestingIsPaused");
        await fails(module.release(1), "VestingPaused");
        await emits(module.unpauseVesting(), "VestingUnpaused");
        await treasury.emergencyPause(DAY);
        await fails(module.release(1), "ContractPaused");
        await fails(module.createVesting(alice, asset, 1, DAY, 0, false), "ContractPaused");
        await treasury.endEmergencyPause();
        await fails(module.connect(alice).release(0), "NotBeneficiary");
        await emits(module.connect(alice).release(1), "VestingReleased", 1, alice, asset, 400);
      });

      it("refuses unfunded or malformed schedules, and strangers", async () => {
        await refuses(
          "createVesting",
          ["InsufficientVestingBalance", payee, asset, 401, DAY, 0, true],
          ["InvalidBeneficiary", ZeroAddress, asset, 1, DAY, 0, true],
          ["InvalidAmount", payee, asset, 0, DAY, 0, true],
          ["InvalidDuration", payee, asset, 1, DAY - 1, 0, true],
          ["DurationTooLong", payee, asset, 1, TEN_YEARS + 1, 0, true],
          ["CliffExceedsDuration", payee, asset, 1, DAY, DAY + 1, true],
        );
        await module.createVesting(payee, asset, 400, DAY, DAY, false);
        await refuses("revoke", ["VestingNotRevocable", 1], ["ScheduleDoesNotExist", 2]);
        await refuses(
          "extendVesting",
          ["VestingNotRevocable", 1, 2 * DAY],
          ["InvalidDuration", 0, 10 * DAY],
          ["DurationTooLong", 0, TEN_YEARS + 1],
        );
        await refuses("batchRelease", ["BatchSizeTooLarge", times(51, () => 0)]);
        await guards({
          VESTING_MANAGER_ROLE: { createVesting: [payee, asset, 1, DAY, 0, true] },
          VESTING_ADMIN_ROLE: {
            revoke: [0],
            extendVesting: [0, 1],
            emergencyWithdraw: [asset, 1],
            pauseVesting: [],
            unpauseVesting: [],
          },
        });
      });
    });
  }
});
