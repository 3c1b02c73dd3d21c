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
      expect(sdk.priceFromFractionalOdds(sdk.priceToFractionalOdds(price))).to.equal(price);
      expect(sdk.priceFromAmericanOdds(sdk.priceToAmericanOdds(price, 10))).to.equal(price);
    });
    fc.assert(roundTrips, { seed: 1, numRuns: 2_000 });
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
