import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre from "hardhat";
import { DAY } from "../../scripts/time";
import { addressFor, atSecond, stub } from "../support/chain";
import { deployed } from "../support/deployed";
import { setUpExchange, START } from "../support/exchange";
import { deployChainlink } from "./chainlink";
import { answer, HOUR } from "./support";

const Verdict = { Pending: 0n, AtOrAbove: 1n, Below: 2n, Refund: 3n };

/** Alice stakes 400 that the feed is at or above 3,000 in a day, and Bob 600 that it is not. */
async function setUp() {
  const f = await setUpExchange();
  const [resolver, feed] = [await deployed("PriceResolver"), await deployChainlink(f.owner)];
  await feed.report(answer(2_000));
  const at = (await time.latest()) + DAY;
  const terms = { feed: feed.address, time: at, closesAt: at - HOUR, maxAge: 2 * HOUR, price: answer(3_000) };
  const matchId = await resolver.computeMatchId(terms);
  const opening = await resolver.connect(f.stranger).open(terms);
  await f.bet({ matchId });

  return {
    ...{ ...f, resolver, feed, at, terms, matchId, opening },
    refuses: (call, error) => expect(call).to.be.revertedWithCustomError(resolver, error),
    async gains() {
      await f.sbet.claimFor(matchId, f.token, [f.alice, f.bob]);
      return [(await f.token.balanceOf(f.alice)) - START, (await f.token.balanceOf(f.bob)) - START];
    },
  };
}

describe("PriceResolver", () => {
  it("opens a bet once, as a refundable match that closes before its time", async () => {
    const { resolver, sbet, stranger, terms, matchId, opening, bet } = await setUp();

    await expect(opening)
      .to.emit(resolver, "PriceBetOpened")
      .withArgs(matchId, terms.feed, stranger, Object.values(terms))
      .and.to.emit(sbet, "RefundableOpened");
    expect(await resolver.exchange()).to.equal(sbet);
    expect([...(await resolver.getBet(matchId))]).to.deep.equal(Object.values(terms));
    await expect(resolver.open(terms)).to.be.revertedWithCustomError(sbet, "MatchAlreadyOpen");
    await time.increaseTo(terms.closesAt);
    await expect(bet({ matchId })).to.be.reverted;
  });

  it("refuses bad terms, a feed that is not live, an unknown bet, and an exchange with no refunds", async () => {
    const { resolver, terms, at, refuses } = await setUp();
    for (const fields of [
      { closesAt: at },
      { time: at + 5 * 365 * DAY },
      { maxAge: HOUR - 1 },
      { maxAge: 2 * DAY + 1 },
    ])
      await refuses(resolver.open({ ...terms, ...fields }), "InvalidPriceBet");
    await time.increase(2 * HOUR);
    for (const feed of [terms.feed, addressFor("nothing")])
      await refuses(resolver.open({ ...terms, feed, price: 1 }), "FeedNotLive");
    await refuses(resolver.settle(1), "UnknownPriceBet");
    for (const reply of ["reverts", "returns nothing"])
      await refuses(hre.ethers.deployContract("PriceResolver", [await stub(reply)]), "InvalidSBETAddress");
  });

  for (const [name, dollars, age, verdict, gain] of [
    ["pays the long side at exactly the price, in a round of that very second", 3_000, 0, "AtOrAbove", 600n],
    ["pays the short side just below the price, in a round of exactly maxAge", 2_999.99, 2 * HOUR, "Below", -400n],
    ["refunds both sides if the round in force was older", 3_000, 2 * HOUR + 1, "Refund", 0n],
  ] as const)
    it(name, async () => {
      const { resolver, sbet, feed, stranger, at, matchId, gains } = await setUp();
      await atSecond(at - age);
      await feed.report(answer(dollars));
      await atSecond(at + 1);
      await feed.report(answer(dollars < 3_000 ? 4_000 : 1_000));

      await expect(resolver.connect(stranger).settle(matchId))
        .to.emit(resolver, "PriceBetSettled")
        .withArgs(matchId, Verdict[verdict], feed.rounds[1].id, answer(dollars));
      expect(await gains()).to.eql([gain, -gain]);
      await expect(resolver.settle(matchId)).to.be.revertedWithCustomError(sbet, "MatchAlreadyFinalized");
    });

  it("waits until its second is over", async () => {
    const { resolver, at, matchId, refuses } = await setUp();
    await atSecond(at);
    await refuses(resolver.settle(matchId), "PriceBetPending");
  });

  it("gives a feed that does not answer 7 days, and then refunds", async () => {
    const { resolver, feed, at, matchId, gains, refuses } = await setUp();
    await feed.proxy.setController(await stub("returns false"));
    await atSecond(at + 7 * DAY);
    await refuses(resolver.settle(matchId), "PriceBetPending");

    await expect(resolver.settle(matchId)).to.emit(resolver, "PriceBetSettled").withArgs(matchId, Verdict.Refund, 0, 0);
    expect(await gains()).to.eql([0n, 0n]);
  });
});
