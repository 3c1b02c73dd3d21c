import { expect } from "chai";
import fc from "fast-check";
import { cross } from "../../../relayer/src/keeper/cross";
import { times } from "../../support/chain";

const order = (sellAmount, buyAmount, changes = {}) => {
  const terms = { sellAmount, buyAmount, isBuy: false, isPartial: true, funds: sellAmount, ...changes };
  return { remaining: terms.isBuy ? buyAmount : sellAmount, ...terms };
};

/** What the settlement and the owner's balance let an order do. */
function allows({ sellAmount, buyAmount, isBuy, isPartial, remaining, funds }, gives, gets) {
  const executed = isBuy ? gets : gives;
  const fits = isPartial ? executed <= remaining : executed === remaining;
  return gives > 0n && gives <= funds && fits && gets * sellAmount >= gives * buyAmount;
}
const suitsBoth = (a, b, [x, y]) => allows(a, x, y) && allows(b, y, x);

const ordersUpTo = (max) => {
  const amount = fc.bigInt(1n, max);
  return fc
    .tuple(amount, amount, fc.boolean(), fc.boolean(), amount, fc.oneof(fc.constant(max), fc.bigInt(-1n, max)))
    .map(([sellAmount, buyAmount, isBuy, isPartial, part, funds]) => {
      const whole = isBuy ? buyAmount : sellAmount;
      return { sellAmount, buyAmount, isBuy, isPartial, funds, remaining: isPartial && part < whole ? part : whole };
    });
};

describe("Crossing two batch orders", () => {
  const SMALL = 16;
  const PAIRS = times(SMALL ** 2, (i) => [BigInt(1 + (i % SMALL)), BigInt(1 + Math.floor(i / SMALL))]);
  const FINE = 10n ** 6n;
  const finer = (each) => ({ ...each, remaining: each.remaining * FINE, funds: each.funds * FINE });
  const everyTrade = (a, b) => PAIRS.filter((pair) => suitsBoth(a, b, pair));

  /** `check` returns whether the case was one that it is about, which at least 300 must be. */
  function forAll(max, check) {
    let met = 0;
    const property = fc.property(ordersUpTo(max), ordersUpTo(max), (a, b) => void (met += check(a, b) ? 1 : 0));
    fc.assert(property, { seed: 9, numRuns: 5_000, unbiased: true });
    expect(met).to.be.at.least(300);
  }

  it("trades halfway between the limits, until the smaller order is done", () => {
    // One asks 2 for each, and the other bids 4.
    expect(cross(order(100n, 200n), order(1_200n, 300n))).to.deep.equal([100n, 300n]);
    expect(cross(order(100n, 200n), order(120n, 30n))).to.deep.equal([40n, 120n]);
    expect(cross(order(100n, 200n), order(120n, 30n, { isBuy: true }))).to.deep.equal([30n, 90n]);
    expect(cross(order(100n, 200n, { funds: 10n }), order(120n, 30n))).to.deep.equal([10n, 30n]);
  });

  it("leaves the middle to fill a whole order, as far as a limit", () => {
    const whole = order(100n, 200n, { isPartial: false });
    expect(cross(whole, order(240n, 60n))).to.deep.equal([100n, 240n]);
    expect(cross(whole, order(200n, 50n))).to.deep.equal([100n, 200n]);
    expect(cross(whole, order(199n, 50n))).to.equal(undefined);
  });

  it("trades at equal limits, and not when they are a unit apart", () => {
    expect(cross(order(100n, 200n), order(200n, 100n))).to.deep.equal([100n, 200n]);
    expect(cross(order(100n, 200n), order(200n, 101n))).to.equal(undefined);
  });

  it("trades at equal limits when what is left of an order has no exact price", () => {
    // At 2,000 dollars to the ETH, a dollar's base unit is 500,000,000 wei.
    const [ask, bid] = [
      order(10n ** 18n, 2n * 10n ** 9n, { remaining: 10n ** 18n / 3n }),
      order(2n * 10n ** 9n, 10n ** 18n),
    ];
    expect(cross(bid, ask)).to.deep.equal([666_666_666n, 666_666_666n * 500_000_000n]);
    expect(cross(ask, bid)).to.deep.equal([666_666_666n * 500_000_000n, 666_666_666n]);
  });

  for (const max of [BigInt(SMALL), 2n ** 128n - 1n])
    it(`gives only trades that both orders allow, with amounts up to ${max}`, () =>
      forAll(max, (a, b) => {
        const sold = cross(a, b);
        return sold && expect(suitsBoth(a, b, sold)).to.equal(true);
      }));

  it("finds a trade wherever a search does, once amounts are fine enough to split", () =>
    forAll(BigInt(SMALL), (a, b) => {
      // Equal limits leave no room to round in.
      if (everyTrade(a, b).length === 0 || a.sellAmount * b.sellAmount === a.buyAmount * b.buyAmount) return false;
      return expect(cross(finer(a), finer(b))).not.to.equal(undefined);
    }));

  it("trades as much as any trade of the search, to a thousandth of a unit in one token", () =>
    forAll(BigInt(SMALL), (a, b) => {
      const sold = cross(finer(a), finer(b));
      const isLarger = (pair) => pair.every((amount, index) => amount * FINE > sold[index] + FINE / 1_000n);
      return sold && expect(everyTrade(a, b).filter(isLarger)).to.be.empty;
    }));
});
