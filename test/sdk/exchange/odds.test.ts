import { expect } from "chai";
import fc from "fast-check";
import * as sdk from "../../../sdk";

describe("odds", () => {
  const same = [
    // price, decimal, fractional, American
    [500_000_000n, "2.00", "1/1", "+100"],
    [400_000_000n, "2.50", "3/2", "+150"],
    [800_000_000n, "1.25", "1/4", "-400"],
    [666_666_667n, "1.50", "1/2", "-200"],
    [523_809_524n, "1.91", "10/11", "-110"],
    [9_900_990n, "101.00", "100/1", "+10000"],
  ];
  for (const [price, decimal, fractional, american] of same) {
    it(`shows the price ${price} as ${decimal}, ${fractional} and ${american}`, () => {
      expect(sdk.priceToDecimalOdds(price)).to.equal(decimal);
      expect(sdk.priceToFractionalOdds(price)).to.equal(fractional);
      expect(sdk.priceToAmericanOdds(price)).to.equal(american);
      expect(sdk.priceFromFractionalOdds(fractional)).to.equal(price);
      expect(sdk.priceFromAmericanOdds(american)).to.equal(price);
    });
  }

  it("reads odds as people write them", () => {
    expect(sdk.priceFromDecimalOdds(" 2.5 ")).to.equal(400_000_000n);
    expect(sdk.priceFromDecimalOdds(1.14)).to.equal(877_192_982n); // 1e9 / 1.14 = 877,192,982.46
    expect(sdk.priceFromFractionalOdds("Evens")).to.equal(500_000_000n);
    expect(sdk.priceFromFractionalOdds("6-4")).to.equal(400_000_000n);
    expect(sdk.priceFromAmericanOdds(150)).to.equal(400_000_000n);
    expect(sdk.priceFromAmericanOdds("\u2212400")).to.equal(800_000_000n);
  });

  it("converts every price back to itself, given enough digits", () => {
    const prices = fc.oneof(fc.bigInt(1n, sdk.MAX_PRICE - 1n), fc.constantFrom(1n, sdk.MAX_PRICE - 1n));
    const roundTrips = fc.property(prices, (price) => {
      expect(sdk.priceFromDecimalOdds(sdk.priceToDecimalOdds(price, 12))).to.equal(price);
      expect(sdk.priceFromAmericanOdds(sdk.priceToAmericanOdds(price, 10))).to.equal(price);
    });
    fc.assert(roundTrips, { seed: 1, numRuns: 2_000 });
  });

  it("gives a simple fraction back, and for any other price one that a bettor knows", () => {
    for (let profit = 1; profit <= 100; profit += 3)
      for (let stake = 1; stake <= 100; stake++) {
        const price = sdk.priceFromFractionalOdds(`${profit}/${stake}`);
        expect(sdk.priceFromFractionalOdds(sdk.priceToFractionalOdds(price))).to.equal(price);
      }
    expect(sdk.priceToFractionalOdds(sdk.priceFromFractionalOdds("18263/14009"))).to.equal("13/10");
    expect(sdk.priceToDecimalOdds(996_000_000n)).to.equal("1.004");
  });

  it("reads any form with one function", () => {
    const forms = [
      [500_000_000n, "evens", " EVS ", "even money", "1/1", "-100", "2", 2],
      [400_000_000n, "6/4", "6 - 4", "3:2", "6 to 4", "1.5/1", "6\u20444", "+150", "+ 150", "\uff0b\uff11\uff15\uff10"],
      [400_000_000n, "2.5", "2,5", "2,50", "2.500", "@ 2.5", "\u200e2.5\u00a0", 2.5, "40%", "40,0 %"],
      [666_666_667n, "-200", "\u2212200", "\u2013 200", -200, "2/1 on"],
      [1_000_000n, "999/1", "+99,900", "1000.0", "1,000.00", "0.1%"],
    ];
    for (const [price, ...texts] of forms)
      for (const text of texts) expect(sdk.priceFromOdds(text), text).to.equal(price);
  });

  it("refuses odds with two readings and says how to write each, unless the format decides", () => {
    for (const odds of ["150", 150])
      expect(() => sdk.priceFromOdds(odds)).to.throw("+150 or -150 for American odds, or 150.0");
    expect(() => sdk.priceFromOdds("1,000", "decimal")).to.throw("1.000 for decimals, or 1000.0 for thousands");
    expect(() => sdk.priceFromOdds("0.4")).to.throw('"40%"');
    for (const odds of [
      "",
      " ",
      null,
      true,
      [2],
      NaN,
      "2\u00bd",
      "2 1/2",
      "-1.5",
      "+99",
      "0%",
      "100%",
      "0/1",
      "1",
      "1e3",
    ])
      expect(() => sdk.priceFromOdds(odds), `${odds}`).to.throw(sdk.InvalidInputError);

    expect(sdk.priceFromOdds("200", "decimal")).to.equal(5_000_000n);
    expect(sdk.priceFromOdds("40", "percent")).to.equal(400_000_000n);
    expect(sdk.priceFromOdds("4", "fractional")).to.equal(200_000_000n);
  });

  const FORMATS = ["decimal", "fractional", "american", "percent"] as const;

  it("formats odds as bookmakers do", () => {
    const shown = [
      [400_000_000n, "2.50", "6/4", "+150", "40%"],
      [421_052_632n, "2.37", "11/8", "+137", "42.1%"],
      [230_769_231n, "4.33", "100/30", "+333", "23.1%"],
      [500_000_001n, "2.00", "evens", "+100", "50%"],
      [523_809_524n, "1.91", "10/11", "-110", "52.4%"],
      [600_000_000n, "1.67", "4/6", "-150", "60%"],
      [996_000_000n, "1.004", "1/250", "-24900", "99.6%"],
      [999_900_000n, "1.0001", "1/10000", "-999900", "99.99%"],
      [400_000n, "2500.00", "2500/1", "+249900", "0.04%"],
    ];
    for (const [price, ...texts] of shown) expect(FORMATS.map((format) => sdk.formatOdds(price, format))).to.eql(texts);
    expect(() => sdk.formatOdds(1n, "moneyline" as never)).to.throw(sdk.InvalidInputError);
  });

  it("shows every price as odds that it can read, with a profit at most 1% over and 15% under the real one", () => {
    const profitAt = (price) => Number(sdk.MAX_PRICE - price) / Number(price);
    const ends = fc.bigInt(10_000n, 20_000_000n).chain((price) => fc.constantFrom(price, sdk.MAX_PRICE - price));
    const isClose = fc.property(fc.oneof(ends, fc.bigInt(10_000n, sdk.MAX_PRICE - 10_000n)), (price) => {
      for (const format of FORMATS)
        expect(profitAt(sdk.priceFromOdds(sdk.formatOdds(price, format))) / profitAt(price)).to.be.within(0.85, 1.0101);
    });
    fc.assert(isClose, { seed: 1, numRuns: 300 });
    for (const price of [1n, sdk.MAX_PRICE - 1n])
      for (const format of FORMATS) expect(sdk.priceFromOdds(sdk.formatOdds(price, format))).to.equal(price);
  });

  it("refuses what is not odds, or gives no tradable price", () => {
    const refused = [
      [sdk.priceFromDecimalOdds, ["1", "0.5", "0", "-2", "2,5", "", "1.0000000001", "3000000000", NaN, undefined]],
      [sdk.priceFromFractionalOdds, ["0/1", "1/0", "0/0", "2", "1/2/3"]],
      [sdk.priceFromAmericanOdds, ["99", "-99.9", "0", "+-150", "even"]],
      [sdk.priceToDecimalOdds, [0n, sdk.MAX_PRICE, 0.4]],
    ];
    for (const [convert, values] of refused) {
      for (const value of values) expect(() => convert(value), `${value}`).to.throw(sdk.InvalidInputError);
    }
  });
});
