import { expect } from "chai";
import { fund } from "../../../scripts/local/deployment";
import { refused, setUpBook } from "../../support/book";
import { COST, usd } from "../../support/markets";
import { long, short } from "../../support/orders";

describe("Relayer: quotes", () => {
  let f;
  const quote = async ({ matchId }, side, amount, fields = {}) => {
    await f.sync();
    return f.api.quoteBet({ matchId, token: f.tokenAddress, side, amount, taker: f.bob.address, ...fields });
  };
  const pays = ({ transaction, cost }) =>
    expect(f.bob.sendTransaction(transaction)).to.changeTokenBalance(f.token, f.bob, -cost);

  before(async () => {
    f = await setUpBook();
    await f.treasury.setProtocolFeeBps(100);
    for (const account of [f.alice, f.bob]) await fund(f.token, account, usd(10_000), f.markets.ammAddress);
  });
  after(() => f.stack.close());

  it("sweeps the book without the taker's own orders, for what the transaction then pays", async () => {
    const book = await f.newBook();
    await book.post(f.bob, long(0.9, 900));
    await book.post(f.alice, long(0.4, 400));
    await book.post(f.carol, long(0.5, 500));
    // Stakes of 500 and 600, and 1% on top.
    const offer = await quote(book, "short", 5_000n);
    expect(offer).to.include({ venue: "book", payout: 2_000n, minPayout: 2_000n, cost: 1_111n, fee: 11n });
    expect(offer.shortfall).to.equal(undefined);
    await pays(offer);
    expect(await f.positionOf(f.bob, book.matchId)).to.equal(-2_000n);
  });

  it("gives a transaction that tolerates only the slippage asked for", async () => {
    const book = await f.newBook();
    const { order } = await book.post(f.alice, short(0.6, 400));
    const [exact, loose] = [await quote(book, "long", 606n), await quote(book, "long", 606n, { slippageBps: 2_500 })];
    expect(loose).to.include({ payout: 1_000n, minPayout: 750n });
    await f.take(f.carol, 152, order);
    await expect(f.bob.sendTransaction(exact.transaction)).to.be.reverted;
    await f.bob.sendTransaction(loose.transaction);
    expect(await f.positionOf(f.bob, book.matchId)).to.equal(750n);
  });

  it("says what a taker without funds must add", async () => {
    const [book, account] = [await f.newBook(), f.stranger.address];
    await book.post(f.alice);
    const { shortfall } = await quote(book, "short", 606n, { taker: account });
    expect(shortfall).to.include({
      account,
      token: f.tokenAddress,
      spender: f.exchange.address,
      held: 0n,
      needed: 606n,
    });
  });

  for (const [outcome, side] of ["long", "short"].entries())
    it(`quotes the AMM's ${side} side, for what the transaction then pays`, async () => {
      const market = await f.newMarket();
      const offer = await quote(market, side, COST);
      expect(offer.venue).to.equal("amm");
      // `COST` buys 100 shares before fees.
      expect(offer.payout).to.be.within(usd(95), usd(101));
      expect(offer.cost).to.be.at.most(COST);
      await pays(offer);
      expect((await f.markets.amm.sharesOf(market.marketId, outcome, f.bob)) / 10n ** 12n).to.equal(offer.payout);
    });

  it("chooses the better of the book and the AMM", async () => {
    const market = await f.newMarket();
    await market.post(f.alice, short(0.8, usd(100)));
    expect((await quote(market, "long", usd(10))).venue).to.equal("amm");
    await market.post(f.alice, short(0.4, usd(100)));
    expect(await quote(market, "long", usd(10.1))).to.include({ venue: "book", payout: usd(25) });
  });

  it("refuses where nothing would fill", async () => {
    await refused(quote(await f.newBook(), "long", 100n), "NO_LIQUIDITY");
    await refused(quote(await f.newMarket(["Yes", "No"], false), "long", 100n), "NO_LIQUIDITY");
    await refused(quote(await f.newMarket(["A", "B", "C"]), "short", usd(1)), "NO_LIQUIDITY");
    await refused(quote({ matchId: 7n }, "long", 100n), "UNKNOWN_MATCH");
  });
});
