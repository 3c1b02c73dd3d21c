import { time } from "@nomicfoundation/hardhat-network-helpers";
import { id, ZeroAddress, ZeroHash } from "ethers";
import hre from "hardhat";
import { addressFor, atSecond, secondOf, times } from "../../support/chain";
import { ASSETS, DAY, idFrom, PAYEES, reads, setUpModule } from "../../support/modules";

describe("TreasuryMultiSig", () => {
  const [payee, other] = PAYEES;
  let module, treasury, asset, admin, alice, bob, carol, emits, fails, holds, refuses, guards, refusePayments;
  const setUp = async (kind) => {
    ({ module, treasury, asset, admin, alice, bob, carol, emits, fails, holds, refuses, guards, refusePayments } =
      await setUpModule("TreasuryMultiSig", kind));
  };
  const propose = (amount = 100) => idFrom(module.proposeTransfer(asset, amount, payee, "pay"));
  async function approve(proposal) {
    for (const signer of [admin, alice]) await module.connect(signer).vote(proposal);
    return proposal;
  }
  const pass = async (tx) => module.executeProposal(await approve(await idFrom(tx)));

  for (const kind of ASSETS) {
    describe(`with ${kind}`, () => {
      beforeEach(() => setUp(kind));

      it("pays once, when two of three have voted", async () => {
        const proposal = await propose();
        await emits(module.batchVote([proposal]), "ProposalVoted", proposal, admin, 1);
        await fails(module.vote(proposal), "AlreadyVoted");
        await fails(module.executeProposal(proposal), "NotEnoughVotes", 1, 2);
        await module.connect(bob).vote(proposal);
        await reads(module.canExecute(proposal), true);
        const tx = await module.executeProposal(proposal);
        await emits(tx, "Transfer", asset, payee, 100);
        await emits(tx, "ProposalExecuted", proposal, admin);
        await holds([module, payee], [900, 100]);
        await reads(module.getExecutedProposals(), [proposal]);
        await fails(module.executeProposal(proposal), "ProposalAlreadyExecuted");
      });

      it("announces a proposal, and records its terms, votes and execution", async () => {
        const tx = await module.proposeTransfer(asset, 100, payee, "pay");
        const proposal = await idFrom(tx);
        await emits(tx, "ProposalCreated", proposal, 0, admin, "pay");
        const terms = [0, admin.address, asset, 100, payee, await secondOf(tx)];
        await reads(module.getProposalDetails(proposal), [...terms, 0, false, false, "pay", "0x"]);
        await approve(proposal);
        await reads(module.voteCount(proposal), 2);
        await reads(module.hasVoted(proposal, alice), true);
        await reads(module.hasVoted(proposal, bob), false);
        const executedAt = await secondOf(module.executeProposal(proposal));
        await reads(module.getProposalDetails(proposal), [...terms, executedAt, true, false, "pay", "0x"]);
      });

      it("pays the rest of a batch past a recipient that reverts, and keeps its money", async () => {
        await refusePayments(payee);
        const tx = pass(module.proposeBatchTransfer([asset, asset], [100, 200], [payee, other], ""));
        await emits(tx, "PaymentHeld", asset, payee, 100);
        await fails(module.executeProposal(await approve(await propose(701))), "InsufficientBalance");
        await treasury.emergencyPause(DAY);
        await fails(module.emergencyWithdraw(asset, 701), "InsufficientBalance");
        await module.emergencyWithdraw(asset, 700);
        await holds([module, other, treasury], [100, 200, 700]);
      });

      it("allows an emergency withdrawal only during the treasury's pause", async () => {
        await treasury.setLocked(true);
        await fails(module.emergencyWithdraw(asset, 1), "TreasuryNotPaused");
        await treasury.emergencyPause(DAY);
        const end = (await time.latest()) + DAY;
        await atSecond(end - 1);
        await module.emergencyWithdraw(asset, 1);
        await atSecond(end);
        await fails(module.emergencyWithdraw(asset, 1), "TreasuryNotPaused");
        await holds([treasury], [1]);
      });
    });
  }

  describe("governance", () => {
    beforeEach(() => setUp(ASSETS[0]));

    it("announces the type of each other proposal", async () => {
      for (const [type, method, ...args] of [
        [1, "proposeBatchTransfer", [asset], [1], [payee]],
        [2, "proposeAddSigner", carol],
        [3, "proposeRemoveSigner", bob],
        [4, "proposeChangeThreshold", 3],
      ]) {
        const tx = await module.connect(alice)[method](...args, "why");
        await emits(tx, "ProposalCreated", await idFrom(tx), type, alice, "why");
      }
    });

    it("pays out a delisted token for as long as it holds some", async () => {
      await treasury.removeAllowedToken(asset);
      await pass(module.proposeTransfer(asset, 400, payee, ""));
      await pass(module.proposeBatchTransfer([asset], [600], [other], ""));
      await holds([module, payee, other], [0, 400, 600]);
      await fails(propose(1), "TokenNotAllowed");
    });

    it("lists cancelled proposals in the order of their cancellation", async () => {
      const [first, second, third] = [await propose(), await propose(), await propose()];
      for (const proposal of [third, first]) await module.cancelProposal(proposal);
      await reads(module.getCancelledProposals(), [third, first]);
      await reads(module.getPendingProposals(), [second]);
    });

    it("drops a removed signer's vote, even after it is added again", async () => {
      const proposal = await propose();
      for (const signer of [admin, bob]) await module.connect(signer).vote(proposal);
      await emits(pass(module.proposeRemoveSigner(bob, "")), "SignerRemoved", bob);
      await fails(module.executeProposal(proposal), "NotEnoughVotes", 1, 2);
      await emits(pass(module.proposeAddSigner(bob, "")), "SignerAdded", bob);
      await fails(module.executeProposal(proposal), "NotEnoughVotes", 1, 2);
      await reads(module.getVoters(proposal), [admin.address]);
      await emits(module.connect(bob).vote(proposal), "ProposalVoted", proposal, bob, 2);
    });

    it("frees the slots of expired proposals", async () => {
      for (let i = 0; i < 50; i++) await propose();
      await fails(propose(), "TooManyPendingProposals");
      await module.connect(alice).proposeChangeThreshold(1, "a signer's first always fits");
      await fails(module.connect(alice).proposeChangeThreshold(1, ""), "TooManyPendingProposals");
      await time.increase(7 * DAY + 1);
      await reads(module.getPendingProposals(), []);
      const fresh = [await propose(), await propose()];
      await reads(module.getPendingProposals(), fresh);
    });

    it("keeps a proposal open for exactly seven days", async () => {
      const proposal = await propose();
      await atSecond((await time.latest()) + 7 * DAY);
      await module.vote(proposal);
      await fails(module.connect(alice).vote(proposal), "ProposalExpired");
    });

    it("lets only the proposer or the admin cancel", async () => {
      for (const canceller of [alice, admin]) {
        const proposal = await idFrom(module.connect(alice).proposeChangeThreshold(1, ""));
        await fails(module.connect(bob).cancelProposal(proposal), "NotProposer");
        await emits(module.connect(canceller).cancelProposal(proposal), "ProposalCancelled", proposal, canceller);
        await fails(module.vote(proposal), "ProposalAlreadyCancelled");
      }
    });

    it("stops transfers during the pause, but not a change of threshold", async () => {
      await treasury.emergencyPause(DAY);
      await fails(module.executeProposal(await approve(await propose())), "ContractPaused");
      await emits(pass(module.proposeChangeThreshold(3, "")), "ThresholdChanged", 2, 3);
      await reads(module.threshold(), 3);
      await fails(module.proposeRemoveSigner(bob, ""), "NotEnoughSigners");
    });

    it("keeps between two and ten signers", async () => {
      const deploy = (count) =>
        hre.ethers.deployContract("TreasuryMultiSig", [admin, treasury, times(count, addressFor), 1]);
      await fails(deploy(1), "TooFewSigners");
      await deploy(10);
      await fails(deploy(11), "TooManySigners");
      await pass(module.proposeRemoveSigner(bob, ""));
      await reads(module.getSigners(), [admin.address, alice.address]);
      await fails(module.proposeRemoveSigner(alice, ""), "TooFewSigners");
      await fails(module.renounceRole(id("SIGNER_ROLE"), admin), "SignersChangeByProposal");
    });

    it("lets its admin give up that role, and stay a signer", async () => {
      await module.grantRole(id("MULTISIG_ADMIN_ROLE"), carol);
      await module.renounceRole(id("MULTISIG_ADMIN_ROLE"), admin);
      await fails(module.emergencyWithdraw(asset, 1), "AccessControlUnauthorizedAccount");
      await reads(module.getSigners(), [admin.address, alice.address, bob.address]);
    });

    it("refuses malformed proposals", async () => {
      const batch = (length) => [...[asset, 1, payee].map((item) => times(length, () => item)), ""];
      await refuses(
        "proposeTransfer",
        ["InvalidRecipient", asset, 1, module, ""],
        ["InvalidRecipient", asset, 1, ZeroAddress, ""],
        ["InvalidAmount", asset, 0, payee, ""],
        ["InvalidToken", payee, 1, payee, ""],
        ["InvalidProposal", asset, 1, payee, "x".repeat(1025)],
      );
      await refuses(
        "proposeBatchTransfer",
        ["InvalidProposal", ...batch(0)],
        ["InvalidRecipient", [asset], [1], [ZeroAddress], ""],
        ["BatchSizeTooLarge", ...batch(51)],
        ["BatchLengthMismatch", [asset], [1], [], ""],
        ["BatchLengthMismatch", [asset], [], [payee], ""],
      );
      await refuses("proposeAddSigner", ["SignerAlreadyExists", bob, ""], ["InvalidRecipient", ZeroAddress, ""]);
      await refuses("proposeRemoveSigner", ["SignerDoesNotExist", carol, ""]);
      await refuses("proposeChangeThreshold", ["InvalidThreshold", 0, ""], ["InvalidThreshold", 4, ""]);
      await refuses("batchVote", ["ProposalNotFound", [ZeroHash]], ["BatchSizeTooLarge", times(51, () => ZeroHash)]);
      await refuses("getProposalDetails", ["ProposalNotFound", ZeroHash]);
    });

    it("refuses strangers", async () => {
      await guards({ MULTISIG_ADMIN_ROLE: { emergencyWithdraw: [asset, 1] } });
      const calls = {
        proposeTransfer: [asset, 1, payee, ""],
        proposeBatchTransfer: [[], [], [], ""],
        proposeAddSigner: [carol, ""],
        proposeRemoveSigner: [bob, ""],
        proposeChangeThreshold: [1, ""],
        vote: [ZeroHash],
        batchVote: [[]],
        executeProposal: [ZeroHash],
      };
      for (const [method, args] of Object.entries(calls))
        await fails(module.connect(carol)[method](...args), "NotSigner");
    });

    it("[bound] proposes and pays a batch of 50", async () => {
      const gas = { gasLimit: 16_777_216 };
      const tx = module.proposeBatchTransfer(
        times(50, () => asset),
        times(50, () => 20),
        times(50, addressFor),
        "x".repeat(1024),
        gas,
      );
      await module.executeProposal(await approve(await idFrom(tx)), gas);
      await holds([module, addressFor(49)], [0, 20]);
    });
  });
});
