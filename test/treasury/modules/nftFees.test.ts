import { time } from "@nomicfoundation/hardhat-network-helpers";
import { id, MaxUint256, ZeroAddress } from "ethers";
import { addressFor, secondOf, times } from "../../support/chain";
import { ASSETS, DAY, ETH, PAYEES, reads, setUpModule } from "../../support/modules";
import { ONE_TRANSACTION } from "../../support/treasury";

for (const kind of ASSETS) {
  describe(`TreasuryNFTFees, with ${kind}`, () => {
    const [first, second, nft] = PAYEES;
    let module, treasury, token, asset, admin, alice, give, emits, fails, holds, refuses, guards, refusePayments;
    beforeEach(async () => {
      ({ module, treasury, token, asset, admin, alice, give, emits, fails, holds, refuses, guards, refusePayments } =
        await setUpModule("TreasuryNFTFees", kind));
    });
    const fixed = (amount) => [true, amount, asset, 0, false, 0, 0];
    const costs = (bet, fee) => reads(module.previewFee(nft, bet), [fee, asset]);

    it("prefers a collection's fee to its category's, and that to the default", async () => {
      await emits(module.setDefaultFee(1, asset, 0, false), "DefaultFeeSet", 1, asset, 0, false);
      await emits(module.setCategoryFee("art", fixed(2)), "CategoryFeeSet", "art", fixed(2));
      await costs(100, 1);
      await emits(module.setCollectionCategory(nft, "art"), "CollectionCategorized", nft, "art");
      await module.batchSetNFTFeeConfig([nft], [fixed(3)]);
      await costs(100, 3);
      await reads(module.getFeeConfig(nft), fixed(3));
      await emits(module.clearNFTFeeConfig(nft), "NFTFeeConfigSet", nft, true, 2, asset, 0, false);
      await costs(100, 2);
    });

    it("rounds a percentage up within its limits, until a scheduled fee takes over", async () => {
      await module.setNFTFeeConfig(nft, true, 0, asset, 1000, true, 5, 50);
      await emits(module.setFeeSchedule(nft, [1000, 2000], [70, 80]), "FeeScheduleSet", nft, [1000, 2000], [70, 80]);
      for (const [bet, fee] of [
        [1, 5],
        [101, 11],
        [999, 50],
        [1000, 70],
        [1999, 70],
        [2000, 80],
      ])
        await costs(bet, fee);
      await refuses(
        "setFeeSchedule",
        ["InvalidSchedule", nft, [1, 1], [1, 1]],
        ["LengthMismatch", nft, [1], []],
        ["CollectionNotConfigured", first, [], []],
      );
      await module.setNFTFeeConfig(nft, false, 9, asset, 0, false, 0, 0);
      await costs(2000, 0);
    });

    it("keeps a schedule until its collection's token changes, or its fee is cleared", async () => {
      const schedule = [[1000], [70]];
      const otherAsset = asset === ETH ? token.target : ETH;
      await module.setNFTFeeConfig(nft, ...fixed(1));
      await module.setFeeSchedule(nft, ...schedule);
      await module.setNFTFeeConfig(nft, ...fixed(2));
      await reads(module.getFeeSchedule(nft), schedule);

      await module.setNFTFeeConfig(nft, true, 3, otherAsset, 0, false, 0, 0);
      await reads(module.getFeeSchedule(nft), [[], []]);
      await reads(module.previewFee(nft, 1000), [3, otherAsset]);

      await module.setFeeSchedule(nft, ...schedule);
      await module.clearNFTFeeConfig(nft);
      await reads(module.getFeeSchedule(nft), [[], []]);
    });

    it("[bound] configures 50 collections at once, and 50 steps of a schedule, and no more", async () => {
      const batch = (length) => [
        times(length, addressFor),
        times(length, (i) => [true, i + 1, asset, 1, false, 1, 99]),
      ];
      const steps = (length) => [addressFor(0), times(length, (i) => i + 1), times(length, (i) => 100 + i)];
      await module.batchSetNFTFeeConfig(...batch(50), ONE_TRANSACTION);
      await module.setFeeSchedule(...steps(50), ONE_TRANSACTION);
      await reads(module.previewFee(addressFor(49), 1), [50, asset]);
      await reads(module.previewFee(addressFor(0), 50), [149, asset]);
      await refuses("batchSetNFTFeeConfig", ["BatchSizeTooLarge", ...batch(51)], ["LengthMismatch", [nft], []]);
      await refuses("setFeeSchedule", ["BatchSizeTooLarge", ...steps(51)]);
    });

    it("[bound] distributes to ten recipients, and takes no eleventh", async () => {
      const ten = [times(10, addressFor), times(10, () => 1000)];
      await emits(module.setFeeRecipients(...ten), "FeeRecipientsSet", ...ten);
      await reads(module.getFeeRecipients(), ten);
      await module.distributeFees(asset, ONE_TRANSACTION);
      await holds(
        ten[0],
        times(10, () => 100),
      );
      await refuses("setFeeRecipients", [
        "InvalidRecipientsBps",
        times(11, addressFor),
        [...times(10, () => 900), 1000],
      ]);
    });

    it("shows the latest recipients, and refuses a share above the whole", async () => {
      await module.setFeeRecipients([first, second], [4000, 6000]);
      await module.setFeeRecipients([second], [10_000]);
      await reads(module.getFeeRecipients(), [[second], [10_000]]);
      await refuses("setFeeRecipients", ["InvalidRecipientsBps", [first, second], [1, MaxUint256]]);
    });

    it("takes a category's name of up to 128 bytes", async () => {
      await emits(module.setCategoryFee("x".repeat(128), fixed(1)), "CategoryFeeSet", "x".repeat(128), fixed(1));
      await refuses("setCategoryFee", ["InvalidCategory", "x".repeat(129), fixed(1)]);
    });

    it("refuses the zero address as a collection, a user or a recipient", async () => {
      await refuses("batchSetNFTFeeConfig", ["InvalidNFTAddress", [ZeroAddress], [fixed(1)]]);
      await refuses("setCollectionCategory", ["InvalidNFTAddress", ZeroAddress, ""]);
      await refuses("setFeeExemption", ["ZeroAddress", ZeroAddress, true]);
      await refuses("setTemporaryExemption", ["ZeroAddress", ZeroAddress, DAY]);
      await refuses("setFeeRecipient", ["InvalidRecipient", ZeroAddress]);
      await refuses("setFeeRecipients", ["InvalidRecipient", [ZeroAddress], [10_000]]);
    });

    it("collects exactly the fee, and nothing from an exempt user", async () => {
      await module.grantRole(id("FEE_COLLECTOR_ROLE"), admin);
      await module.setNFTFeeConfig(nft, ...fixed(7));
      await give(7, admin);
      await fails(module.collectNFTFee(admin, nft, 100, { value: 8 }), "IncorrectETHValue");
      const tx = module.collectNFTFee(admin, nft, 100, { value: asset === ETH ? 7 : 0 });
      await emits(tx, "NFTFeeCollected", admin, nft, 7, asset, 100);
      await emits(module.setFeeExemption(admin, true), "FeeExemptionSet", admin, true);
      await module.collectNFTFee(admin, nft, 100);
      await reads(module.accumulatedFeesByToken(asset), 1007);
    });

    it("ends a temporary exemption on the second", async () => {
      const tx = await module.setTemporaryExemption(alice, DAY);
      await emits(tx, "TemporaryExemptionSet", alice, (await secondOf(tx)) + DAY);
      await time.increase(DAY - 1);
      await reads(module.isExempt(alice), true);
      await time.increase(1);
      await reads(module.isExempt(alice), false);
    });

    it("withdraws to the treasury until a recipient is named, and never during the pause", async () => {
      await treasury.setLocked(true);
      await emits(module.withdrawFees(asset, 100), "FeesWithdrawn", asset, 100, treasury);
      await reads(module.feeRecipient(), treasury.target);
      await emits(module.setFeeRecipient(first), "FeeRecipientSet", treasury, first);
      await reads(module.feeRecipient(), first);
      await module.withdrawFees(asset, 200);
      await holds([treasury, first], [100, 200]);
      await treasury.emergencyPause(DAY);
      await fails(module.withdrawFees(asset, 1), "ContractPaused");
      await fails(module.distributeFees(asset), "ContractPaused");
    });

    it("distributes past a recipient that reverts, and gives the last one the rounding", async () => {
      await module.setFeeRecipients([first, second], [3333, 6667]);
      await refusePayments(first);
      await emits(module.distributeFees(asset), "PaymentHeld", asset, first, 333);
      await holds([module, second], [333, 667]);
      await fails(module.distributeFees(asset), "NoFees");
      await fails(module.emergencyWithdraw(asset, 1), "InsufficientBalance");
    });

    it("refuses bad input, and strangers", async () => {
      await refuses(
        "setNFTFeeConfig",
        ["InvalidNFTAddress", ZeroAddress, ...fixed(1)],
        ["InvalidFeeToken", nft, true, 0, nft, 0, false, 0, 0],
        ["FeeExceedsMaximum", nft, true, 0, asset, 1001, true, 0, 0],
        ["InvalidFeeConfiguration", nft, true, 0, asset, 1, true, 2, 1],
      );
      await refuses("setCategoryFee", ["InvalidCategory", "", fixed(1)]);
      await refuses("setCollectionCategory", ["InvalidCategory", nft, "unknown"]);
      await refuses(
        "setFeeRecipients",
        ["LengthMismatch", [first], []],
        ["InvalidRecipient", [module], [10_000]],
        ["InvalidRecipientsBps", [first], [9999]],
        ["InvalidRecipientsBps", [first, second], [10_000, 0]],
      );
      await refuses("withdrawFees", ["InvalidAmount", asset, 0], ["InsufficientBalance", asset, 1001]);
      await refuses("distributeFees", ["InvalidRecipientsBps", asset]);
      await fails(module.connect(alice).accumulateFees(asset, 1), "NotAccruer");
      await guards({
        FEE_COLLECTOR_ROLE: { collectNFTFee: [admin, nft, 1] },
        NFT_FEE_ADMIN_ROLE: { setFeeRecipient: [first], setFeeRecipients: [[], []], emergencyWithdraw: [asset, 1] },
        NFT_FEE_MANAGER_ROLE: {
          setNFTFeeConfig: [nft, ...fixed(1)],
          batchSetNFTFeeConfig: [[], []],
          clearNFTFeeConfig: [nft],
          setDefaultFee: [1, asset, 0, false],
          setCategoryFee: ["art", fixed(1)],
          setCollectionCategory: [nft, ""],
          setFeeSchedule: [nft, [], []],
          setFeeExemption: [alice, true],
          setTemporaryExemption: [alice, 1],
          withdrawFees: [asset, 1],
          distributeFees: [asset],
        },
      });
    });
  });
}
