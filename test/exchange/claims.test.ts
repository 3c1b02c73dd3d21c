import { expect } from "chai";
import { fund } from "../../scripts/local/deployment";
import { MAX_PRICE } from "../../sdk";
import { stub, times } from "../support/chain";
import { price, setUpExchange, START } from "../support/exchange";

describe("SBET claims, with Alice at +1000 and Bob at -1000", () => {
  let sbet,
    treasury,
    token,
    token18,
    alice,
    bob,
    carol,
    stranger,
    matchId,
    otherMatch,
    bet,
    grade,
    settle,
    positionOf,
    asAlice;
  beforeEach(async () => {
    ({
      sbet,
      treasury,
      token,
      token18,
      alice,
      bob,
      carol,
      stranger,
      matchId,
      otherMatch,
      bet,
      grade,
      settle,
      positionOf,
    } = await setUpExchange());
    asAlice = sbet.connect(alice);
    await bet();
  });

  const betInToken18 = async () => {
    for (const account of [alice, bob]) await fund(token18, account, START, sbet.target);
    await bet({ token: token18.target, amount: 200 });
  };

  for (const [finalPrice, toAlice, toBob] of [
    [1, 1000, 0],
    [0, 0, 1000],
    [0.25, 250, 750],
    [0.3335, 333, 666], // 333.5 and 666.5 both round down.
  ]) {
    it(`pays ${toAlice} and ${toBob} at a final price of ${finalPrice}, and clears both positions`, async () => {
      await settle(price(finalPrice));

      for (const [account, amount] of [
        [alice, toAlice],
        [bob, toBob],
      ]) {
        const tx = await sbet.connect(account).claim(matchId, token);
        await expect(tx).to.changeTokenBalance(token, account, amount);
        await expect(tx).to.emit(sbet, "LogClaim").withArgs(account, matchId, token, amount, 0);
        expect(await positionOf(account)).to.equal(0);
      }
    });
  }

  it("pays nothing twice, and nothing without a position", async () => {
    await settle(MAX_PRICE);
    await asAlice.claim(matchId, token);

    for (const account of [alice, carol]) {
      await expect(sbet.connect(account).claim(matchId, token)).to.be.revertedWithCustomError(
        sbet,
        "NoPositionToClaim",
      );
    }
  });

  it("values a position at any price", async () => {
    expect(await sbet.getPositionValue(matchId, alice, token, price(0.7))).to.equal(700);
    expect(await sbet.getPositionValue(matchId, bob, token, price(0.7))).to.equal(300);
    expect(await sbet.getPositionValue(matchId, carol, token, price(0.7))).to.equal(0);
  });

  const batches = {
    batchClaimPositions: (count = 1) =>
      asAlice.batchClaimPositions(
        times(count, () => matchId),
        times(count, () => token),
      ),
    claimMulti: (count = 1) =>
      asAlice.claimMulti(
        matchId,
        times(count, () => token.target),
      ),
    claimFor: (count = 1) =>
      sbet.claimFor(
        matchId,
        token,
        times(count, () => alice),
      ),
  };

  for (const [name, claim] of Object.entries({ claim: () => asAlice.claim(matchId, token), ...batches })) {
    it(`${name} waits until the result is final`, async () => {
      await grade(MAX_PRICE);

      await expect(claim()).to.be.revertedWithCustomError(sbet, "MatchNotFinalized");
    });

    it(`${name} pays in a delisted token, with a broken treasury`, async () => {
      await settle(MAX_PRICE);
      await treasury.removeAllowedToken(token);
      await stub("reverts", treasury.target);

      await expect(claim()).to.changeTokenBalance(token, alice, 1000);
    });
  }

  for (const [name, claim] of Object.entries(batches)) {
    it(`${name} takes 1 to 100 entries, and pays a repeated one once`, async () => {
      await settle(MAX_PRICE);

      await expect(claim(0)).to.be.revertedWithCustomError(sbet, "EmptyArray");
      await expect(claim(101)).to.be.revertedWithCustomError(sbet, "InvalidBatchSize");
      await expect(claim(100)).to.changeTokenBalance(token, alice, 1000);
    });
  }

  it("batchClaimPositions pays across matches and tokens, passing over empty positions", async () => {
    const rain = otherMatch("Rain");
    await bet({ matchId: rain.matchId });
    await betInToken18();
    await settle(MAX_PRICE);
    await settle(price(0.25), rain);

    const tx = await asAlice.batchClaimPositions(
      [rain.matchId, matchId, matchId, rain.matchId],
      [token, token, token18, token18],
    );
    await expect(tx).to.changeTokenBalance(token, alice, 250 + 1000);
    await expect(tx).to.changeTokenBalance(token18, alice, 500);
  });

  it("batchClaimPositions refuses lists of different lengths", async () => {
    await expect(asAlice.batchClaimPositions([matchId], [token, token])).to.be.revertedWithCustomError(
      sbet,
      "LengthMismatch",
    );
  });

  it("claimMulti pays each token of a match, passing over empty positions", async () => {
    await betInToken18();
    await settle(MAX_PRICE);

    const tx = await asAlice.claimMulti(matchId, [0, token.target, token18.target, 1]);
    await expect(tx).to.changeTokenBalance(token, alice, 1000);
    await expect(tx).to.changeTokenBalance(token18, alice, 500);
  });

  it("claimMulti refuses a target that is not an address", async () => {
    await settle(MAX_PRICE);

    await expect(asAlice.claimMulti(matchId, [2n ** 160n + BigInt(token.target)])).to.be.revertedWithCustomError(
      sbet,
      "InvalidToken",
    );
  });

  it("refuses a batch of one's own in which every position is empty", async () => {
    await settle(MAX_PRICE);
    await asAlice.claim(matchId, token);

    await expect(batches.batchClaimPositions(2)).to.be.revertedWithCustomError(sbet, "NoPositionToClaim");
    await expect(batches.claimMulti(2)).to.be.revertedWithCustomError(sbet, "NoPositionToClaim");
  });

  it("claimFor pays owners and not the caller, clears losers, and passes over the rest", async () => {
    await settle(MAX_PRICE);
    const tx = await sbet.connect(stranger).claimFor(matchId, token, [carol, bob, alice]);

    await expect(tx).to.changeTokenBalances(token, [alice, bob, carol, stranger], [1000, 0, 0, 0]);
    await expect(tx).to.emit(sbet, "LogClaim").withArgs(alice, matchId, token, 1000, 0);
    await expect(tx).to.emit(sbet, "LogClaimFor").withArgs(alice, matchId, token, 1000);
    expect([await positionOf(alice), await positionOf(bob)]).to.deep.equal([0, 0]);
    await expect(sbet.claimFor(matchId, token, [carol, bob, alice])).not.to.emit(sbet, "LogClaim");
  });
});
