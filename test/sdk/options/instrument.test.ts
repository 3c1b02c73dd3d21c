import { expect } from "chai";
import { instrumentName, parseInstrument } from "../../../sdk";

describe("An instrument's name", () => {
  const expiry = BigInt(Date.parse("2022-04-01T08:00Z") / 1000);

  for (const [name, terms] of [
    ["ETH-1APR22-3600-C", { symbol: "ETH", expiry, strike: 3_600n * 10n ** 18n, isCall: true }],
    [
      "1INCH-30APR22-0.00000001-P",
      { symbol: "1INCH", expiry: expiry + 29n * 86_400n, strike: 10n ** 10n, isCall: false },
    ],
  ] as const)
    it(`is ${name}, and is read in any case`, () => {
      expect(instrumentName(terms)).to.equal(name);
      expect(parseInstrument(` ${name.toLowerCase()} `)).to.eql(terms);
    });

  it("is refused if a part is missing or impossible", () => {
    const dates = ["30FEB27", "0APR27", "1ABC27", "1APR2027"].map((date) => `ETH-${date}-3600-C`);
    const strikes = ["0", "1e3", "0.000000001"].map((strike) => `ETH-1APR27-${strike}-C`);
    for (const name of [...dates, ...strikes, "ETH-1APR27-3600", "ETH-1APR27-3600-X", "", undefined])
      expect(() => parseInstrument(name), name).to.throw("instrument must be a name such as");
  });
});
