// Both contracts find the round in force themselves. These tests use Chainlink's own aggregator and proxy.
import { setCode, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import fc from "fast-check";
import { DAY } from "../../scripts/time";
import { atSecond, times } from "../support/chain";
import { deployed } from "../support/deployed";
import { answer, HOUR, MAX_AGE, setUpOptions, wad } from "./support";

async function setUp() {
  const f = await setUpOptions({ chainlink: true });
  const resolver = await deployed("PriceResolver");
  return {
    ...{ ...f, resolver },
    async openBet(at) {
      const terms = { feed: f.real.address, time: at, closesAt: at - 1, maxAge: MAX_AGE, price: 1 };
      await resolver.open(terms);
      return resolver.computeMatchId(terms);
    },
  };
}

/** By looking at every round: the last by then of the newest phase that was fresh, or else the last of all. */
function inForceAt(rounds, at) {
  const earlier = rounds.filter((round) => round.time <= at);
  const fresh = earlier.filter((round) => at - round.time <= MAX_AGE);
  const newest = Math.max(...fresh.map(({ phase }) => phase));
  return (fresh.length > 0 ? fresh.filter(({ phase }) => phase === newest) : earlier).at(-1);
}

describe("The round in force", () => {
  for (const seed of [1, 2, 3])
    it(`is what a look at every round finds, over three phases that overlap, on seed ${seed}`, async () => {
      const { options, resolver, real, openBet, day } = await setUp();
      const expiries = times(12, (index) => day(index + 1));
      const bets = [];
      for (const expiry of expiries) bets.push(await openBet(expiry));

      const gap = fc.constantFrom(1, 60, HOUR, HOUR, 2 * HOUR, 3 * HOUR, 5 * HOUR, 9 * HOUR);
      const steps = fc.sample(fc.noBias(fc.tuple(gap, fc.boolean())), { seed, numRuns: 75 });
      for (const [index, [wait, toOlder]] of steps.entries()) {
        // An aggregator reports for five steps before the proxy takes it up, and the one before it goes on for ten.
        const [phase, place] = [Math.floor(index / 25) + 1, index % 25];
        if (phase > 1 && place === 0) await real.addAggregator();
        if (phase > 1 && place === 5) await real.changePhase();
        await atSecond((await time.latest()) + (place === 20 ? DAY + 5 * HOUR : wait));
        await real.report(answer(2_001 + index), phase > 1 && place > 0 && place < 15 && toOlder ? phase - 1 : phase);
      }
      await time.increase(12 * DAY);

      const expected = expiries.map((expiry) => inForceAt(real.rounds, expiry));
      expect(new Set(expected.map(({ phase }) => phase)).size).to.equal(3);
      for (const [index, round] of expected.entries()) {
        expect(await options.settlementPrice(0, expiries[index])).to.equal(round.answer * 10n ** 10n);
        expect((await resolver.previewSettlement(bets[index])).roundId).to.equal(round.id);
      }
    });

  it("does not change with later rounds, a later phase or the time of asking", async () => {
    const { options, real, report, expireAt, day } = await setUp();
    await expireAt(2_100);
    for (let round = 0; round < 40; round++) {
      if (round === 20) await real.addAggregator();
      await report(3_000 + round);
      if (round === 20) await real.changePhase();
      await time.increase(DAY);
      expect(await options.settlementPrice(0, day(1))).to.equal(wad(2_100));
    }
  });

  for (const [settled, price] of [
    ["before", 2_100],
    ["after", 2_101],
  ] as const)
    it(`is ${price}, of two aggregators that both reported, if settled ${settled} the proxy changes over`, async () => {
      const { options, real, day } = await setUp();
      await real.addAggregator();
      await real.report(answer(2_101), 2);
      await real.report(answer(2_100), 1);
      await time.increaseTo(day(1) + 1);

      if (settled === "before") await options.settleExpiry(0, day(1), 0);
      await real.changePhase();
      expect(await options.settlementPrice(0, day(1))).to.equal(wad(price));
    });

  it("[gas] is the same at any gas limit that gives an answer", async () => {
    const { options, resolver, real, report, openBet, expireAt, day } = await setUp();
    const matchId = await openBet(day(1));
    for (let round = 0; round < 11; round++) await report(2_001 + round);
    await expireAt(2_100);
    await real.addAggregator();
    for (let round = 0; round < 5; round++) await report(3_000);
    await real.changePhase();

    const outcomes = new Set();
    const refusal = ({ message }) => (message.includes("InsufficientGas") ? "InsufficientGas" : "out of gas");
    for (let gasLimit = 30_000; gasLimit < 260_000; gasLimit += 1_499) {
      const verdict = resolver.previewSettlement(matchId, { gasLimit });
      outcomes.add(await verdict.then((found) => found.answer * 10n ** 10n, refusal));
      outcomes.add(await options.settlementPrice(0, day(1), { gasLimit }).catch(refusal));
    }
    expect([...outcomes]).to.have.members(["out of gas", "InsufficientGas", wad(2_100)]);
  });

  it("is refused to a caller who leaves too little gas for a read that uses all of it", async () => {
    const { options, feed, refuses } = await setUp();
    await setCode(feed.target as string, "0xfe");
    await refuses(options.spotOf(0, { gasLimit: 1_000_000 }), "InsufficientGas");
    expect(await options.spotOf(0, { gasLimit: 3_000_000 })).to.equal(0);
  });
});
