import { expect } from "chai";
import fc from "fast-check";
import { payoutAt, poolPayout, stakeAt } from "../../sdk";
import { ETH, exactAmount, formatAmount, parseAmount } from "../../web/src/core/money";

const USD = { address: "", symbol: "USD", decimals: 6 };
const POINTS = { address: "", symbol: "PT", decimals: 0 };

describe("The web app's money", () => {
  it("reads amounts as people type and paste them", () => {
    const typed = {
      ...{
        10: 10_000_000n,
        " 10.5 ": 10_500_000n,
        "10,5": 10_500_000n,
        ".5": 500_000n,
        "5.": 5_000_000n,
        "0,125": 125_000n,
      },
      ...{
        "1,000.50": 1_000_500_000n,
        "1 000,50": 1_000_500_000n,
        "1,000,000": 1_000_000_000_000n,
        "１２．５": 12_500_000n,
      },
      ...{
        "\u200f7": 7_000_000n,
        "0.000001": 1n,
        "1.50000000": 1_500_000n,
        "9007199254740993": 9_007_199_254_740_993_000_000n,
      },
    };
    for (const [text, amount] of Object.entries(typed)) expect(parseAmount(text, USD), text).to.equal(amount);
  });

  it("refuses what is no amount, or has two readings", () => {
    for (const text of ["", ".", "-1", "1e3", "0x10", "1.2.3", "1.000,5", "2²", "1 2", "ten", "9".repeat(100_000)])
      expect(() => parseAmount(text, USD), text.slice(0, 9)).to.throw("Write an amount such as");
    expect(() => parseAmount("1,000", USD)).to.throw("Write 1000 or 1.000");
    expect(() => parseAmount("0.00", USD)).to.throw("above zero");
    expect(() => parseAmount("1.5", POINTS)).to.throw("only 0 decimal places");
  });

  it("shows a cost rounded up and a return or a profit rounded down", () => {
    const shown = [24_999_900n, -24_990_100n, 1_234_567_000_000n, 0n, 4_200n, 59_999_999n, -1n].map((amount) => [
      formatAmount(amount, USD),
      formatAmount(amount, USD, "up"),
    ]);
    expect(shown).to.deep.equal([
      ["24.99", "25.00"],
      ["−25.00", "−24.99"],
      ["1,234,567.00", "1,234,567.00"],
      ["0.00", "0.00"],
      ["0.00", "0.01"],
      ["60.00", "60.00"],
      ["0.00", "0.00"],
    ]);
    expect([1_234_567n * 10n ** 12n, 5_031_200_000_000_000n].map((wei) => formatAmount(wei, ETH, "up"))).to.deep.equal([
      "1.2346",
      "0.005032",
    ]);
    expect(formatAmount(1_200n, POINTS)).to.equal("1,200");
  });

  it("reads back every amount that it writes, and never shows one more than a hundred-thousandth on the wrong side", () => {
    const amounts = fc.bigInt(10_000n, 2n ** 100n);
    const check = fc.property(amounts, fc.constantFrom(USD, ETH, POINTS), (amount, token) => {
      const read = (rounding) => parseAmount(formatAmount(amount, token, rounding).replaceAll(",", ""), token);
      const dust = 10n ** BigInt(token.decimals) / 100_000n;
      expect(parseAmount(exactAmount(amount, token), token)).to.equal(amount);
      expect(amount).to.be.within(read("down") - dust, read("up") + dust);
    });
    fc.assert(check, { seed: 18, numRuns: 500 });
  });

  it("takes its arithmetic from the SDK, which rounds against the bettor", () => {
    expect([payoutAt(10n, 300_000_000n), stakeAt(33n, 300_000_000n)]).to.deep.equal([33n, 9n]);
    // 10 of the 30 on that outcome, in a pot of 110.
    expect(poolPayout(10n, { total: 100n, onOutcome: 20n })).to.equal(36n);
    expect(() => payoutAt(10n, 0n)).to.throw("price");
  });
});
