import { expect } from "chai";
import { getCreateAddress, ZeroAddress } from "ethers";
import hre from "hardhat";
import { addressFor, stub } from "../support/chain";
import { setUpRouting } from "../support/routing";
import { eth } from "../support/swaps";
import { refusalsOf } from "../support/treasury";

describe("Affiliates", () => {
  const partner = addressFor("partner");
  let f, registry, treasury, stranger, refuses;
  beforeEach(async () => {
    f = await setUpRouting();
    ({ registry, treasury, stranger } = f);
    refuses = refusalsOf(registry);
  });

  const at = (address) => hre.ethers.getContractAt("Affiliate", address, stranger);
  const earn = (affiliate, value) => stranger.sendTransaction({ to: affiliate, value });
  const nextClone = async () =>
    getCreateAddress({ from: registry.target, nonce: await hre.ethers.provider.getTransactionCount(registry) });
  /** By default at 1.5%, which is three quarters of the whole fee. */
  const register = async (beneficiary, percentage = eth("0.015")) =>
    at((await f.rebalances.registerAffiliate(beneficiary, percentage)).affiliate);

  it("lets anyone register a small clone, at up to 10%", async () => {
    const affiliate = await at(await nextClone());
    expect(await registry.isValidAffiliate(affiliate)).to.equal(false);

    await expect(registry.connect(stranger).registerAffiliate(partner, eth("0.1")))
      .to.emit(registry, "AffiliateRegistered")
      .withArgs(affiliate);
    expect(await registry.isValidAffiliate(affiliate)).to.equal(true);
    expect(await affiliate.affiliateBeneficiary()).to.equal(partner);
    expect([await affiliate.affiliatePercentage(), await affiliate.totalFeePercentage()]).to.deep.equal([
      eth("0.1"),
      eth("0.105"),
    ]);
    // A 45-byte proxy and two words.
    expect(hre.ethers.dataLength(await affiliate.getDeployedCode())).to.equal(45 + 64);
    await refuses(registry.registerAffiliate(partner, eth("0.1") + 1n), "PercentageTooHigh");
    await refuses(
      hre.ethers.deployContract("AffiliateRegistry", [partner, partner, eth("0.1") + 1n]),
      "PercentageTooHigh",
    );
  });

  it("refuses a beneficiary that could never spend its fees", async () => {
    for (const beneficiary of [ZeroAddress, registry, f.defaultAffiliate]) {
      await refuses(registry.registerAffiliate(beneficiary, 1), "InvalidBeneficiary");
      await refuses(registry.setProtocolBeneficiary(beneficiary), "InvalidBeneficiary");
    }
    await refuses(registry.registerAffiliate(await nextClone(), 1), "InvalidBeneficiary");
  });

  it("splits the fees in proportion for any caller, once, with the odd wei to the protocol", async () => {
    const affiliate = await register(partner);
    await earn(affiliate, 1001);

    const tx = await affiliate.payout();
    await expect(tx).to.changeEtherBalances([partner, treasury, affiliate], [750, 251, -1001]);
    await expect(tx).to.emit(affiliate, "FeesPaidOut").withArgs(750, 251);
    await expect(affiliate.payout()).to.emit(affiliate, "FeesPaidOut").withArgs(0, 0);
  });

  it("pays all the default affiliate's fees to the protocol's present beneficiary", async () => {
    await refuses(registry.connect(stranger).setProtocolBeneficiary(stranger), "OwnableUnauthorizedAccount", stranger);
    await earn(f.defaultAffiliate, 1000);
    await expect(registry.setProtocolBeneficiary(partner))
      .to.emit(registry, "ProtocolBeneficiarySet")
      .withArgs(partner);

    await expect(await f.rebalances.payout(f.defaultAffiliate))
      .to.emit(await at(f.defaultAffiliate), "FeesPaidOut")
      .withArgs(0, 1000);
    expect(await hre.ethers.provider.getBalance(partner)).to.equal(1000);
  });

  it("pays out where both percentages are zero", async () => {
    const free = await hre.ethers.deployContract("AffiliateRegistry", [stranger, partner, 0]);
    const affiliate = await at(await free.defaultAffiliate());
    await earn(affiliate, 9);

    await expect(affiliate.payout()).to.changeEtherBalance(partner, 9);
  });

  it("holds a refusing affiliate's share without splitting it again, and pays it later", async () => {
    const refuser = await stub("reverts");
    const affiliate = await register(refuser);
    for (const held of [750, 1500]) {
      await earn(affiliate, 1000);
      await expect(affiliate.payout()).to.changeEtherBalance(treasury, 250);
      expect(await affiliate.unpaid(ZeroAddress, refuser)).to.equal(held);
    }

    await stub("returns nothing", refuser);
    await expect(affiliate.pushUnpaid(ZeroAddress, refuser)).to.changeEtherBalances(
      [refuser, affiliate],
      [1500, -1500],
    );
  });

  it("keeps what the protocol refuses, unsplit, for its beneficiary at a later payout", async () => {
    const [affiliate, refuser] = [await register(partner), await stub("reverts")];
    await registry.setProtocolBeneficiary(refuser);
    for (const owed of [250, 500]) {
      await earn(affiliate, 1000);
      await expect(affiliate.payout()).to.changeEtherBalance(partner, 750);
      expect([await affiliate.protocolOwed(), await affiliate.unpaid(ZeroAddress, refuser)]).to.deep.equal([owed, 0]);
    }

    await registry.setProtocolBeneficiary(treasury);
    await expect(affiliate.payout()).to.changeEtherBalances([partner, treasury, affiliate], [0, 500, -500]);
    expect(await affiliate.protocolOwed()).to.equal(0);
  });

  it("refuses a beneficiary's re-entry", async () => {
    const receiver = await hre.ethers.deployContract("CallingReceiver");
    const affiliate = await register(receiver.target);
    await receiver.callOnReceipt(affiliate, affiliate.interface.encodeFunctionData("payout"));
    await earn(affiliate, 1000);

    await expect(affiliate.payout())
      .to.emit(receiver, "CalledBack")
      .withArgs(false, affiliate.interface.encodeErrorResult("ReentrancyGuardReentrantCall"));
  });
});
