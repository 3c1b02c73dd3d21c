import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { fund } from "../../../scripts/local/deployment";
import { refused, setUpBook } from "../../support/book";
import { deployed } from "../../support/deployed";
import { price } from "../../support/exchange";
import { usd } from "../../support/markets";
import { long, short } from "../../support/orders";

describe("Relayer: quotes with a price limit, a size or a split", () => {
  let f, router;
  before(async () => {
    f = await setUpBook();
    router = await deployed("BetRouter");
    for (const account of [f.alice, f.bob, f.carol, f.dave])
      await fund(f.token, account, usd(10_000), f.markets.ammAddress);
    await f.token.connect(f.dave).approve(router, MaxUint256);
  });
  after(() => f.stack.close());

  const quote = ({ matchId }, fields, taker = f.bob) =>
    f.api.quoteBet({ matchId, token: f.tokenAddress, side: "long", taker: taker.address, ...fields });
  const pays = ({ transaction, cost }, taker = f.bob) =>
    expect(taker.sendTransaction(transaction)).to.changeTokenBalance(f.token, taker, -cost);
  const codes = ({ warnings = [] }) => warnings.map(({ code }) => code);
  const marketPrice = async ({ marketId }) => (await f.markets.amm.getOutcomePrices(marketId))[0];
  const held = async ({ marketId, matchId }, taker, outcome = 0) => [
    await f.positionOf(taker, matchId),
    (await f.markets.amm.sharesOf(marketId, outcome, taker)) / 10n ** 12n,
  ];
  /** 4 can be staked at odds of 2.5, and the rest only at 0.9. */
  async function thinBook() {
    const book = await f.newBook();
    const best = await book.post(f.alice, short(0.4, usd(6)));
    await book.post(f.carol, short(0.9, usd(100)));
    return { ...book, best };
  }

  it("stops a stake of 100 at odds of 2.5, and without a limit warns of the sweep", async () => {
    const book = await thinBook();
    const swept = await quote(book, { amount: usd(100) });
    // 10 for 4, and 106.67 for 96: odds of 1.17.
    expect(swept).to.include({ payout: 116_666_666n, averagePrice: 857_142_862n, worstPrice: price(0.9) });
    expect(codes(swept)).to.deep.equal(["FAR_FROM_BEST_PRICE"]);

    const limited = await quote(book, { amount: usd(100), maxPrice: price(0.4) });
    expect(limited).to.include({
      payout: usd(10),
      cost: usd(4),
      worstPrice: price(0.4),
      approvalTarget: f.exchange.address,
    });
    expect(codes(limited)).to.deep.equal([]);
    await pays(limited);
    expect(await f.positionOf(f.bob, book.matchId)).to.equal(usd(10));
  });

  it("takes a short's limit as its own price", async () => {
    const book = await f.newBook();
    await book.post(f.alice, long(0.7, 700));
    await book.post(f.carol, long(0.6, 600));
    const offer = await quote(book, { side: "short", amount: 10_000n, maxPrice: price(0.3) });
    expect(offer).to.include({ payout: 1_000n, cost: 300n });
    await refused(quote(book, { side: "short", amount: 10_000n, maxPrice: price(0.3) - 1n }), "NO_LIQUIDITY");
  });

  it("adds spare orders for slippage, but none above the limit", async () => {
    const book = await thinBook();
    await book.post(f.carol, short(0.41, usd(59)));
    const terms = { size: usd(10), slippageBps: 500 };
    const [tight, loose] = [
      await quote(book, { ...terms, maxPrice: price(0.4) }),
      await quote(book, { ...terms, maxPrice: price(0.5) }),
    ];
    await f.take(f.dave, usd(4), book.best.order);
    await expect(f.bob.sendTransaction(tight.transaction)).to.be.reverted;
    await pays({ ...loose, cost: usd(4.1) });
  });

  it("buys a wanted size to the base unit, or says how much there is", async () => {
    const book = await thinBook();
    const offer = await quote(book, { size: 1_234_567n });
    expect(offer).to.include({ payout: 1_234_567n, minPayout: 1_234_567n, cost: 493_827n });
    await pays(offer);
    expect(await f.positionOf(f.bob, book.matchId)).to.equal(1_234_567n);

    const partial = await quote(book, { size: usd(500), maxPrice: price(0.4) });
    expect(codes(partial)).to.deep.equal(["PARTIAL_FILL"]);
  });

  it("holds the AMM to the limit, even if the pool moves within the slippage", async () => {
    const market = await f.newMarket();
    const offer = await quote(market, { amount: usd(100), maxPrice: price(0.6) });
    // 100 ln(0.6 / 0.4) shares, for 100 ln(0.5 / 0.4).
    expect(offer.payout).to.be.closeTo(40_546_511n, 20);
    expect(offer.cost).to.be.closeTo(22_314_355n, 20);
    await pays(offer);
    expect(await marketPrice(market)).to.be.within(price(0.6) - 40n, price(0.6));

    const sized = await quote(market, { size: usd(40), maxPrice: price(0.7), slippageBps: 5_000 });
    // 44.18 shares take it to 0.7, so there is room for another buyer's 4, and not for 5.
    const buy = (shares) => f.markets.amm.connect(f.carol).buy(market.marketId, 0, shares * 10n ** 18n, MaxUint256);
    await buy(4n);
    expect(await f.bob.call(sized.transaction)).to.have.length(66);
    await buy(1n);
    await expect(f.bob.sendTransaction(sized.transaction)).to.be.revertedWithCustomError(
      f.markets.amm,
      "CostExceedsMaxCost",
    );
  });

  for (const [outcome, side, offered] of [
    [0, "long", (probability, stake) => short(probability, stake)],
    [1, "short", (probability, stake) => long(1 - probability, stake)],
  ] as const)
    it(`splits a ${side} bet so that both venues end at one price`, async () => {
      const market = await f.newMarket();
      await market.post(f.alice, offered(0.4, usd(30)));
      await market.post(f.carol, offered(0.6, usd(400)));
      const terms = { side, amount: usd(60) };
      const [single, offer] = [
        await quote(market, { ...terms, split: false }, f.dave),
        await quote(market, terms, f.dave),
      ];

      // 50 for 20 on the book, 40.55 for 22.31 at the AMM up to 0.6, and the other 17.69 at 0.6.
      expect(offer.payout).to.be.closeTo(120_022_586n, 100);
      expect(single.payout).to.equal(116_666_666n);
      expect(offer).to.include({ venue: "book", approvalTarget: router.target, worstPrice: price(0.6) });
      await pays(offer, f.dave);
      const [position, shares] = await held(market, f.dave, outcome);
      expect([side === "long" ? position : -position, shares]).to.deep.equal(offer.legs.map(({ payout }) => payout));
      expect(await f.token.balanceOf(router)).to.equal(0);
    });

  it("splits a size exactly, with fees", async () => {
    await f.treasury.setProtocolFeeBps(100);
    const market = await f.newMarket();
    await market.post(f.alice, short(0.4, usd(30)));
    const offer = await quote(market, { size: usd(150), slippageBps: 100 }, f.dave);
    expect(offer).to.include({ venue: "amm", payout: usd(150), cost: usd(20.2) + 62_011_451n, fee: usd(0.2) });
    await pays(offer, f.dave);
    expect(await held(market, f.dave)).to.deep.equal([usd(50), usd(100)]);
    await f.treasury.setProtocolFeeBps(0);
  });

  it("keeps a request in the first release's form to the approvals that it had", async () => {
    const market = await f.newMarket();
    await market.post(f.alice, short(0.4, usd(30)));
    const [offer, asked] = [
      await quote(market, { amount: usd(60) }),
      await quote(market, { amount: usd(60), split: true }),
    ];
    expect(offer.legs).to.have.length(1);
    expect(codes(offer)).to.include("SPLIT_PAYS_MORE");
    expect(asked.shortfall).to.include({ spender: router.target, allowance: 0n, needed: asked.maxCost });
    await pays(offer);
  });

  it("warns of a limit that was meant as a percentage, and wants one of amount and size", async () => {
    const book = await f.newBook();
    await book.post(f.alice, { ...short(0, 1_000), price: 40n });
    expect(codes(await quote(book, { amount: 100n, maxPrice: 40n }))).to.deep.equal(["DOUBTFUL_PRICE"]);
    const thin = await thinBook();
    await expect(quote(thin, { amount: 100n, maxPrice: 40n })).to.be.rejectedWith("40% is 400000000");
    for (const fields of [{}, { amount: 5n, size: 5n }]) await refused(quote(book, fields), "INVALID_REQUEST");
  });
});
