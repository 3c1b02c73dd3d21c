import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { addressFor, stub, times } from "../support/chain";
import { deployed } from "../support/deployed";
import { ETH, gasBurner, ONE_TRANSACTION, refusalsOf, setUpTreasury } from "../support/treasury";

describe("DonationManager", () => {
  let token, owner, alice, bob, stranger, addToken, donations, refuses;
  beforeEach(async () => {
    ({ token, owner, alice, bob, stranger, addToken } = await setUpTreasury());
    donations = await deployed("DonationManager");
    await token.approve(donations, MaxUint256);
    refuses = refusalsOf(donations);
  });

  const TEXTS = ["Wells", "water", "Digs wells", "wells.png"];
  const enlist = async (...wallets) => {
    for (const wallet of wallets) {
      const id = await donations.organizationCount();
      await donations.registerOrganization(...TEXTS, wallet);
      await donations.verifyOrganization(id, true);
    }
  };

  it("keeps registering and pledged giving to the manager, and verifying to the owner", async () => {
    const outsider = donations.connect(alice);

    await refuses(outsider.registerOrganization(...TEXTS, alice), "AccessControlUnauthorizedAccount");
    await refuses(outsider.donateFromWinnings(owner, 0, token, 1, 1), "AccessControlUnauthorizedAccount");
    await refuses(outsider.verifyOrganization(0, true), "OwnableUnauthorizedAccount");
  });

  it("registers an organization unverified", async () => {
    await expect(donations.registerOrganization(...TEXTS, alice))
      .to.emit(donations, "OrganizationAdded")
      .withArgs(0, "Wells", "water", alice);

    expect(await donations.getOrganization(0)).to.deep.equal([
      "Wells",
      "water",
      "wells.png",
      "Digs wells",
      0,
      alice.address,
      false,
    ]);
    await refuses(donations.getOrganization(1), "InvalidOrganizationId");
    await refuses(donations.donate(0, token, 1), "OrganizationNotVerified");
    await refuses(donations.donateETH(0, { value: 1 }), "OrganizationNotVerified");
  });

  it("needs texts of 1 to 1,024 bytes, and a wallet other than zero or itself", async () => {
    const errors = ["InvalidOrganizationName", "InvalidOrganizationCause", "InvalidDescription", "InvalidImageUrl"];
    for (const [index, error] of errors.entries()) {
      const add = (length) =>
        donations.registerOrganization(...TEXTS.map((text, at) => (at === index ? "x".repeat(length) : text)), alice);
      for (const length of [0, 1025]) await refuses(add(length), error);
      await expect(add(1024)).to.emit(donations, "OrganizationAdded");
    }
    for (const wallet of [ZeroAddress, donations])
      await refuses(donations.registerOrganization(...TEXTS, wallet), "InvalidWalletAddress");
  });

  it("drops an organization from its cause when it loses its verification", async () => {
    await enlist(...times(3, addressFor));
    await refuses(donations.verifyOrganization(1, true), "OrganizationAlreadyVerified");

    await expect(donations.verifyOrganization(1, false)).to.emit(donations, "OrganizationVerified").withArgs(1, false);
    expect(await donations.getVerifiedByCause("water")).to.deep.equal([0, 2]);
    await refuses(donations.verifyOrganization(1, false), "OrganizationNotVerified");
  });

  it("passes on a token or ETH in full", async () => {
    await enlist(alice);
    const inToken = await donations.donate(0, token, 70);
    await expect(inToken).to.changeTokenBalances(token, [owner, alice], [-70, 70]);
    await expect(inToken).to.emit(donations, "DonationMade").withArgs(0, owner, 70, token);

    const inEth = await donations.donateETH(0, { value: 5 });
    await expect(inEth).to.changeEtherBalance(alice, 5);
    await expect(inEth).to.emit(donations, "EthDonation").withArgs(0, owner, 5);
    expect((await donations.getOrganization(0)).fundsRaised).to.equal(70);
    expect(await donations.raisedIn(0, ETH)).to.equal(5);
  });

  it("counts each token apart, and shows none that the operator has not allowed or chosen", async () => {
    await enlist(alice, bob);
    const worthless = await hre.ethers.deployContract("OddToken", [18]);
    await fund(worthless, owner, 2n ** 200n, donations.target);
    const shown = async (orgId) => (await donations.getOrganization(orgId)).fundsRaised;
    await donations.donate(0, worthless, 2n ** 199n);
    await donations.donateByCause("water", worthless, 2n ** 199n);
    await donations.donate(0, token, 70);
    await donations.donateByCause("water", token, 11);
    expect([await shown(0), await shown(1)]).to.deep.equal([75, 6]);

    await refuses(donations.connect(alice).setCountedToken(1, worthless), "AccessControlUnauthorizedAccount");
    await donations.setCountedToken(1, worthless);
    expect(await shown(1)).to.equal(2n ** 198n);
  });

  it("counts a cause's gifts for an organization only while it is verified", async () => {
    await enlist(alice);
    const give = (amount) => donations.donateByCause("water", token, amount);
    await give(1);
    await enlist(bob);
    await give(20);
    await donations.verifyOrganization(1, false);
    await give(300);
    await donations.verifyOrganization(1, true);
    await give(4_000);

    expect([await donations.raisedIn(0, token), await donations.raisedIn(1, token)]).to.deep.equal([2_311, 2_010]);
  });

  it("takes its allowlist from a treasury that the owner names", async () => {
    await refuses(donations.connect(alice).setTreasury(await donations.treasury()), "OwnableUnauthorizedAccount");
    await refuses(donations.setTreasury(token), "InvalidTreasury");
  });

  it("refuses a donation that is empty, short, in no token, or that nobody can take", async () => {
    await enlist(await stub("reverts"));
    const odd = await addToken();
    await odd.approve(donations, 100);
    await odd.setTransferFeeBps(100);

    await refuses(donations.donate(0, token, 0), "InvalidDonationAmount");
    await refuses(donations.donateETH(0), "InvalidDonationAmount");
    await refuses(donations.donateByCause("water", token, 0), "InvalidDonationAmount");
    await refuses(donations.donate(0, odd, 100), "InexactTransfer", odd, 100, 99);
    await refuses(donations.donateByCause("water", ETH, 2, { value: 1 }), "IncorrectETHValue");
    await refuses(donations.donate(0, ETH, 1), "InvalidTokenAddress");
    await refuses(donations.donateByCause("water", alice, 1), "InvalidTokenAddress");
    await refuses(donations.donateByCause("trees", token, 1), "NoVerifiedOrganizationsForCause");
    await refuses(donations.donateETH(0, { value: 1 }), "EthTransferFailed");
  });

  it("splits a donation by cause evenly, with the remainder to the last", async () => {
    const wallets = times(3, addressFor);
    await enlist(...wallets);

    const tx = await donations.donateByCause("water", token, 101);
    await expect(tx).to.changeTokenBalances(token, wallets, [33, 33, 35]);
    await expect(tx).to.emit(donations, "DonationMade").withArgs(2, owner, 35, token);
    await expect(tx).to.emit(donations, "DonationMadeByCause").withArgs("water", owner, 101, token);
    await expect(donations.donateByCause("water", token, 2)).to.changeTokenBalances(token, wallets, [0, 0, 2]);
  });

  it("lets no wallet that reverts or burns gas block the others", async () => {
    const wallets = [await stub("reverts"), await gasBurner(), alice];
    await enlist(...wallets);

    await expect(donations.donateByCause("water", ETH, 30, { value: 30, gasLimit: 800_000 })).to.changeEtherBalances(
      wallets,
      [0, 0, 10],
    );
    await stub("returns nothing", wallets[0]);
    await expect(donations.payUnpaid(ETH, [wallets[1], wallets[0], wallets[0]])).to.changeEtherBalances(
      wallets,
      [10, 0, 0],
    );
    expect([await donations.unpaid(ETH, wallets[1]), await donations.totalUnpaid(ETH)]).to.deep.equal([10, 10]);
  });

  it("pays 50 organizations at once, and holds the parts of 51 [bound]", async () => {
    await enlist(...times(50, addressFor));
    await expect(donations.donateByCause("water", token, 50, ONE_TRANSACTION)).to.changeTokenBalances(
      token,
      [addressFor(49), donations],
      [1, 0],
    );

    await enlist(alice);
    await expect(donations.donateByCause("water", token, 51)).to.changeTokenBalance(token, donations, 51);
    await expect(donations.connect(alice).withdrawUnpaid(token, bob)).to.changeTokenBalance(token, bob, 1);
    await refuses(donations.payUnpaid(token, times(51, addressFor)), "BatchTooLarge");
  });

  it("gives from winnings only what the donor pledged to that organization", async () => {
    await enlist(alice, bob);
    await fund(token, stranger, 100n, donations.target);
    const give = (id, amount, winnings = 100) => donations.donateFromWinnings(stranger, id, token, amount, winnings);
    await refuses(donations.pledge(2, token, 1), "InvalidOrganizationId");
    await expect(donations.connect(stranger).pledge(0, token, 50))
      .to.emit(donations, "PledgeSet")
      .withArgs(stranger, 0, token, 50);
    await refuses(give(1, 1), "PledgeExceeded", 1, 0);
    await refuses(give(0, 30, 29), "InvalidDonationAmount");

    const tx = await give(0, 30, 30);
    await expect(tx).to.changeTokenBalances(token, [stranger, alice], [-30, 30]);
    await expect(tx).to.emit(donations, "DonationFromWinnings").withArgs(0, stranger, 30, token, 30);
    await refuses(give(0, 21), "PledgeExceeded", 21, 20);
    await give(0, 20);
    expect(await donations.pledged(stranger, 0, token)).to.equal(0);
  });

  it("fits a donation to 500 organizations in one transaction, in a token and in ETH, and pays them all [bound]", async () => {
    const wallets = times(500, addressFor);
    await enlist(...wallets);
    await refuses(donations.registerOrganization(...TEXTS, alice), "TooManyOrganizations");

    for (const [asset, value, balanceOf] of [
      [token, 0, (holder) => token.balanceOf(holder)],
      [ETH, 3500, (holder) => hre.ethers.provider.getBalance(holder)],
    ]) {
      await donations.donateByCause("water", asset, 500 * 7, { ...ONE_TRANSACTION, value });
      for (let start = 0; start < 500; start += 50) {
        await donations.connect(stranger).payUnpaid(asset, wallets.slice(start, start + 50), ONE_TRANSACTION);
      }

      for (const wallet of wallets) expect(await balanceOf(wallet)).to.equal(7);
      expect([await balanceOf(donations), await donations.totalUnpaid(asset)]).to.deep.equal([0, 0]);
    }
  });
});
