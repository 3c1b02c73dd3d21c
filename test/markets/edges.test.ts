import { expect } from "chai";
import { labels, setUpMarkets, usd, wad } from "../support/markets";

describe("Prediction markets at their edges", () => {
  it("gives what rounding leaves over to the first of equal favourites", async () => {
    const { amm, creator, create } = await setUpMarkets();
    await create({ outcomeLabels: labels(3) });
    // 110 covers 100 ln 3 = 109.86.
    await amm.connect(creator).seedLiquidity(0, usd(110), wad(100));

    expect(await amm.getOutcomePrices(0)).to.deep.equal([333_333_334, 333_333_333, 333_333_333]);
  });
});
