import { expect } from "chai";
import { sampleMaker } from "../../examples/maker";
import { fund } from "../../scripts/local/deployment";
import { Relayer } from "../../sdk";
import { setUpBook } from "../support/book";
import { price } from "../support/exchange";
import { usd, wad } from "../support/markets";

describe("Relayer: the sample maker", () => {
  let f;
  before(async () => (f = await setUpBook()));
  after(() => f.stack.close());

  it("keeps three orders a side, replaces what fills, and follows the AMM's price", async () => {
    const [book, market, maker] = [await f.newBook(), await f.newMarket(), await f.newMaker(usd(10_000))];
    await fund(f.token18, maker, wad(10_000), f.exchange.address);
    const token = (await f.api.config()).tokens[0].address;
    const fillBooks = sampleMaker(new Relayer(f.relayer.url), maker);
    const pass = async () => {
      await f.sync();
      await fillBooks();
      return (await f.api.openOrders(maker.address)).items.map(({ hash }) => hash);
    };
    const prices = ({ long, short }) => [...long, ...short].map(({ order }) => order.price);
    const ladder = [0.48, 0.46, 0.44, 0.52, 0.54, 0.56].map(price);

    // The match, and the market's two outcomes.
    const first = await pass();
    expect(first).to.have.length(3 * 6);
    expect(prices(await market.read())).to.deep.equal(ladder);
    expect(await pass()).to.deep.equal(first);

    const [best] = (await book.read({ token })).long;
    await fund(f.token18, f.bob, wad(1_000), f.exchange.address);
    await fund(f.token6, f.bob, usd(1_000), f.markets.ammAddress);
    await f.take(f.bob, best.order.amount * 2n, best.order);
    await f.markets.amm.connect(f.bob).buy(market.marketId, 0, wad(100), usd(100));
    expect(await pass())
      .to.have.length(3 * 6)
      .and.not.include(best.hash);
    expect(prices(await book.read({ token }))).to.deep.equal(ladder);
    // The pool's price is now e / (e + 1) = 0.731.
    expect(prices(await market.read())[0]).to.be.closeTo(price(0.711), price(0.001));
  });
});
