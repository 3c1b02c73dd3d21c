import { expect } from "chai";
import { parseEther } from "ethers";
import { optionOutlook, optionProfitAt, optionProfitAtMark } from "../../sdk";
import { formatHealth, inToken, parseSize } from "../../web/src/options/words";

const wad = (value) => parseEther(`${value}`);
const trade = (size, isCall, premium) => ({ strike: wad(2_000), isCall, size: wad(size), premium: wad(premium) });

describe("The figures on an option's ticket", () => {
  it("gives the break-even and the limits of each kind of trade", () => {
    // Two options for 100 are 50 each. Two puts pay 4,000 at a price of zero.
    expect(optionOutlook(trade(2, true, 100))).to.deep.equal({ breakEven: wad(2_050), maxLoss: wad(100) });
    expect(optionOutlook(trade(-2, true, 100))).to.deep.equal({ breakEven: wad(2_050), maxProfit: wad(100) });
    const put = { breakEven: wad(1_950) };
    expect(optionOutlook(trade(2, false, 100))).to.deep.equal({ ...put, maxLoss: wad(100), maxProfit: wad(3_900) });
    expect(optionOutlook(trade(-2, false, 100))).to.deep.equal({ ...put, maxLoss: wad(3_900), maxProfit: wad(100) });
  });

  it("has no break-even for a put that costs more than its strike", () => {
    expect(optionOutlook(trade(1, false, 2_100))).to.deep.equal({ maxLoss: wad(2_100), maxProfit: wad(-100) });
    expect(optionOutlook(trade(-1, false, 2_100))).to.deep.equal({ maxLoss: 0n, maxProfit: wad(2_100) });
  });

  it("rounds a profit against its holder", () => {
    const price = wad(2_000) + 1n;
    expect(optionProfitAt(price, trade(0.5, true, 10))).to.equal(wad(-10));
    expect(optionProfitAt(price, trade(-0.5, true, 10))).to.equal(wad(10) - 1n);
    expect(optionProfitAtMark(wad(30), { size: wad(-2), basis: wad(50) })).to.equal(wad(40));
    expect(inToken(-1n, { address: "", symbol: "USD", decimals: 6 })).to.equal(-1n);
  });

  it("shows a health of 1.00 only for an account that can be liquidated", () => {
    const shown = [wad(1), wad(1) + 1n, wad(1.999), wad(10)].map(formatHealth);
    expect(shown).to.deep.equal(["1.00", "Just over 1", "1.99", "10+"]);
  });

  it("takes sizes in hundredths", () => {
    expect(parseSize("0,25")).to.equal(wad(0.25));
    expect(() => parseSize("0.001")).to.throw("2 decimal places");
  });
});
