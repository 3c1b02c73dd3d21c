import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { DAY } from "../../scripts/time";
import { MarketStatus } from "../../sdk/markets/market";
import { atSecond, secondOf, stub } from "../support/chain";
import { deployed } from "../support/deployed";
import { BOND, setUpMarkets } from "../support/markets";

describe("PredictionMarket disputes", () => {
  let market, token, owner, creator, alice, bob, carol, graders, create;
  let open, signResult, signVerdict, answer, dispute, finalize, status, refuses, pays;
  beforeEach(async () => {
    ({
      market,
      token,
      owner,
      creator,
      alice,
      bob,
      carol,
      graders,
      create,
      open,
      signResult,
      signVerdict,
      answer,
      dispute,
      finalize,
      status,
      refuses,
      pays,
    } = await setUpMarkets());
  });
  const answered = async () => {
    await open({ graderFee: 100 });
    return secondOf(answer(0));
  };
  const disputed = async () => {
    await answered();
    return secondOf(dispute());
  };

  it("takes one dispute of an answer, for the bond fixed at creation, and returns the excess", async () => {
    await create();
    await market.setDisputeBond(1);
    await refuses(dispute(), "MarketNotResolutionPending");
    await answer(0);
    await refuses(market.resolveDispute(0, 0, []), "MarketNotDisputed");
    await refuses(dispute(BOND - 1n), "InsufficientDisputeBond");
    await refuses(dispute(BOND, "x".repeat(1025)), "InvalidTextLength");
    const tx = await dispute(BOND + 7n, "x".repeat(1024));
    await expect(tx).to.emit(market, "MarketDisputed").withArgs(0, alice, "x".repeat(1024));
    await expect(tx).to.changeEtherBalance(alice, -BOND);
    const { disputer, deadline } = await market.getResolutionTerms(0);
    expect([await status(), disputer, deadline]).to.deep.equal([
      MarketStatus.Disputed,
      alice.address,
      (await secondOf(tx)) + 30 * DAY,
    ]);
    await refuses(dispute(), "MarketNotResolutionPending");
    await refuses(finalize(), "MarketNotResolutionPending");
  });

  it("takes a dispute in the window's last second", async () => {
    await atSecond((await answered()) + DAY);
    await expect(dispute()).to.emit(market, "MarketDisputed");
  });

  it("refuses a dispute one second later", async () => {
    await atSecond((await answered()) + DAY + 1);
    await refuses(dispute(), "DisputeWindowPassed");
  });

  it("returns the bond, and the grader fee to the creator, when the outcome changes", async () => {
    await disputed();
    const tx = await market.resolveDispute(0, 1, []);
    await expect(tx)
      .to.emit(market, "DisputeResolved")
      .withArgs(0, 1)
      .and.to.emit(market, "MarketFinalized")
      .withArgs(0, 1);
    await expect(tx).to.changeEtherBalance(alice, BOND);
    await pays(tx, creator, 100);
    expect([await market.accruedFees(), (await market.getMarket(0)).winningOutcome]).to.deep.equal([0, 1]);
    await refuses(market.resolveDispute(0, 0, []), "MarketNotDisputed");
  });

  it("forfeits the bond and pays the graders when the answer is upheld", async () => {
    await disputed();
    await expect(market.resolveDispute(0, 0, [])).to.changeTokenBalances(token, graders, [50, 50, 0]);
    const treasury = await deployed("SBETTreasury");
    await expect(market.withdrawFees()).to.changeEtherBalances([treasury, market], [BOND, -BOND]);
  });

  it("does not count a bond in dispute as a fee", async () => {
    await disputed();
    await expect(market.withdrawFees()).to.changeEtherBalance(market, 0);
  });

  it("holds the bond for a disputer that refuses ETH", async () => {
    await disputed();
    await stub("reverts", alice.address);
    await expect(market.resolveDispute(0, 1, []))
      .to.emit(market, "PaymentHeld")
      .withArgs(ZeroAddress, alice, BOND);
    await setCode(alice.address, "0x");
    await expect(market.connect(alice).withdrawUnpaid(ZeroAddress, bob)).to.changeEtherBalance(bob, BOND);
  });

  it("lets anyone relay a single member's verdict, and a later council decide nothing", async () => {
    await disputed();
    await market.setDisputeCouncil(bob);
    const relay = market.connect(bob).resolveDispute;
    await refuses(relay(0, 1, []), "InsufficientSignatures");
    await refuses(relay(0, 1, await signVerdict(1, [bob])), "InvalidDisputeCouncilSig");
    await refuses(relay(0, 2, await signVerdict(2, [owner])), "InvalidOutcomeIndex");
    await expect(relay(0, 1, await signVerdict(1, [owner]))).to.emit(market, "DisputeResolved");
  });

  it("needs two distinct members of a council of three, over this verdict", async () => {
    await market.setDisputeCouncilMembers([owner, bob, carol], 2);
    await disputed();
    for (const [signers, error] of [
      [[], "InsufficientSignatures"],
      [[bob], "InsufficientSignatures"],
      [[bob, bob], "DuplicateGraderSignature"],
      [[bob, alice], "InvalidDisputeCouncilSig"],
      [[owner, bob, carol, bob], "TooManySignatures"],
    ])
      await refuses(market.resolveDispute(0, 1, await signVerdict(1, signers)), error);
    for (const signatures of await Promise.all([
      signVerdict(0, [bob, carol]),
      signVerdict(1, [bob, carol], 1),
      signResult(1, [bob, carol]),
    ]))
      await refuses(market.resolveDispute(0, 1, signatures), "InvalidDisputeCouncilSig");
    await expect(market.resolveDispute(0, 1, await signVerdict(1, [carol, bob]))).to.emit(market, "DisputeResolved");
  });

  for (const paused of [0, 30 * DAY]) {
    it(`lets anyone void after 30 days of silence and ${paused / DAY} of pause, and returns the bond`, async () => {
      const deadline = (await disputed()) + 30 * DAY + paused;
      if (paused) {
        const resumesAt = (await secondOf(market.pause())) + paused;
        await atSecond(resumesAt - 1);
        await refuses(market.connect(bob).voidMarket(0), "MarketNotExpired");
        await atSecond(resumesAt);
        await market.unpause();
      }
      await atSecond(deadline);
      await refuses(market.connect(bob).voidMarket(0), "MarketNotExpired");
      await atSecond(deadline + 1);
      await expect(market.connect(bob).voidMarket(0)).to.changeEtherBalance(alice, BOND);
    });
  }
});
