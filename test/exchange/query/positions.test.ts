import { expect } from "chai";
import { id } from "ethers";
import { fund } from "../../../scripts/local/deployment";
import { price } from "../../support/exchange";
import { reads } from "../../support/modules";
import { short } from "../../support/orders";
import { setUpQuery } from "../../support/query";

describe("SBETQuery, on Alice's positions of +1,000, -500 and +1,000", () => {
  let query, sbet, pools, token, token18, alice, bob, carol, bet, grade, settle, openPool, graded, sold, lost, ids;
  beforeEach(async () => {
    const context = await setUpQuery({ graderFee: 100 });
    ({ query, sbet, pools, token, token18, alice, bob, carol, bet, grade, settle, openPool } = context);
    [graded, sold, lost] = [context.matchId, await context.openMatch("sold"), await context.openMatch("lost")];
    ids = [graded, context.otherMatch("untouched").matchId, sold, lost];
    await bet();
    await bet({ matchId: sold, ...short(0.4, 300) });
    await bet({ matchId: lost });
  });

  it("gives each signed position, by account and token", async () => {
    await reads(query.getUserPosition(sold, token, alice), -500);
    await reads(query.getUserPositions(ids, token, alice), [1000, 0, -500, 1000]);
    await reads(query.getUserPositions(ids, token, bob), [-1000, 0, 500, -1000]);
    await reads(query.getUserPositions(ids, token18, alice), [0, 0, 0, 0]);
  });

  it("counts a match as open, and as paying nothing, until it is final", async () => {
    await grade(price(1));
    await sbet.finalizeAsResolver(id("lost"), 0);
    await reads(query.getOpenMatches(ids, token, alice), [graded, sold]);
    await reads(query.getTotalExposure(ids, token, alice), 1000 + 500);
    await reads(query.getPotentialPayoff(graded, token, alice), [0, false]);
    await reads(query.getPotentialPayoff(lost, token, alice), [0, true]);
  });

  it("gives what a claim pays, with the payoff rounded down and the grader fee up", async () => {
    await settle(price(0.2105));
    // The payoffs are 210.5 and 789.5, and the fees 2.1 and 7.89.
    for (const [account, payoff] of [
      [alice, 210 - 3],
      [bob, 789 - 8],
    ]) {
      await reads(query.getPotentialPayoff(graded, token, account), [payoff, true]);
      await expect(sbet.connect(account).claim(graded, token)).to.changeTokenBalance(token, account, payoff);
      await reads(query.getPotentialPayoff(graded, token, account), [0, true]);
    }
  });

  it("lists only the matches that would pay", async () => {
    await reads(query.getClaimableMatches(ids, token, alice), [[], []]);
    await settle(price(1));
    await sbet.finalizeAsResolver(id("sold"), price(0.2));
    await sbet.finalizeAsResolver(id("lost"), 0);
    await reads(query.getClaimableMatches(ids, token, alice), [
      [graded, sold],
      [1000 - 10, 500 * 0.8],
    ]);
  });

  it("sums up matches and pools in one token", async () => {
    await settle(price(1));
    await fund(token18, alice, 77n, pools.target);
    const stakes = [
      [alice, 0, 100],
      [bob, 1, 200],
    ];
    const poolIds = [
      await openPool(2, [
        [alice, 0, 30],
        [alice, 1, 20],
      ]),
      await openPool(2, [[alice, 0, 77]], token18),
      99,
    ];
    for (const settlePool of [
      (pool) => pools.finalizePool(pool, 0),
      (pool) => pools.finalizePool(pool, 1),
      pools.voidPool,
    ]) {
      poolIds.push(await openPool(2, stakes));
      await settlePool(poolIds.at(-1));
    }

    // She can claim the graded match, all of the pool that she won, and her stake in the void one.
    await reads(query.getPortfolioSummary(alice, token, ids, poolIds), [
      [sold, lost],
      [-500, 1000],
      1500,
      30 + 20,
      990 + 300 + 100,
    ]);
    await reads(query.getPortfolioSummary(alice, token18, ids, poolIds), [[], [], 0, 77, 0]);
    await reads(query.getPortfolioSummary(carol, token, ids, poolIds), [[], [], 0, 0, 0]);
  });

  it("counts a repeated id twice", async () => {
    const pool = await openPool(2, [[alice, 0, 30]]);
    await reads(query.getPortfolioSummary(alice, token, [sold, sold], [pool, pool]), [
      [sold, sold],
      [-500, -500],
      1000,
      60,
      0,
    ]);
  });
});
