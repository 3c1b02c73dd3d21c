import { expect } from "chai";
import { DAY } from "../../scripts/time";
import { MarketStatus } from "../../sdk/markets/market";
import { atSecond, secondOf } from "../support/chain";
import { BOND, COST, setUpMarkets, usd } from "../support/markets";

describe("Void markets", () => {
  let market, amm, token, creator, alice, bob, carol, expiresAt, open;
  let buy, sell, redeem, leave, answer, dispute, status, refuses, pays;
  beforeEach(async () => {
    ({
      market,
      amm,
      token,
      creator,
      alice,
      bob,
      carol,
      expiresAt,
      open,
      buy,
      sell,
      redeem,
      leave,
      answer,
      dispute,
      status,
      refuses,
      pays,
    } = await setUpMarkets());
    await open({ graderFee: 100 });
  });

  for (const [steps, stage] of ["active", "answered", "disputed"].entries()) {
    it(`lets ${steps ? "the council" : "the owner"} void a market that is ${stage}, and returns the grader fee and any bond`, async () => {
      if (steps > 0) await answer(0);
      if (steps > 1) await dispute();
      await refuses(market.connect(creator).voidMarket(0), "MarketNotExpired");
      const tx = await (steps ? market.voidByCouncil(0, []) : market.voidMarket(0));
      await expect(tx).to.emit(market, "MarketVoided").withArgs(0);
      await expect(tx).to.changeEtherBalance(alice, steps > 1 ? BOND : 0);
      await pays(tx, creator, 100);
      expect([await status(), await market.isMarketActive(0)]).to.deep.equal([MarketStatus.Voided, false]);
      await refuses(market.voidMarket(0), "MarketAlreadyResolved");
      await refuses(buy(alice, 0, 1), "PoolNotActive");
      await refuses(answer(0), "MarketNotActive");
    });
  }

  it("lets anyone void from the second after expiry, and refunds, even during a pause", async () => {
    await buy(alice, 0, 100);
    await atSecond(expiresAt);
    await refuses(market.connect(bob).voidMarket(0), "MarketNotExpired");
    await atSecond(expiresAt + 1);
    await market.connect(bob).voidMarket(0);
    await market.pause();
    await pays(redeem(alice), alice, COST);
    await refuses(redeem(alice), "NoWinningShares");
  });

  it("gives graders back the time that a pause took", async () => {
    await atSecond(expiresAt - 10);
    await market.pause();
    await atSecond(expiresAt + 100);
    await refuses(market.connect(bob).voidMarket(0), "MarketNotExpired");
    await atSecond(expiresAt + 200);
    await market.unpause();

    expect((await market.getResolutionTerms(0)).deadline).to.equal(expiresAt + 210);
    await atSecond(expiresAt + 210);
    await expect(answer(0)).to.emit(market, "MarketResolved");
  });

  it("lets an answer stand, and nobody void it, once a pause has held it up for 30 days", async () => {
    await answer(0);
    const end = (await secondOf(market.pause())) + 31 * DAY;

    await atSecond(end - 10);
    await refuses(market.finalizeResolution(0), "DisputeWindowNotPassed");
    await atSecond(end);
    await refuses(market.connect(bob).voidMarket(0), "MarketNotExpired");
    await expect(market.connect(bob).finalizeResolution(0)).to.emit(market, "MarketFinalized");
  });

  it("finalizes during a pause, and never lets a stranger void, an answer whose window ran out before it", async () => {
    await answer(0);
    await atSecond((await market.getResolutionTerms(0)).deadline + 1n);
    await atSecond((await secondOf(market.pause())) + 366 * DAY);

    await refuses(market.connect(bob).voidMarket(0), "MarketNotExpired");
    await market.connect(bob).finalizeResolution(0);
    expect(await amm.getOutcomePrices(0)).to.deep.equal([1_000_000_000, 0]);
  });

  it("does not let an answered market expire", async () => {
    await answer(0);
    await atSecond(expiresAt + 1);
    await refuses(market.connect(bob).voidMarket(0), "MarketNotExpired");
  });

  for (const order of ["012", "021", "102", "120", "201", "210"]) {
    it(`refunds the same in the order ${order}, with a profit taken out of the seed`, async () => {
      // With C(q) = 100 ln(e^(q0 / 100) + e^(q1 / 100)): C(200, 0) - C(100, 0) = 81.36663235.
      await buy(alice, 0, 100);
      await buy(bob, 0, 100);
      await pays(sell(alice, 0, 100), alice, 81_366_632);
      await buy(carol, 1, 100); // C(100, 100) - C(100, 0) = 100 - 62.0114506958
      await market.voidMarket(0);
      const claims = [
        () => pays(redeem(bob), bob, 81_366_633),
        () => pays(redeem(carol), carol, 37_988_550),
        () => pays(leave(), creator, usd(70) - (81_366_632n - COST)),
      ];
      for (const index of order) await claims[index]();
      await refuses(redeem(alice), "NoWinningShares");
      expect(await token.balanceOf(amm)).to.equal(0);
    });
  }
});
