import { mine } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { fund } from "../../../scripts/local/deployment";
import { refused, setUpBook } from "../../support/book";
import { failureOf } from "../../support/errors";
import { price } from "../../support/exchange";
import { COST, usd, wad } from "../../support/markets";
import { long, short } from "../../support/orders";
import { withSports } from "../../support/sports";

describe("Relayer: cash-outs", () => {
  let f;
  before(async () => {
    f = await setUpBook();
    await f.treasury.setProtocolFeeBps(100);
    for (const account of [f.alice, f.carol, f.dave]) await fund(f.token, account, usd(100_000), f.markets.ammAddress);
  });
  after(() => f.stack.close());

  const quote = ({ matchId }, account, fields = {}) =>
    f.api.quoteCashOut({ matchId, token: f.tokenAddress, account: account.address, ...fields });
  const arrives = ({ transaction, arrivesNow }, account) =>
    expect(account.sendTransaction(transaction)).to.changeTokenBalance(f.token, account, arrivesNow);
  const codes = ({ warnings = [] }) => warnings.map(({ code }) => code);
  /** A maker of this order, once it is filled. Its wallet is then empty, with no approval. */
  async function holder({ matchId }, fields) {
    const account = await f.newMaker(fields.amount);
    await f.take(f.dave, usd(1_000), await f.order(account, { matchId, ...fields }));
    await f.setFunds(account, 0, 0);
    return account;
  }
  async function buyer({ marketId }, outcome, shares) {
    const account = await f.newMaker(0n);
    await f.markets.amm.connect(f.dave).buyFor(marketId, outcome, wad(shares), MaxUint256, account);
    return account;
  }

  it("keeps a market's AMM apart from the pool that has the same number, whichever is read first", async () => {
    const market = await f.newMarket();
    const account = await buyer(market, 0, 10);
    for (let poolId = -1n; poolId < market.marketId;)
      ({ poolId } = await f.pools.create({ token: f.tokenAddress, outcomes: 3 }));
    const reads = [
      async () => expect((await f.api.pool(market.marketId)).outcomes).to.have.lengthOf(3),
      async () => expect(await quote(market, account)).to.include({ venue: "amm", size: usd(10) }),
    ];
    for (const order of [reads, [...reads].reverse()]) {
      await mine();
      await f.sync();
      for (const read of order) await read();
    }
  });

  it("sends a quote only from its own account, a cash-out only once, and says when an approval is missing", async () => {
    const book = await f.newBook();
    const account = await holder(book, long(0.4, 400));
    await book.post(f.carol, long(0.5, 5_000));
    const request = {
      matchId: book.matchId,
      token: f.tokenAddress,
      side: "short",
      amount: 900n,
      taker: f.stranger.address,
    };
    const [offer, bet] = [await quote(book, account), await f.api.quoteBet(request)];
    const codeOf = async (signer, { transaction }) => (await failureOf(f.api.send(signer, transaction))).code;

    expect([await codeOf(f.bob, offer), await codeOf(f.bob, bet), await codeOf(f.stranger, bet)]).to.deep.equal([
      "INVALID_INPUT",
      "INVALID_INPUT",
      "SHORTFALL",
    ]);
    await f.setFunds(account, 9_000n);
    const sent = await Promise.allSettled([1, 2].map(() => f.api.send(account, offer.transaction)));

    expect(sent.map(({ status }) => status)).to.deep.equal(["fulfilled", "rejected"]);
    expect(await f.positionOf(account, book.matchId)).to.equal(0n);
  });

  for (const [side, held, bid] of [
    ["long", long, (probability, stake) => long(probability, stake)],
    [
      "short",
      (probability, stake) => short(1 - probability, stake),
      (probability, stake) => short(1 - probability, stake),
    ],
  ] as const)
    it(`closes a ${side} position to the base unit, from an empty wallet`, async () => {
      const book = await f.newBook();
      const account = await holder(book, held(0.3, 300_001n));
      await book.post(f.alice, bid(0.9, 450_000));
      await book.post(f.carol, bid(0.85, usd(10)));

      // 500,000 at 0.9 and 500,003 at 0.85 take stakes of 50,000 and 75,001, and 1% of those.
      const offer = await quote(book, account);
      expect(offer).to.include({ venue: "book", side, size: 1_000_003n, fee: 1_251n, arrivesNow: 873_751n });
      expect(offer).to.include({ waits: 0n, remaining: 0n, worstPrice: price(0.85), minProceeds: 873_751n });
      expect(offer.shortfall).to.equal(undefined);
      await arrives(offer, account);
      expect(await f.positionOf(account, book.matchId)).to.equal(0);
      await refused(quote(book, account), "NO_POSITION");
    });

  it("sells a part, stops at a price, and never more than is held", async () => {
    const book = await f.newBook();
    const account = await holder(book, long(0.5, 5_000n));
    await refused(quote(book, account), "NO_LIQUIDITY");
    await book.post(f.alice, long(0.6, 1_800));
    await book.post(f.carol, long(0.2, 100_000));
    expect(codes(await quote(book, account))).to.deep.equal(["FAR_FROM_BEST_PRICE"]);

    const part = await quote(book, account, { size: 1_000n });
    expect(part).to.include({ size: 1_000n, remaining: 9_000n, arrivesNow: 596n });
    await arrives(part, account);
    const limited = await quote(book, account, { minPrice: price(0.6) });
    expect(limited).to.include({ size: 2_000n, remaining: 7_000n });
    expect(codes(limited)).to.deep.equal(["PARTIAL_FILL"]);

    await arrives(await quote(book, account, { size: 50_000n }), account);
    expect(await f.positionOf(account, book.matchId)).to.equal(0);
  });

  it("lets slippage lower the proceeds, and not the size", async () => {
    const book = await f.newBook();
    const account = await holder(book, long(0.5, 5_000n));
    const { order } = await book.post(f.alice, long(0.6, 6_000));
    await book.post(f.carol, long(0.59, 5_900));
    const [exact, loose] = [await quote(book, account), await quote(book, account, { slippageBps: 200 })];
    await f.take(f.dave, 5_000, order);
    await expect(account.sendTransaction(exact.transaction)).to.be.reverted;
    await arrives({ ...loose, arrivesNow: 5_900n - 41n }, account);
    expect(await f.positionOf(account, book.matchId)).to.equal(0);
  });

  it("says what waits on a refundable match, and what a fee then lacks", async () => {
    const { eventId } = await withSports(f).list();
    const [line] = (await f.api.publishEvent(eventId)).lines;
    const account = await holder(line, long(0.2, usd(20)));
    await f.api.postOrder(await f.order(f.alice, { matchId: line.matchId, ...long(0.9, usd(900)) }));

    // Half brings 45. The stake of 20 comes back at once, less 1% of 5.
    const half = await quote(line, account, { size: usd(50) });
    expect(half).to.include({ arrivesNow: usd(19.95), waits: usd(25), remaining: usd(50) });
    await arrives(half, account);

    const rest = await quote(line, account);
    expect(rest).to.include({ arrivesNow: -usd(0.05), waits: usd(45) });
    expect(rest.shortfall).to.include({ allowance: 0n, needed: usd(0.05) });
    await f.token.connect(account).approve(f.sbet, usd(0.05));
    await arrives(rest, account);
    expect(await f.sbet.netPaid(line.matchId, f.token, account)).to.equal(-usd(70));
  });

  it("sells shares, whichever side they are, and names the account's other holdings", async () => {
    const market = await f.newMarket();
    const account = await buyer(market, 1, 100);
    await fund(f.token, account, 400n, f.exchange.address);
    await f.take(f.dave, 1_000, await market.order(account));
    await market.post(f.alice, long(0.5, 500));

    const first = await quote(market, account);
    expect(first).to.deep.include({ venue: "book", others: [{ venue: "amm", side: "short", size: usd(100) }] });
    expect(codes(first)).to.deep.equal(["OTHER_HOLDING"]);

    const shares = await quote(market, account, { venue: "amm" });
    expect(shares).to.include({ venue: "amm", side: "short", size: usd(100), arrivesNow: COST - 1n, remaining: 0n });
    await arrives(shares, account);
    expect(await f.markets.amm.sharesOf(market.marketId, 1, account)).to.equal(0);
  });

  it("sells shares down to a price", async () => {
    const market = await f.newMarket();
    const account = await buyer(market, 0, 100);
    const offer = await quote(market, account, { minPrice: price(0.6), slippageBps: 1_000 });
    // The price is 0.6 with 100 ln 1.5 shares left.
    expect(offer.remaining).to.be.closeTo(40_546_511n, 20);
    expect(offer.minProceeds).to.be.closeTo(offer.arrivesNow, 5);
    await arrives(offer, account);
    expect(await f.markets.amm.sharesOf(market.marketId, 0, account)).to.equal(offer.remaining * 10n ** 12n);
    expect((await f.markets.amm.getOutcomePrices(market.marketId))[0]).to.be.within(price(0.6), price(0.6) + 40n);
  });

  it("pays nobody's gas unless its operator has set a key", async () => {
    expect(await f.api.sponsor()).to.deep.equal({ enabled: false, tokens: [] });
    const request = { matchId: f.matchId, token: f.tokenAddress, account: f.bob.address };
    for (const method of ["quoteSponsoredCashOut", "relayClaim"]) await refused(f.api[method](request), "SPONSOR_OFF");
  });

  it("says what the AMM defers", async () => {
    const market = await f.newMarket();
    const [loser, gainer] = [await buyer(market, 1, 5_000), await buyer(market, 0, 5_000)];
    await arrives(await quote(market, loser), loser);
    const offer = await quote(market, gainer);
    // It paid 69.31, and can take that and the seed of 120 now.
    expect(offer.arrivesNow).to.be.closeTo(usd(189.3147), 100);
    const tx = gainer.sendTransaction(offer.transaction);
    await expect(tx).to.changeTokenBalance(f.token, gainer, offer.arrivesNow);
    await expect(tx).to.emit(f.markets.amm, "ProfitDeferred").withArgs(market.marketId, gainer, offer.waits);
  });
});
