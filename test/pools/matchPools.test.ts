import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { id, MaxUint256 } from "ethers";
import { MAX_PRICE, resolverMatchId } from "../../sdk";
import { atSecond, times } from "../support/chain";
import { deployed } from "../support/deployed";
import { setUpExchange } from "../support/exchange";
import { DAY, reads } from "../support/modules";
import { eventsOf } from "../support/nfts";
import { refusalsOf } from "../support/treasury";

describe("A pool that follows matches", () => {
  const LABELS = ["Home", "Draw", "Away"];
  const KEYS = LABELS.map(id);
  let pool, sbet, resolver, token, alice, bob, carol, dave, fails, closesAt;
  // Dave is the resolver. Alice has 1,000 on the first outcome, and Bob 1,000 on the second.
  beforeEach(async () => {
    ({ sbet, token, alice, bob, carol, dave } = await setUpExchange());
    [pool, resolver, closesAt] = [await deployed("SBETPool"), sbet.connect(dave), (await time.latest()) + DAY];
    fails = refusalsOf(pool);
    for (const key of KEYS) await resolver.openRefundable(key, closesAt);
    for (const bettor of [alice, bob, carol]) await token.connect(bettor).approve(pool, MaxUint256);
    await create();
    await bet(alice, 0);
    await bet(bob, 1);
  });
  const create = (keys = KEYS, title = "Alderwick v Kestrel", labels = LABELS) =>
    pool.connect(carol).createMatchPool(token, dave, keys, title, labels);
  const bet = (bettor, outcome, amount = 1_000) => pool.connect(bettor).joinPoolBet(0, outcome, amount);
  const claim = (bettor) => pool.connect(bettor).claimPoolWinnings(0);
  const pays = (bettor, amount) => expect(claim(bettor)).to.changeTokenBalance(token, bettor, amount);
  const settle = async (prices, share = 0) => {
    for (const [index, price] of prices.entries()) await resolver.finalizeWithRefund(KEYS[index], price, share);
  };

  it("shows who decides it, its matches and its words, and counts as their stake", async () => {
    const matchIds = KEYS.map((key) => resolverMatchId(dave.address, key));
    await reads(pool.getPoolMatches(0), [dave.address, matchIds, "Alderwick v Kestrel", LABELS]);
    await reads(pool.getPoolTimes(0), [closesAt, closesAt + 730 * DAY]);
    await eventsOf(pool)(create(), "PoolMatchesSet", 1, dave, matchIds);
    expect((await sbet.getMatchState(matchIds[0])).staked).to.equal(true);
  });

  it("closes with its matches, so 999,000 on the known winner cannot cut Alice's 2,000", async () => {
    await atSecond(closesAt);
    await fails(bet(carol, 0, 999_000), "PoolClosed");
    await settle([MAX_PRICE, 0]);
    await fails(claim(alice), "PoolNotFinalized");
    await fails(pool.getPoolWinningOutcome(0), "PoolNotFinalized");
    await reads(pool.getPoolUserShare(0, alice), 0);
    await resolver.finalizeAsResolver(KEYS[2], 0);

    await reads(pool.getPoolInfo(0), [true, token.target, 2_000, 0, 3]);
    await reads(pool.getPoolUserShare(0, alice), 2_000);
    await fails(claim(bob), "NoWinningStake");
    const claimed = claim(alice);
    await expect(claimed).to.changeTokenBalance(token, alice, 2_000);
    await eventsOf(pool)(claimed, "PoolFinalized", 0, 0);
  });

  it("stops when one match is suspended or settled early, and goes on when it reopens", async () => {
    await resolver.rescheduleAsResolver(KEYS[2], 0);
    await fails(bet(carol, 0), "PoolClosed");
    await resolver.rescheduleAsResolver(KEYS[2], closesAt);
    await bet(carol, 0);
    await resolver.finalizeAsResolver(KEYS[2], 0);
    await fails(bet(carol, 0), "PoolClosed");
  });

  it("gives the owner no say", async () => {
    for (const call of [() => pool.closePool(0), () => pool.finalizePool(0, 2), () => pool.voidPool(0)])
      await fails(call(), "PoolFollowsMatches");
  });

  for (const [why, prices, share] of [
    ["its matches are refunded", [MAX_PRICE, 0, 0], MAX_PRICE],
    ["each pays a third", times(3, () => MAX_PRICE / 3n)],
    ["two win", [MAX_PRICE, MAX_PRICE, 0]],
    ["nobody backed the winner", [0, 0, MAX_PRICE]],
  ])
    it(`refunds every stake if ${why}`, async () => {
      await settle(prices, share);
      await reads(pool.isPoolVoided(0), true);
      await pays(alice, 1_000);
      await pays(bob, 1_000);
    });

  it("can be voided by anyone 730 days after it was due to close, unless its matches have a result", async () => {
    await resolver.rescheduleAsResolver(KEYS[0], closesAt + 900 * DAY);
    await atSecond(closesAt + 730 * DAY - 1);
    await fails(pool.connect(bob).voidPool(0), "PoolNotOverdue");
    await time.increase(1);
    await pool.connect(bob).voidPool.staticCall(0);

    await settle([MAX_PRICE, 0, 0]);
    await fails(pool.connect(bob).voidPool(0), "PoolIsFinalized");
    await pays(alice, 2_000);
  });

  it("refuses matches that are repeated, unopened, closed or too many, and words out of bounds", async () => {
    await fails(create([KEYS[0], KEYS[1], KEYS[0]]), "InvalidPoolMatch", 2);
    await fails(create([KEYS[0], id("other"), KEYS[2]]), "InvalidPoolMatch", 1);
    await fails(create(times(21, (index) => id(`${index}`))), "TooManyOutcomes");
    await fails(create([KEYS[0]], "One", ["A"]), "NeedAtLeastTwoOutcomes");
    await create(KEYS, "t".repeat(256), ["l".repeat(128), "b", "c"]);
    for (const [title, labels] of [
      [""],
      ["t".repeat(257)],
      ["t", ["a", "b"]],
      ["t", ["a", "", "c"]],
      ["t", ["l".repeat(129), "b", "c"]],
    ])
      await fails(create(KEYS, title, labels), "InvalidPoolText");

    for (const key of KEYS) await resolver.rescheduleAsResolver(key, closesAt + 800 * DAY);
    await fails(create(), "InvalidClosingTime");
    await resolver.finalizeAsResolver(KEYS[0], 0);
    await fails(create(), "InvalidPoolMatch", 0);
  });
});
