import { expect } from "chai";
import { MaxInt256, MaxUint256, MinInt256 } from "ethers";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";
import { MAX_PRICE } from "../../sdk";
import { price } from "../support/exchange";

const CAP = 10n ** 27n;

describe("SBET arithmetic", () => {
  let sbet, math;
  before(async () => {
    sbet = (await deployLocally(hre)).exchange.contract;
    math = await hre.ethers.deployContract("SBETMathHarness");
  });

  /** Each case is the arguments, then the result or the error's name. */
  const check = async (contract, method, ...cases) => {
    for (const row of cases) {
      const [args, expected] = [row.slice(0, -1), row.at(-1)];
      const label = `${method}(${args})`;
      if (typeof expected === "string")
        await expect(contract[method](...args), label).to.be.revertedWithCustomError(contract, expected);
      else expect(await contract[method](...args), label).to.equal(expected);
    }
  };

  it("pays each side its share of a position, rounded down and never negative", async () => {
    await check(
      sbet,
      "computePayoff",
      [1000, MAX_PRICE, 1000],
      [1000, 0, 0],
      [-1000, MAX_PRICE, 0],
      [-1000, 0, 1000],
      [7, price(0.5), 3],
      [-7, price(0.5), 3],
      [0, price(0.5), 0],
      [CAP, 1, 10n ** 18n],
      [-CAP, 1, CAP - 10n ** 18n],
    );
  });

  it("refuses a payoff above a price of one, or of a position past 160 bits", async () => {
    const edge = 2n ** 159n;
    await check(
      sbet,
      "computePayoff",
      [1, MAX_PRICE + 1n, "InvalidPriceRange"],
      [edge - 1n, MAX_PRICE, edge - 1n],
      [-edge, 0, edge],
      [edge, 0, "ArithmeticOverflow"],
      [-edge - 1n, 0, "ArithmeticOverflow"],
    );
  });

  it("converts to a signed integer only what fits", async () => {
    await check(sbet, "toInt256", [0, 0], [MaxInt256, MaxInt256], [MaxInt256 + 1n, "ArithmeticOverflow"]);
  });

  it("picks the greater and the lesser", async () => {
    for (const method of ["max", "safeMax"]) await check(math, method, [-2, 1, 1], [1, -2, 1]);
    for (const method of ["min", "safeMin"]) await check(math, method, [-2, 1, -2], [1, -2, -2]);
    await check(math, "minu", [MaxUint256, 1, 1], [1, MaxUint256, 1]);
  });

  it("scales by a price, rounding down, and refuses a negative amount or no price", async () => {
    const refused = "InvalidPriceDivideArgs";
    await check(
      math,
      "priceDivide",
      [999, price(0.4), 399],
      [0, 1, 0],
      [-1, 1, refused],
      [1, 0, refused],
      [1, -1, refused],
    );
  });

  it("subtracts unsigned numbers down to zero", async () => {
    await check(math, "safeSubUnsigned", [5, 3, 2], [5, 5, 0], [5, 6, "SafeSubUnderflow"]);
  });

  it("adds and subtracts signed numbers up to the ends of their range", async () => {
    const refused = "BalanceDeltaOverflow";
    await check(
      math,
      "safeAdd",
      [MaxInt256 - 1n, 1, MaxInt256],
      [MinInt256 + 1n, -1, MinInt256],
      [MaxInt256, 1, refused],
      [MinInt256, -1, refused],
    );
    await check(
      math,
      "safeSub",
      [MinInt256 + 1n, 1, MinInt256],
      [-1, MinInt256, MaxInt256],
      [MinInt256, 1, refused],
      [0, MinInt256, refused],
    );
  });

  it("keeps positions, and what is added to them, within 1e27", async () => {
    const refused = "PositionOverflow";
    await check(
      math,
      "isPositionValid",
      [CAP, true],
      [-CAP, true],
      [CAP + 1n, false],
      [-CAP - 1n, false],
      [MinInt256, false],
    );
    await check(
      math,
      "safeAddPosition",
      [CAP - 1n, 1, CAP],
      [CAP, 1, refused],
      [CAP + 1n, -1, refused],
      [-1, CAP + 1n, refused],
    );
    await check(math, "safeSubPosition", [1n - CAP, 1, -CAP], [-CAP, 1, refused], [0, MinInt256, refused]);
  });

  it("closes only a position on the other side", async () => {
    await check(math, "closable", [-7, true, 7], [7, false, 7], [7, true, 0], [-7, false, 0], [0, false, 0]);
  });

  it("adds what would close to a balance, at any tradable price", async () => {
    const refused = "InvalidEffectiveBalancePrice";
    await check(
      math,
      "effectiveBalance",
      [100, -7, 1, true, 107],
      [100, 7, MAX_PRICE - 1n, false, 107],
      [100, 7, 1, true, 100],
      [MaxUint256, -7, 1, true, MaxUint256],
      [100, 0, 0, true, refused],
      [100, 0, MAX_PRICE, true, refused],
    );
  });

  it("finds no exposure in a fill that balances, and the gap in one that does not", async () => {
    await check(
      math,
      "exposureDelta",
      [-400, -600, 0, 1000, 0, -1000, 0],
      [750, 250, -1000, 0, 1000, 0, 0],
      [-400, -599, 0, 1000, 0, -1000, 1],
    );
  });
});
