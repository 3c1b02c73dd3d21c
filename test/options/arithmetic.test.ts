// The contract's marks and margin, and those of their twin in the SDK.
import { blackScholes } from "black-scholes";
import { expect } from "chai";
import fc from "fast-check";
import { DAY } from "../../scripts/time";
import { optionMargin, optionMark } from "../../sdk";
import { times } from "../support/chain";
import { setUpOptions, wad } from "./support";

const YEAR = 365 * DAY;
const leg = (size, strike, kind, secondsLeft = 0) => ({
  ...{ secondsLeft: BigInt(secondsLeft), strike: wad(strike), isCall: kind === "call" },
  ...{ size: wad(size), vol: wad(0.6) },
});
/** Spread evenly over the orders of magnitude, with six decimals. */
const between = (low, high) =>
  fc.integer({ min: 0, max: 1e6 }).map((step) => Number((low * (high / low) ** (step / 1e6)).toFixed(6)));
const sample = (arbitrary, numRuns) => fc.sample(fc.noBias(arbitrary), { seed: 20, numRuns }) as never[][];

describe("Options' arithmetic", () => {
  let f;
  before(async () => (f = await setUpOptions()));

  it("marks as the black-scholes package does, from a minute to a year and far either side of the money", async () => {
    const moneyness = fc.oneof(between(0.05, 20), between(0.8, 1.25), between(0.995, 1.005));
    const inputs = fc.tuple(between(0.5, 100_000), moneyness, between(60, YEAR), between(0.1, 3), fc.boolean());
    for (const [spot, ratio, seconds, vol, isCall] of sample(inputs, 300)) {
      const [strike, secondsLeft, kind] = [(spot * ratio).toFixed(8), Math.round(seconds), isCall ? "call" : "put"];
      const terms = { ...leg(1, strike, kind, secondsLeft), vol: wad(vol) };
      const expected = blackScholes(spot, Number(strike), secondsLeft / YEAR, vol, 0, kind);

      for (const mark of [await f.options.previewMark(wad(spot), terms), optionMark(wad(spot), terms)])
        expect(Number(mark) / 1e18).to.be.closeTo(expected, 1e-12 * Math.max(spot, Number(strike)));
    }
  });

  it("marks at the payoff when no time is left, or a price is zero", async () => {
    for (const [spot, terms, mark] of [
      [2_000, leg(1, 2_000, "call"), 0],
      [2_000, leg(1, 2_500, "put"), 500],
      [0, leg(1, 2_500, "put", YEAR), 2_500],
      [2_000, leg(1, 0, "call", YEAR), 2_000],
    ] as const)
      expect([await f.options.previewMark(wad(spot), terms), optionMark(wad(spot), terms)]).to.eql(
        [mark, mark].map(wad),
      );
  });

  // At a spot of 2,000, 15% is 300, 10% is 200, and 7.5% is 150.
  for (const [name, legs, initial, maintenance] of [
    ["longs", [leg(5, 2_000, "call"), leg(5, 2_000, "put")], 0, 0],
    ["calls in the money", [leg(-2, 1_900, "call")], 2 * (100 + 300), 2 * (100 + 150)],
    ["a call 40 out of the money", [leg(-1, 2_040, "call")], 300 - 40, 150],
    ["a put far out of the money", [leg(-1, 1_000, "put")], 200, 150],
    ["a put worth more than the spot", [leg(-1, 10_000, "put")], 9_030, 8_000 + 600],
    ["a put that can lose only its strike", [leg(-1, 100, "put")], 100, 100],
    ["a spread", [leg(-1, 2_000, "call"), leg(1, 2_050, "call")], 50, 50],
    ["a spread across expiries", [leg(-1, 2_000, "call"), leg(1, 2_050, "call", 1)], 300, 150],
    ["one call sold beyond those bought", [leg(-101, 2_000, "call"), leg(100, 2_000, "call")], 2_400, 2_200],
    ["two expiries", [leg(-1, 100, "put"), leg(-1, 50, "put", 1), leg(-1, 20, "put")], 170, 170],
  ] as const)
    it(`needs ${initial} and ${maintenance} for ${name}`, async () => {
      const expected = { initial: wad(initial), maintenance: wad(maintenance) };
      expect((await f.options.previewMargin(wad(2_000), [...legs])).toObject()).to.eql(expected);
      expect(optionMargin(wad(2_000), legs)).to.eql(expected);
    });

  it("gives the same margin in the contract and in the SDK, on seeded accounts", async () => {
    const terms = [fc.integer({ min: -300, max: 300 }), between(1_000, 4_000), fc.constantFrom("call", "put")] as const;
    const legs = fc.array(fc.tuple(...terms, fc.constantFrom(60, 7 * DAY, YEAR)), { maxLength: 12, size: "max" });
    for (const account of sample(legs, 60) as [number, number, string, number][][]) {
      const held = account.map(([hundredths, ...rest]) => leg(hundredths / 100, ...rest));
      const [onChain, twin] = [await f.options.previewMargin(wad(2_000), held), optionMargin(wad(2_000), held)];
      for (const kind of ["initial", "maintenance"]) expect(twin[kind]).to.be.closeTo(onChain[kind], 1e9);
    }
  });

  it("takes the largest legs without overflow, and refuses any beyond them", async () => {
    const { options, refuses } = f;
    const [most, short] = [10n ** 30n, leg(-1, 2_000, "put", 366 * DAY)];
    const largest = times(32, () => ({ ...short, strike: most, size: -(2n ** 95n), vol: wad(3) }));
    expect((await options.previewMargin(most, largest)).initial).to.equal(32n * 2n ** 95n * 10n ** 12n);

    await refuses(options.previewMargin(1, [...largest, short]), "InvalidLegs");
    await refuses(options.previewMark(most + 1n, short), "InvalidLegs");
    for (const fields of [{ strike: most + 1n }, { size: 2n ** 95n }, { secondsLeft: 367 * DAY }, { vol: wad(3.1) }])
      await refuses(options.previewMargin(1, [{ ...short, ...fields }]), "InvalidLegs");
  });
});
