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

  it("refuses a b whose worst loss passes the seed by less than a base unit", async () => {
    const { amm, creator, create, refuses } = await setUpMarkets({ decimals: 18 });
    await create();

    // 2 ln 2 = 1.39, and ln 2 = 0.69.
    await refuses(amm.connect(creator).seedLiquidity(0, 1, 2), "InsufficientLiquidity");
    await expect(amm.connect(creator).seedLiquidity(0, 1, 1)).to.emit(amm, "LiquiditySeeded");
  });

  it("keeps back from the provider only the whole units that the winners can redeem", async () => {
    const { amm, token, alice, open, buy, settle, leave, redeem, pays } = await setUpMarkets();
    await open();
    await buy(alice, 0, "0.0000015");
    await settle(0);
    await leave();

    // Shares worth 1.5 base units redeem 1.
    expect(await token.balanceOf(amm)).to.equal(1);
    await pays(redeem(alice), alice, 1);
  });
});
