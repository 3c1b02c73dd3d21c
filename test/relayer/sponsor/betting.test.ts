import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { MAX_PRICE, Relayer } from "../../../sdk";
import { refused } from "../../support/book";
import { failureOf } from "../../support/errors";
import { price } from "../../support/exchange";
import { COST, usd } from "../../support/markets";
import { long, short } from "../../support/orders";
import { RELAY_FEE, setUpSponsor } from "../../support/sponsor";
import { withSports } from "../../support/sports";

describe("Relayer: betting with no ETH", () => {
  let f;
  before(async () => (f = await setUpSponsor()));
  after(() => f.stack.close());

  async function bookAt(probability) {
    const book = await f.newBook();
    await book.post(f.alice, short(probability, usd(1_000)));
    return book;
  }
  const sponsorHolds = async (dollars) => {
    await f.token.connect(f.sponsor).transfer(f.owner, await f.token.balanceOf(f.sponsor));
    await f.token.mint(f.sponsor, usd(dollars));
  };

  it("says that it is on, and its fees", async () => {
    const { enabled, sender, tokens } = await f.api.sponsor();
    expect([enabled, sender]).to.deep.equal([true, f.sponsor.address]);
    expect(tokens[0]).to.deep.equal({ token: f.tokenAddress, relayFee: RELAY_FEE, minPayout: usd(5) });
  });

  it("bets at the book's price, cashes out a part from an empty wallet, and pays the rest", async () => {
    const [book, bettor] = [await bookAt(0.4), await f.newBettor(40.25)];
    await sponsorHolds(100);

    // The limit is 0.5, and nobody keeps the difference.
    expect(await bettor.bet(book, { amount: usd(40), maxPrice: price(0.5) })).to.include({
      payout: usd(100),
      cost: usd(40),
    });
    expect([await bettor.balance(), await f.positionOf(bettor.wallet, book.matchId)]).to.deep.equal([0n, usd(100)]);

    await book.post(f.carol, long(0.7, usd(700)));
    const { quote, proceeds } = await bettor.cashOut(book, { size: usd(60), minPrice: price(0.7) });
    expect([quote.arrivesNow, proceeds, await bettor.balance()]).to.deep.equal([usd(41.75), usd(41.75), usd(41.75)]);

    await refused(bettor.claim(book), "NO_POSITION");
    await f.settle(MAX_PRICE, book.match);
    expect((await bettor.claim(book)).payout).to.equal(usd(40));
    expect([await bettor.balance(), await f.token.balanceOf(f.sponsor)]).to.deep.equal([usd(81.75), usd(100.5)]);
    expect([await hre.ethers.provider.getBalance(bettor.wallet), await bettor.wallet.getNonce()]).to.deep.equal([
      0n,
      0,
    ]);
  });

  it("refuses a cash-out whose stake the sponsor cannot advance", async () => {
    const [book, bettor] = [await bookAt(0.4), await f.newBettor(40.25)];
    await bettor.bet(book, { size: usd(100) });
    await book.post(f.carol, long(0.7, usd(700)));
    await sponsorHolds(29);
    await refused(bettor.cashOut(book), "SPONSOR_LACKS_FUNDS", { needed: usd(30), balance: usd(29) });

    await f.token.mint(bettor.wallet, usd(30.25));
    expect((await bettor.cashOut(book)).proceeds).to.equal(usd(69.75));
  });

  it("holds back a sports bet's profit, and takes the fee from the stake", async () => {
    const [line] = (await f.api.publishEvent((await withSports(f).list()).eventId)).lines;
    const post = async (maker, fields) => f.api.postOrder(await f.order(maker, { matchId: line.matchId, ...fields }));
    const bettor = await f.newBettor(20.25);
    await post(f.alice, short(0.2, usd(80)));
    await bettor.bet(line, { amount: usd(20) });
    await post(f.carol, long(0.9, usd(90)));
    await sponsorHolds(10);

    expect((await bettor.cashOut(line)).quote).to.include({ arrivesNow: usd(19.75), waits: usd(70) });
    expect(await bettor.balance()).to.equal(usd(19.75));
  });

  it("leaves a history that adds up to the wallet's change, with every kind of fee", async () => {
    const [market, bettor] = [await f.newMarket(), await f.newBettor(100)];
    await f.treasury.setProtocolFeeBps(100);
    await sponsorHolds(100);
    await market.post(f.alice, short(0.4, usd(30)));
    await bettor.bet(market, { amount: usd(99.75) });
    await market.post(f.carol, long(0.3, usd(30)));
    for (const venue of ["book", "amm"]) await bettor.cashOut(market, { venue });
    await f.treasury.setProtocolFeeBps(0);

    const { items } = await f.api.history(bettor.address);
    expect(items.filter(({ kind }) => kind === "relay-fee")).to.have.length(3);
    expect(items.reduce((sum, { cash }) => sum + cash, usd(100))).to.equal(await bettor.balance());
  });

  it("sends a bet of ten orders and the AMM within its gas", async () => {
    const [market, bettor] = [await f.newMarket(), await f.newBettor(100)];
    for (let level = 0; level < 11; level++) await market.post(await f.newMaker(usd(1)), short(0.4, usd(0.6)));
    const { quote, receipt } = await bettor.bet(market, { amount: usd(50) });
    expect([quote.route.orders.length, quote.legs.length]).to.deep.equal([10, 2]);
    expect(receipt.gasUsed).to.be.below(1_500_000);
  });

  it("refuses dust, a short fee, another sender, a near deadline and a forgery, and sends nothing", async () => {
    const [book, bettor] = [await bookAt(0.4), await f.newBettor(100)];
    const [sent, signed] = [await f.sponsor.getNonce(), (changes) => f.signBet(bettor, book, usd(10), changes)];
    const relays = async (changes, code, facts) => refused(f.api.relayBet(await signed(changes)), code, facts);

    await refused(bettor.bet(book, { amount: usd(1) }), "BET_TOO_SMALL");
    await refused(bettor.bet(book, { amount: usd(100) }), "INSUFFICIENT_FUNDS", { needed: usd(100.25) });
    await relays({ bet: { minPayout: 1n } }, "BET_TOO_SMALL", {});
    await relays({ bet: { token: f.bob.address } }, "UNSUPPORTED_TOKEN", {});
    await relays({ bet: { deadline: f.now() + 30n } }, "INVALID_REQUEST", { field: "deadline" });
    await relays({ relay: { relayFee: RELAY_FEE - 1n } }, "INVALID_REQUEST", { field: "relay.relayFee" });
    await relays({ relay: { sender: f.bob.address } }, "INVALID_REQUEST", { field: "relay.sender" });
    await relays({ relay: { account: f.bob.address } }, "WOULD_REVERT", { error: "NotSignedByAccount" });
    expect(await f.sponsor.getNonce()).to.equal(sent);
  });

  it("sells what a partial cash-out has left, though that is below the least bet", async () => {
    const [book, bettor] = [await bookAt(0.4), await f.newBettor(10)];
    await bettor.bet(book, { size: usd(10) });
    await book.post(f.carol, long(0.35, usd(35)));
    await bettor.cashOut(book, { size: usd(9) });

    expect((await bettor.cashOut(book)).proceeds).to.equal(usd(0.35) - RELAY_FEE);
    expect(await f.positionOf(bettor.wallet, book.matchId)).to.equal(0n);
  });

  it("names the approval to make for a token without permits", async () => {
    const [book, bettor, token] = [await f.newBook(), await f.newBettor(0), f.token18.target];
    await fund(f.token18, f.alice, usd(60), f.exchange.address);
    await f.token18.mint(bettor.wallet, usd(50));
    await book.post(f.alice, { ...short(0.4, usd(60)), token });
    const error = await failureOf(bettor.bet(book, { token, amount: usd(40) }));
    expect([error.code, error.message]).to.satisfy(
      ([code, words]) => code === "NO_PERMIT" && words.includes(f.router.target),
    );
  });

  it("signs nothing that a relayer drafts beyond the bettor's choice", async () => {
    const [book, market] = [await bookAt(0.4), await f.newMarket()];
    const dear = await book.order(f.carol, short(0.6, usd(100)));
    let change;
    const lying = new Relayer(f.relayer.url);
    for (const method of ["quoteSponsoredBet", "quoteSponsoredCashOut"])
      lying[method] = async (request) => {
        const quote = await f.api[method](request);
        for (const [key, fields] of Object.entries(change))
          quote[key] = typeof fields === "object" ? { ...quote[key], ...fields } : fields;
        return quote;
      };
    const bettor = await f.newBettor(200, lying);
    const fails = async (action, code) => expect((await failureOf(action)).code, Object.keys(change)[0]).to.equal(code);

    for (change of [
      { bet: { isLong: false } },
      { bet: { matchId: market.matchId } },
      { bet: { token: f.token18.target } },
      { bet: { maxCost: usd(40) + 1n } },
      { bet: { minPayout: usd(50) } },
      { bet: { deadline: f.now() + BigInt(DAY) } },
      { route: { orders: [dear] } },
      { route: { orders: [await book.order(f.carol, { ...short(0.4, usd(100)), timestamp: f.now() + 900n })] } },
      { route: { integrator: f.bob.address } },
      { route: { shares: 10n ** 18n, maxSharesCost: usd(0.6) } },
    ])
      await fails(bettor.bet(book, { amount: usd(40), maxPrice: price(0.5) }), "BAD_QUOTE");
    change = { relayFee: RELAY_FEE + 1n };
    await fails(bettor.bet(book, { amount: usd(40) }), "RELAY_FEE_TOO_HIGH");

    change = {};
    await fails(bettor.bet(book, { amount: usd(4), minSize: usd(11) }), "BAD_QUOTE");
    for (const each of [book, market]) await bettor.bet(each, { size: usd(50) });
    await book.post(f.carol, long(0.3, usd(300)));
    // 10 of the 50 sell for 3 on the book, and for a little over 6 at the AMM, before the relay fee.
    for (const [each, dollars] of [
      [book, 3],
      [market, 7],
    ])
      await fails(bettor.cashOut(each, { size: usd(10), minProceeds: usd(dollars) - RELAY_FEE + 1n }), "BAD_QUOTE");
    const mean = { ...(await book.order(f.carol, long(0.011, usd(9)))), direction: "0" };
    for (change of [
      { bet: { closeOnly: false } },
      { route: { exactSize: usd(11) } },
      { route: { exactSize: 0n } },
      { route: { orders: [mean] } },
    ])
      await fails(bettor.cashOut(book, { size: usd(10), minPrice: price(0.1) }), "BAD_QUOTE");
    change = { sale: { outcomeIndex: "0" } };
    lying.quoteSponsoredCashOut = (
      (honest) => (request) =>
        honest({ ...request, side: "long" })
    )(lying.quoteSponsoredCashOut);
    await fails(bettor.cashOut(market, { side: "short" }), "BAD_QUOTE");
    for (change of [
      { sale: { marketId: 0n } },
      { sale: { outcomeIndex: 1 } },
      { sale: { minPayout: usd(4) } },
      { sale: { maxDeferred: usd(1) } },
      { sale: { shares: 11n * 10n ** 18n } },
    ])
      await fails(bettor.cashOut(market, { size: usd(10), side: "long", minPrice: price(0.5) }), "BAD_QUOTE");
  });

  it("takes the chain's word for what became of a signature, and never bets twice for one", async () => {
    const book = await bookAt(0.4);
    const { receipt: anothers } = await (await f.newBettor(10)).bet(book, { amount: usd(4) });
    const [lying, kept] = [new Relayer(f.relayer.url), []];
    const bettor = await f.newBettor(100, lying);
    const codeOf = async () => (await failureOf(bettor.bet(book, { amount: usd(4) }))).code;

    // It keeps two signatures, names another's transaction for each, and then sends both.
    lying.relayBet = async (signed) => (kept.push(signed), { hash: anothers.hash, status: "mined" });
    expect([await codeOf(), await codeOf()]).to.deep.equal(["NOT_DELIVERED", "NOT_DELIVERED"]);
    for (const signed of kept) await f.api.relayBet(signed).catch(({ code }) => expect(code).to.equal("WOULD_REVERT"));
    expect([await codeOf(), kept.length, await bettor.balance()]).to.deep.equal(["ALREADY_RELAYED", 2, usd(95.75)]);

    // It places the bet, and says that it failed.
    lying.relayBet = (signed) => f.api.relayBet(signed).then(() => Promise.reject(new Error("It failed")));
    expect([await codeOf(), await bettor.balance()]).to.deep.equal(["ALREADY_RELAYED", usd(91.5)]);

    // It refuses a bet of 40, and sends that one when the bettor signs for 4.
    lying.relayBet = (signed) => (kept.unshift(signed), Promise.reject(new Error("It failed")));
    await failureOf(bettor.bet(book, { amount: usd(40) }));
    lying.relayBet = () => f.api.relayBet(kept[0]);
    expect([await codeOf(), await bettor.balance()]).to.deep.equal(["ALREADY_RELAYED", usd(51.25)]);
  });

  it("loses only these features on a deployment of the first release", async () => {
    const [market, bettor] = [await f.newMarket(), await f.newBettor(100)];
    await bettor.bet(market, { size: usd(10) });
    const { chain } = f.relayer.parts;
    const { bets } = chain;
    chain.bets = { hasExactTrades: false, hasLongSignatures: false, hasSignedSales: false };
    try {
      await expect(bettor.bet(market, { size: usd(10) })).to.be.rejectedWith("no BetRouter");
      await expect(bettor.cashOut(market)).to.be.rejectedWith("without sales by signature");

      const [terms, account] = [{ matchId: market.matchId, token: f.tokenAddress }, f.bob.address];
      await market.post(f.alice, short(0.4, usd(6)));
      const whole = await f.api.quoteBet({ ...terms, side: "long", size: usd(50), taker: account });
      expect(whole.warnings.map(({ message }) => message).join()).to.include("no BetRouter");

      // At 0.1 a unit, an amount closes only multiples of 10.
      await f.take(f.carol, 1_000, await market.order(f.bob, long(0.2, 201)));
      await market.post(f.carol, long(0.9, usd(9)));
      const offer = await f.api.quoteCashOut({ ...terms, account, slippageBps: 100 });
      expect(offer).to.include({ size: 1_000n, remaining: 5n, arrivesNow: 900n });
      expect(f.sbet.interface.parseTransaction(offer.transaction).name).to.equal("tradeWith");
      await f.bob.sendTransaction(offer.transaction);
      expect(await f.positionOf(f.bob, market.matchId)).to.equal(5);
    } finally {
      chain.bets = bets;
    }
  });

  // Last, as it moves the clock past every match.
  it("splits a bet, sells shares, and pays both venues", async () => {
    const [market, bettor] = [await f.newMarket(), await f.newBettor(100)];
    await market.post(f.alice, short(0.4, usd(30)));
    expect(await bettor.bet(market, { size: usd(150) })).to.include({ payout: usd(150), cost: usd(20) + COST });

    const before = await bettor.balance();
    const { quote, proceeds } = await bettor.cashOut(market, { venue: "amm", size: usd(98), minPrice: price(0.5) });
    // 100 ln((e + 1) / (e^0.02 + 1)) is 61.0064.
    expect(proceeds).to.be.closeTo(usd(61.0064) - RELAY_FEE, 100);
    expect([quote.arrivesNow, (await bettor.balance()) - before]).to.deep.equal([proceeds, proceeds]);

    await time.increaseTo(f.match.recoveryDeadline);
    const signatures = f.graders
      .slice(0, 2)
      .map((grader) => f.markets.withRunner(grader).signResult(market.marketId, 0));
    await f.markets.submitResult(market.marketId, 0, await Promise.all(signatures));
    await time.increase(DAY + 1);
    await f.markets.finalize(market.marketId);
    expect((await bettor.claim(market)).payout).to.equal(usd(52));
    expect(await bettor.balance()).to.equal(before + proceeds + usd(52));
  });
});
