import { expect } from "chai";
import { parseEther as eth, parseUnits } from "ethers";
import fc from "fast-check";
import { stepsOf } from "../../../relayer/src/adapters/hashflow/shared";
import { baseAmountFor, buildLadder, formatLevels, InvalidInputError, quoteAmountFor } from "../../../sdk";
import { tradeOn } from "../../../sdk/swap/levels";

const usd = (amount) => parseUnits(amount, 6);
const token = (digit, decimals) => ({ address: `0x${digit.repeat(40)}`, decimals });
const sum = (values) => values.reduce((total, value) => total + value, 0n);
/** @param steps Each as "amount@price". */
const ladderOf = (steps, minimum = undefined, [base, quote] = [18, 6]) =>
  buildLadder({
    base: token("1", base),
    quote: token("2", quote),
    minimum,
    levels: steps.map((step) => ({ amount: step.split("@")[0], price: step.split("@")[1] })),
  });

describe("Price levels", () => {
  it("fill in their order, as in Liquorice's example", () => {
    const ladder = ladderOf(["0.5@2999.5", "1@3000.5", "2@3002.0"]);

    // 1,499.75 + 3,000.5 + 1,501.
    expect(quoteAmountFor(ladder, eth("2"))).to.equal(usd("6001.25"));
    expect(baseAmountFor(ladder, usd("6001.25"))).to.equal(eth("2"));
  });

  it("bring 8,999 for 3 ETH and trade from 0.5 to 7, as in Hashflow's example", () => {
    const ladder = ladderOf(["0.5@3000", "1.5@3000", "5@2999"], "0.5");
    const [least, most] = [usd("1500"), usd("6000") + 5n * usd("2999")];

    const sales = [eth("0.5") - 1n, eth("0.5"), eth("3"), eth("7"), eth("7") + 1n];
    const proceeds = [least - 1n, least, usd("8999"), most, most + 1n];
    expect(sales.map((sale) => quoteAmountFor(ladder, sale))).to.eql([undefined, ...proceeds.slice(1, 4), undefined]);
    expect(proceeds.map((each) => baseAmountFor(ladder, each))).to.eql([undefined, ...sales.slice(1, 4), undefined]);
  });

  it("keep the digits that a float would lose", () => {
    const tenths = ladderOf(["0.1@1.1", "0.2@1.1"], "0.1", [18, 18]);
    const long = ladderOf(["9007199254740993.000000000000000001@3"], undefined, [18, 18]);

    expect(quoteAmountFor(tenths, eth("0.3"))).to.equal(eth("0.33"));
    expect(stepsOf(tenths, true).map(({ amount }) => amount)).to.eql(["0.1", "0.3"]);
    expect(quoteAmountFor(long, long.levels[0].amount)).to.equal(eth("27021597764222979.000000000000000003"));
    expect(formatLevels(long)).to.eql([{ amount: "9007199254740993.000000000000000001", price: "3" }]);
  });

  it("round once, in the maker's favour, and trade nothing for nothing", () => {
    const ladder = ladderOf(["1@0.5", "1@0.5", "9@0.3"], undefined, [0, 0]);

    expect([-1n, 0n, 1n, 2n, 5n].map((sale) => quoteAmountFor(ladder, sale))).to.eql([...Array(3), 1n, 1n]);
    // The second token costs 1 / 0.3, which is 4 rounded up.
    expect([0n, 1n, 2n].map((wanted) => baseAmountFor(ladder, wanted))).to.eql([undefined, 2n, 6n]);
    expect(tradeOn(ladder, { quoteTokenAmount: 2n })).to.eql({ baseTokenAmount: 6n, quoteTokenAmount: 2n });
    expect(tradeOn(ladder, {})).to.equal(undefined);
  });

  it("are built only from decimal strings that fit their token", () => {
    const build = (amount) => () =>
      buildLadder({ base: token("1", 6), quote: token("2", 18), levels: [{ amount, price: "1" }] });

    for (const amount of [1.5, "1e3", "-1", "", ".5", "1,000", " 1", "0.0000001"])
      expect(build(amount), `${amount}`).to.throw(InvalidInputError, "levels[0].amount");
    expect(() => ladderOf([`1@0.${"0".repeat(18)}1`])).to.throw(InvalidInputError, "levels[0].price");
    expect(() => ladderOf(["1@1"], "half")).to.throw(InvalidInputError, "minimum");
    expect(build("1.5000000000")().levels[0].amount).to.equal(1_500_000n);
  });

  describe("of any shape", () => {
    const decimals = fc.constantFrom(0, 6, 8, 18);
    const size = fc.integer({ min: 0, max: 30 }).chain((digits) => fc.bigInt(1n, 10n ** BigInt(digits)));
    const ladders = fc.record({
      ...{ baseDecimals: decimals, quoteDecimals: decimals, minBaseTokenAmount: fc.constant(0n) },
      levels: fc.array(fc.record({ amount: size, price: size }), { minLength: 1, maxLength: 6 }),
    });
    const depthOf = (ladder) => sum(ladder.levels.map(({ amount }) => amount));
    const brings = (ladder, sale) => quoteAmountFor(ladder, sale) ?? 0n;
    const holds = (check) => fc.assert(fc.property(ladders, size, size, check), { numRuns: 500, seed: 9 });

    it("pay for their whole depth the sum of their steps, and take no more", () =>
      holds((ladder) => {
        const worth = sum(ladder.levels.map(({ amount, price }) => amount * price));
        const scale = 10n ** BigInt(18 + ladder.baseDecimals - ladder.quoteDecimals);

        expect(brings(ladder, depthOf(ladder))).to.equal(worth / scale);
        expect(quoteAmountFor(ladder, depthOf(ladder) + 1n)).to.equal(undefined);
      }));

    it("never pay less for more", () =>
      holds((ladder, a, b) => {
        const more = (a % depthOf(ladder)) + 1n;

        expect(brings(ladder, b % more)).to.be.at.most(brings(ladder, more));
      }));

    it("ask the least sale that brings an amount", () =>
      holds((ladder, wanted) => {
        const sale = baseAmountFor(ladder, wanted);

        if (sale !== undefined) expect(brings(ladder, sale)).to.be.at.least(wanted);
        expect(brings(ladder, sale === undefined ? depthOf(ladder) : sale - 1n)).to.be.below(wanted);
      }));

    it("are the same after being written as decimals and read back", () =>
      holds((ladder) => {
        const [base, quote] = [token("1", ladder.baseDecimals), token("2", ladder.quoteDecimals)];

        expect(buildLadder({ base, quote, levels: formatLevels(ladder) }).levels).to.eql(ladder.levels);
      }));

    it("start with the minimum for Hashflow, and run in v2 to the totals of v3", () =>
      holds((open, least) => {
        const ladder = { ...open, minBaseTokenAmount: least % (open.levels[0].amount + 1n) };
        const [totals, steps] = [true, false].map((cumulative) =>
          stepsOf(ladder, cumulative).map(({ amount }) => parseUnits(amount, ladder.baseDecimals)),
        );

        expect([steps[0], sum(steps)]).to.eql([ladder.minBaseTokenAmount, depthOf(ladder)]);
        expect(totals).to.eql(steps.map((_, index) => sum(steps.slice(0, index + 1))));
      }));
  });
});
