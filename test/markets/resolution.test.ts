import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { DAY } from "../../scripts/time";
import { MarketStatus } from "../../sdk/markets/market";
import { atSecond, secondOf } from "../support/chain";
import { setUpMarkets } from "../support/markets";

describe("PredictionMarket resolution", () => {
  let market, amm, token, alice, graders, closesAt, expiresAt, create, open;
  let signResult, signVerdict, answer, dispute, finalize, status, refuses, pays;
  beforeEach(async () => {
    ({
      market,
      amm,
      token,
      alice,
      graders,
      closesAt,
      expiresAt,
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
    await open({ graderFee: 101 });
  });

  it("takes one answer, from the resolution time on", async () => {
    const signatures = await signResult(1);
    await atSecond(closesAt - 1);
    await refuses(market.resolveMarket(0, 1, signatures), "ResolutionTooEarly");
    await atSecond(closesAt);
    await expect(market.resolveMarket(0, 1, signatures))
      .to.emit(market, "MarketResolved")
      .withArgs(0, 1);
    const view = await market.getMarket(0);
    expect([view.status, view.resolvedAt, view.winningOutcome]).to.deep.equal([
      MarketStatus.ResolutionPending,
      closesAt,
      1,
    ]);
    await refuses(answer(0), "MarketNotActive");
  });

  it("takes an answer up to the second of expiry", async () => {
    await create();
    await atSecond(expiresAt);
    await market.resolveMarket(0, 0, await signResult(0));
    await atSecond(expiresAt + 1);
    await refuses(market.resolveMarket(1, 0, await signResult(0, graders, 1)), "MarketExpired");
  });

  it("needs a quorum of distinct graders and a real outcome", async () => {
    const [first] = graders;
    await refuses(answer(0, [first]), "InsufficientSignatures");
    await refuses(answer(0, [first, first]), "DuplicateGraderSignature");
    await refuses(answer(0, [...graders, first]), "TooManySignatures");
    await refuses(answer(0, [first, alice]), "UnknownSigner").withArgs(1);
    await refuses(answer(2), "InvalidOutcomeIndex");
  });

  it("refuses signatures for another outcome, market, chain, contract or purpose", async () => {
    await time.increaseTo(closesAt);
    for (const signatures of await Promise.all([
      signResult(1),
      signResult(0, graders, 1),
      signResult(0, graders, 0, { chainId: 1 }),
      signResult(0, graders, 0, { verifyingContract: amm.target }),
      signVerdict(0, graders),
    ]))
      await refuses(market.resolveMarket(0, 0, signatures), "UnknownSigner");
  });

  it("finalizes once, from the second after the window that it was created with", async () => {
    await market.setDisputeWindow(1);
    await refuses(market.finalizeResolution(0), "MarketNotResolutionPending");
    const deadline = (await secondOf(answer(1))) + DAY;
    await atSecond(deadline);
    await refuses(market.finalizeResolution(0), "DisputeWindowNotPassed");
    await atSecond(deadline + 1);
    await expect(market.finalizeResolution(0)).to.emit(market, "MarketFinalized").withArgs(0, 1);
    expect([await status(), (await market.getResolutionTerms(0)).deadline]).to.deep.equal([MarketStatus.Resolved, 0]);
    await refuses(market.finalizeResolution(0), "MarketNotResolutionPending");
    await refuses(market.voidMarket(0), "MarketAlreadyResolved");
  });

  it("lengthens the window by every pause within it", async () => {
    await market.pause();
    await market.unpause();
    let deadline = (await secondOf(answer(1))) + DAY;
    for (const length of [5 * DAY, 100]) {
      await atSecond((await secondOf(market.pause())) + length);
      await market.unpause();
      deadline += length;
    }
    expect((await market.getResolutionTerms(0)).deadline).to.equal(deadline);
    await atSecond(deadline);
    await expect(dispute()).to.emit(market, "MarketDisputed");
  });

  it("splits the whole grader fee among those who signed, once final", async () => {
    await pays(answer(0, [graders[2], graders[0]]), market, 0);
    await expect(finalize()).to.changeTokenBalances(token, [...graders, market], [51, 0, 50, -101]);
  });
});
