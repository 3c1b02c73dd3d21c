import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { once } from "node:events";
import { join } from "node:path";
import { mine, setBalance, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, parseUnits, Wallet, ZeroAddress } from "ethers";
import hre from "hardhat";
import { serveOptionQuotes } from "../../../examples/optionsMaker";
import { readConfig } from "../../../relayer/src/core/config";
import { createKeeper } from "../../../relayer/src/parts";
import { optionChanges } from "../../../relayer/src/store/schema";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { instrumentName, Options, OptionServer, OptionsRelayer, PriceBets } from "../../../sdk";
import { toWire } from "../../../sdk/relayer";
import { failureOf } from "../../support/errors";
import { openNodeProxy } from "../../support/nodeProxy";
import { long } from "../../support/orders";
import { openQuoteServer } from "../../support/quoteServer";
import { eventually } from "../../support/relayer";
import { openBets } from "../../support/relayerBets";

const usd = (dollars) => parseUnits(`${dollars}`, 6);
const wad = (amount) => parseEther(`${amount}`);

// The relayers share a store, one after the other. Each test starts from the same chain.
describe("Relayer: options and price bets", () => {
  const wallet = Wallet.createRandom();
  let stack, node, relayer, api, options, feed, ownFeed, snapshot, expiry, CALL;
  let alice, bob, first, second, poor, sample, sampleMaker, servers;

  async function start(settings = {}) {
    await relayer?.stop();
    const listed = Object.entries(servers).map(([name, { address, url }]) => ({ name, address, url }));
    const own = { SBET_RPC_URL: node.url, SBET_OPTION_SERVERS: JSON.stringify(listed), SBET_LOG_LEVEL: "silent" };
    relayer = await stack.start({ ...own, SBET_POLL_MS: "60000", SBET_REREAD_MS: "600000", ...settings });
    api = new OptionsRelayer(relayer.url, { retries: 0 });
  }
  async function deposit(account, dollars) {
    await options.deposit(usd(dollars), account.address);
    await relayer?.sync();
  }
  async function synquote(path, { address }, query = "") {
    await relayer.sync();
    return (
      await fetch(`${relayer.url}/synquote/${path}?address=${address.toLowerCase()}&network=localhost${query}`)
    ).json();
  }
  const quote = (trader, size, instrument = CALL) =>
    api.quoteOption({ trader: trader.address, instrument, size: wad(size) });
  async function trade(trader, size, cost) {
    first.cost = cost;
    await api.send(trader, (await api.acceptOption(await quote(trader, size))).transaction);
    await relayer.sync();
  }
  /** One round of a new keeper. Returns how many transactions it sent. */
  async function keep() {
    const [keeper, sent] = [
      createKeeper(relayer.parts, wallet.privateKey),
      () => hre.ethers.provider.getTransactionCount(wallet),
    ];
    const before = await sent();
    await Promise.all([keeper.renew(), relayer.sync()]);
    await keeper.work();
    await keeper.resign();
    return (await sent()) - before;
  }
  async function expireAt(price) {
    await time.increaseTo(expiry - 60);
    await feed.report(price * 1e8);
    await time.increaseTo(expiry + 60);
  }

  before(async () => {
    stack = await openBets({ onDisk: true });
    const { accounts, token6 } = stack;
    const { deployment } = stack.node;
    ({ alice, bob } = stack);
    node = await openNodeProxy(stack.node.rpcUrl);
    options = await Options.connect(deployment, accounts[0]);
    feed = await hre.ethers.getContractAt("TestFeed", deployment.contracts.TestFeed.address);
    ownFeed = await hre.ethers.deployContract("TestFeed", ["BTC / USD", 60_000e8]);
    await feed.report(2_000e8);
    await fund(token6, accounts[0], usd(1_000_000), options.address);
    await setBalance(wallet.address, parseEther("10"));

    const contractWallet = await hre.ethers.deployContract("PlainWallet", [accounts[5], token6, options.address]);
    first = await openQuoteServer(accounts[4], accounts[4].address, options.domain);
    second = await openQuoteServer(accounts[5], contractWallet.target, options.domain);
    poor = await openQuoteServer(accounts[6], accounts[6].address, options.domain);
    sampleMaker = options.withRunner(accounts[7]);
    sample = { ...(await serveOptionQuotes(sampleMaker)), address: accounts[7].address };
    for (const account of [first, second, sample]) await deposit(account, 10_000);
    await deposit(alice, 2_000);

    expiry = (Math.floor((await time.latest()) / DAY) + 30) * DAY + DAY / 3;
    CALL = instrumentName({ symbol: "ETH", expiry: BigInt(expiry), strike: wad(2_000), isCall: true });
    servers = { first, second, poor };
    snapshot = await takeSnapshot();
    await start();
  });
  beforeEach(async () => {
    await snapshot.restore();
    await relayer.sync();
    await relayer.parts.db.execute("delete from option_offers");
    for (const server of [first, second, poor]) Object.assign(server, { cost: undefined, faults: {}, calls: [] });
  });
  after(async () => {
    await stack.close();
    for (const server of [first, second, poor, sample, node]) await server.close();
  });

  it("goes from a request for a quote to a settled profit, across instances", async () => {
    [first.cost, second.cost] = [276.02, 276.03];
    const offer = await quote(alice, 2);
    expect(offer).to.include({ server: "first", premium: usd(276.02) });

    // The maker would have 10,000 and two marks, against two marks and 7.5% of 2,000 for each.
    const mark = Number(offer.mark) / 1e18;
    const [{ projected_account_health_factor: projected, ...asked }] = first.callsTo("requestQuote");
    expect(asked).to.deep.equal({
      ...{ chain: "localhost", market: "ETH", expiry_time: expiry, strike_price: 2_000, is_call: true, size: 2 },
      ...{ direction: "buy", address: alice.address, current_account_health_factor: 10 },
    });
    expect(projected).to.equal(10);
    await quote(alice, 10);
    const large = first.callsTo("requestQuote")[1].projected_account_health_factor;
    expect(large).to.be.closeTo((10_000 + 10 * mark) / (10 * (mark + 150)), 0.001);

    await start();
    const accepted = await api.acceptOption(offer);
    expect((await api.acceptOption(offer)).quote).to.deep.equal(accepted.quote);
    expect(first.callsTo("acceptQuote")).to.deep.equal([{ quote_identifier: Number(offer.nonce) }]);
    const { hash } = await api.send(alice, accepted.transaction);
    const timestamp = await time.latest();
    await relayer.sync();
    await Promise.all([relayer.parts.desk.confirm(), relayer.parts.desk.confirm()]);
    expect(first.callsTo("txConfirmation")).to.deep.equal([
      { quote_identifier: Number(offer.nonce), transaction_hash: hash },
    ]);
    expect((await failureOf(api.acceptOption(offer))).message).to.include("traded or cancelled");

    const held = { instrument_name: CALL, side: "LONG", size: 2 };
    expect(await synquote("account/positions/open", alice)).to.deep.equal([{ ...held, average_basis: 138.01 }]);
    expect(await synquote("account/trades", alice)).to.deep.equal([{ ...held, basis: 276.02, timestamp, pnl: 0 }]);
    const status = await synquote("account/status", first);
    expect(status).to.include({ usdc_balance: 10_276.02, account_health_factor: 10 });
    expect(status.maintenance_margin).to.be.closeTo(2 * (mark + 150), 0.1);
    expect(status.initial_margin).to.be.closeTo(2 * (mark + 300), 0.1);

    // It is listed as settled both before and after anyone has settled it.
    await expireAt(2_300);
    const settled = { ...held, average_basis: 138.01, settlement_price: 2_300, pl: 323.98 };
    for (const sent of [2, 0]) {
      expect(await synquote("account/positions/open", alice)).to.deep.equal([]);
      expect(await synquote("account/positions/settled", alice)).to.deep.equal([settled]);
      expect(await synquote("account/positions/settled", first)).to.deep.equal([
        { ...settled, side: "SHORT", pl: -323.98 },
      ]);
      expect(await keep()).to.equal(sent);
    }
    await options.withRunner(alice).withdraw(usd(2_323.98));
  });

  it("follows the basis through a second purchase, a sale, a flip and a close", async () => {
    await trade(alice, 1, 100);
    await trade(alice, 2, 260);
    await trade(alice, -1, 150);
    expect((await api.optionPositions(alice.address)).items[0]).to.include({ size: wad(2), averageBasis: wad(120) });
    await trade(alice, -3, 330);
    expect(await synquote("account/positions/open", alice)).to.deep.equal([
      { instrument_name: CALL, side: "SHORT", size: 1, average_basis: 110 },
    ]);
    await trade(alice, 1, 104.9);

    const pnlOf = async (...asked) => (await synquote("account/trades", ...asked)).map(({ pnl }) => pnl);
    expect(await pnlOf(alice)).to.deep.equal([0, 0, 30, -20, 5.1]);
    expect(await pnlOf(first, "&offset=2")).to.deep.equal([-30, 20, -5.1]);
    const page = await api.optionTrades(alice.address, { limit: 3 });
    const rest = await api.optionTrades(alice.address, { cursor: page.next });
    expect([...page.items, ...rest.items].map(({ cash }) => cash)).to.deep.equal(
      [-104.9, 330, 150, -260, -100].map(wad),
    );

    // Nobody holds it, but its sellers still hold up withdrawals.
    await expireAt(2_000);
    expect(await synquote("account/positions/settled", alice)).to.deep.equal([]);
    expect((await options.getAccount(alice.address)).hold).to.equal("unsettled expiry");
    expect(await keep()).to.equal(1);
    expect(await options.getAccount(alice.address)).to.include({ withdrawable: usd(2_015.1) });
  });

  it("moves only the signed premium, whatever else a server's answers say", async () => {
    const more = (answer) => ({ ...answer, fee: 5, recipient: bob.address });
    first.faults = { requestQuote: more, acceptQuote: (answer) => ({ ...more(answer), usd_cost: 1 }) };

    await trade(alice, 1, 100);

    const cashOf = async (account) => (await synquote("account/status", account)).usdc_balance;
    expect([await cashOf(alice), await cashOf(first), await cashOf(bob)]).to.deep.equal([1_900, 10_100, 0]);
  });

  it("pages by 1,000, and answers an unknown account as an empty one", async () => {
    await trade(alice, 1, 100);
    const { db } = relayer.parts;
    const [row] = await db.select().from(optionChanges);
    await db.insert(optionChanges).values(Array.from({ length: 1_000 }, (_, at) => ({ ...row, logIndex: 100 + at })));
    expect(await synquote("account/trades", { address: row.account })).to.have.length(1_000);
    expect(await synquote("account/trades", { address: row.account }, "&offset=1000")).to.have.length(1);

    for (const list of ["positions/open", "positions/settled", "trades"])
      expect(await synquote(`account/${list}`, bob)).to.deep.equal([]);
    expect(await synquote("account/status", bob)).to.deep.equal({
      ...{ account_health_factor: 10, maintenance_margin: 0, initial_margin: 0, usdc_balance: 0 },
    });
    const response = await fetch(`${relayer.url}/synquote/listings?network=arbitrum&market=ETH`);
    expect([response.status, (await response.json()).error.message]).to.satisfy(
      ([code, message]) => code === 400 && message.includes('"localhost"'),
    );
  });

  it("passes over a server that is slow, wrong, huge, redirecting or short of margin", async () => {
    [first.cost, second.cost, poor.cost] = [100, 140, 1];
    const faults = [
      (_, response) => response,
      (_, response) => response.end("<html>"),
      (_, response) => response.writeHead(307, { location: `${poor.url}/requestQuote` }).end(),
      (answer, response) => response.writeHead(500).end(JSON.stringify(answer)),
      ...[
        { usd_cost: 100.001 },
        { usd_cost: -1 },
        { usd_cost: "100" },
        { quote_identifier: 2 ** 53 },
        { more: "x".repeat(20_000) },
      ].map((change) => (answer) => ({ ...answer, ...change })),
    ];
    for (const fault of faults) {
      first.faults.requestQuote = fault;
      expect(await quote(alice, 1), `${fault}`).to.include({ server: "second", premium: usd(140) });
    }
    expect(poor.callsTo("requestQuote")).to.have.length(faults.length);

    // The seller gets the highest, here from a contract wallet.
    first.faults = {};
    const offer = await quote(alice, -1);
    await options.withRunner(alice).trade((await api.acceptOption(offer)).quote);
    expect(await options.contract.cashOf(alice)).to.equal(wad(2_140));
  });

  it("hands out no transaction that would fail, and then leaves that maker out", async () => {
    [first.cost, second.cost] = [100, 140];
    const maker = options.withRunner(stack.accounts[4]);
    const faults = {
      "did not stand by": () => ({ quote_available: false }),
      "did not sign": (answer) => ({ ...answer, settlement_deadline: answer.settlement_deadline + 1 }),
      "deadline that is past": (answer) => ({ ...answer, settlement_deadline: 1 }),
      "traded or cancelled": (answer) => answer,
      "lacks the margin": (answer) => answer,
    };
    for (const [index, [words, fault]] of Object.entries(faults).entries()) {
      const trader = stack.accounts[10 + index];
      await deposit(trader, 200);
      const offer = await quote(trader, 1);
      first.faults.acceptQuote = fault;
      if (index === 3) await maker.cancelQuotes([offer.nonce]);
      if (index === 4) await maker.withdraw(usd(10_000));

      const { code, message } = await failureOf(api.acceptOption(offer));
      expect([offer.server, code, message.includes(words)], message).to.deep.equal(["first", "QUOTE_DECLINED", true]);
      expect(await quote(trader, 1)).to.include({ server: "second" });
    }
  });

  it("has makers sign only for a trader with the cash, and only ten times a minute for nothing", async () => {
    first.cost = 100;
    expect(await failureOf(api.acceptOption(await quote(bob, 1)))).to.include({ code: "INSUFFICIENT_MARGIN" });
    for (let count = 0; count < 10; count++) await api.acceptOption(await quote(alice, 1));
    const offer = await quote(alice, 1);
    expect(await failureOf(api.acceptOption(offer))).to.include({ code: "TOO_MANY_ORDERS" });
    expect(first.callsTo("acceptQuote")).to.have.length(10);

    await relayer.parts.db.execute("update option_offers set offered_at = now() - interval '61 seconds'");
    expect(await failureOf(api.acceptOption(offer))).to.include({ code: "NOT_FOUND" });
  });

  it("names what is wrong with a request", async () => {
    const refusals = {
      "multiple of 0.01": () => quote(alice, 0.001),
      "has expired": () => quote(alice, 1, "ETH-1APR22-2000-C"),
      "366 days": () => quote(alice, 1, "ETH-1APR99-2000-C"),
      "There are: ETH": () => quote(alice, 1, CALL.replace("ETH", "BTC")),
      "No maker": () => quote(alice, 1),
      "no usable price": () =>
        time
          .increase(2 * DAY)
          .then(relayer.sync)
          .then(() => quote(alice, 1)),
    };
    for (const [words, ask] of Object.entries(refusals)) expect((await failureOf(ask)).message).to.include(words);
  });

  it("has the SDK refuse an answer that is not what was quoted", async () => {
    first.cost = 100;
    const offer = await quote(alice, 1);
    const { quote: signed, transaction } = await api.acceptOption(offer);
    let answer;
    const liar = createServer((_, response) => response.end(toWire(answer)));
    await once(liar.listen(0, "127.0.0.1"), "listening");
    const client = new OptionsRelayer(`http://127.0.0.1:${liar.address().port}`);
    try {
      const lies = [
        { quote: { ...signed, premium: usd(101) }, transaction },
        ...[{ to: bob.address }, { data: "0x" }, { value: 1n }].map((lie) => ({
          quote: signed,
          transaction: { ...transaction, ...lie },
        })),
      ];
      for (answer of lies) expect(await failureOf(client.acceptOption(offer))).to.include({ code: "BAD_QUOTE" });
      answer = { ...offer, size: -offer.size };
      const request = { trader: alice.address, instrument: CALL, size: offer.size };
      expect(await failureOf(client.quoteOption(request))).to.include({ code: "BAD_QUOTE" });
    } finally {
      liar.close().closeAllConnections();
    }
  });

  it("shows the best of what the servers show, and asks them only when somebody looks", async () => {
    const put = CALL.replace(/C$/, "P");
    first.shown = {
      [CALL]: { bid: 130.1, ask: 145 },
      [put]: { bid: 1.001, ask: 7.23 },
      "ETH-1APR22-2000-C": { ask: 1 },
    };
    second.shown = { [CALL]: { bid: 130, ask: 144.99 }, nonsense: { ask: 1 }, [CALL.replace("2000", "2100")]: null };
    expect(first.calls).to.be.empty;

    const { instruments, spot } = await api.optionChain("eth");
    expect([spot, (await api.optionMarkets())[0].spot]).to.deep.equal([wad(2_000), wad(2_000)]);
    expect(instruments.map(({ instrument, bid, ask }) => [instrument, bid, ask])).to.deep.equal([
      [CALL, wad(130.1), wad(144.99)],
      [put, undefined, wad(7.23)],
    ]);
    expect(instruments[0].mark).to.be.within(wad(134), wad(140));
    expect(first.callsTo("requestMarkets")).to.deep.equal([{ chain: "localhost", size: 1 }]);
    expect(await synquote("listings", bob, "&market=ETH")).to.deep.equal(
      [CALL, put].map((name) => ({ instrument_name: name })),
    );
  });

  it("liquidates once the keeper has cash, at a gain against the marks, and books it for both", async () => {
    await deposit(bob, 400);
    await trade(bob, -1, 130);
    await deposit(wallet, 0.01);
    expect(await keep()).to.equal(0);
    await feed.report(2_400e8);
    // It only has the exchange note the price.
    expect(await keep()).to.equal(1);
    await deposit(wallet, 9_999.99);
    expect(await keep()).to.equal(1);

    expect((await options.getAccount(bob.address)).standing.healthFactor).to.be.above(wad(1));
    const [[taken], [lost], [gain], [left]] = await Promise.all(
      [
        api.optionTrades(wallet.address),
        api.optionTrades(bob.address),
        api.optionPositions(wallet.address),
        api.optionPositions(bob.address),
      ].map(async (page) => (await page).items),
    );
    expect([taken.role, lost.role]).to.deep.equal(["liquidator", "liquidated"]);
    expect(await options.contract.cashOf(wallet)).to.equal(wad(10_000) + taken.cash);
    expect(gain.pnl).to.be.above(0n);
    expect(left.size).to.equal((await options.holdings(bob.address)).positions[0].size);
    expect(lost.pnl).to.equal(130n * lost.size - taken.cash);
  });

  it("books a liquidated long at four fifths of its mark", async () => {
    await deposit(bob, 400);
    await trade(bob, -1, 130);
    first.cost = 1;
    await options.withRunner(bob).takeOffer(api, await quote(bob, 1, CALL.replace("2000-C", "1900-P")));
    await feed.report(2_400e8);
    const { logs } = await options.withRunner(alice).liquidate(bob.address, { minPayment: 0 });
    await relayer.sync();

    const [short, long, { payment }] = logs.map((log) => options.contract.interface.parseLog(log).args);
    const [sold, boughtBack] = (await api.optionTrades(bob.address)).items;
    expect([short.position.isCall, sold.isCall]).to.deep.equal([true, false]);
    expect(sold.cash).to.be.closeTo((4n * long.mark * long.position.size) / wad(5), 2);
    expect(sold.cash + boughtBack.cash).to.equal(-payment);
  });

  it("holds withdrawals for a seller that it cannot liquidate, and frees them once somebody has", async () => {
    await deposit(bob, 400);
    await trade(bob, -1, 130);
    await feed.report(3_000e8);
    await keep();
    expect(await options.contract.flaggedAccount()).to.equal(bob.address);

    await options.withRunner(alice).liquidate(bob.address, { minPayment: 0 });
    await keep();
    expect(await options.contract.flaggedAccount()).to.equal(ZeroAddress);
  });

  it("has the SDK check an offer's market on the chain", async () => {
    first.cost = 100;
    const [offer, trader] = [await quote(alice, 1), options.withRunner(alice)];
    expect(await failureOf(trader.takeOffer(api, { ...offer, marketId: 1n }))).to.include({ code: "BAD_QUOTE" });

    await trader.takeOffer(api, offer);
    expect((await trader.getAccount()).positions).to.have.length(1);
  });

  it("winds up a market whose feed has died, but not one whose feed came back", async () => {
    await trade(alice, 1, 100);
    const outage = async () => (await options.contract.getMarket(0)).outageSince;
    await time.increase(2 * DAY);
    expect([await keep(), await keep(), await outage()]).to.deep.equal([1, 0, BigInt(await time.latest())]);
    await feed.report(2_100e8);
    expect([await keep(), await outage()]).to.deep.equal([1, 0n]);

    await time.increase(2 * DAY);
    await keep();
    await time.increase(7 * DAY);
    await options.contract.closeMarket.staticCall(0);
    await keep();
    const [before] = await synquote("account/positions/settled", alice);
    await options.settle(alice.address);
    expect(await synquote("account/positions/settled", alice)).to.deep.equal([before]);
    expect(before.pl).to.be.closeTo(Number(await options.contract.cashOf(alice)) / 1e18 - 2_000, 0.005);
  });

  it("asks the node nothing more once every option is settled", async () => {
    await trade(alice, 1, 100);
    await expireAt(1_900);
    const keeper = createKeeper(relayer.parts, wallet.privateKey);
    await keeper.renew();
    for (let round = 0; round < 2; round++) {
      await time.increase(60);
      node.calls.length = 0;
      await relayer.sync();
      await keeper.work();
    }
    await keeper.resign();
    expect([node.calls.length, await options.contract.dueExpiry(0)]).to.deep.equal([2, 0n]);
  });

  it("trades, settles and pays a price bet, and lists only trusted feeds", async () => {
    const bets = await PriceBets.connect(stack.node.deployment, bob);
    const terms = { price: 2_100.5e8, time: expiry, closesAt: expiry - DAY };
    const { matchId } = await bets.open({ ...terms, feed: feed.target });
    const other = await bets.open({ ...terms, feed: ownFeed.target });
    await bets.open({ ...terms, feed: feed.target, time: expiry + 1 });
    await relayer.sync();
    const title = `ETH / USD at or above 2,100.5 at ${new Date(expiry * 1000).toISOString().slice(0, 10)} 08:00 UTC`;
    const page = await api.priceBets({ status: "open", limit: 1 });
    expect(page.items[0]).to.include({ matchId, title, price: 210_050_000_000n, decimals: 8, status: "open" });
    expect((await api.priceBets({ cursor: page.next })).items.map((bet) => bet.time)).to.deep.equal([
      BigInt(expiry + 1),
    ]);
    expect(await failureOf(api.postOrder(await stack.order(alice, other)))).to.include({ code: "UNKNOWN_MATCH" });

    await api.postOrder(await stack.order(alice, { matchId }, long(0.4, 400_000)));
    expect(await api.priceBet(matchId)).to.include({ shortPrice: 600_000_000n });
    const bet = await api.quoteBet({
      matchId,
      token: stack.token,
      side: "short",
      amount: 600_000n,
      taker: bob.address,
    });
    await api.send(bob, bet.transaction);
    await relayer.sync();
    expect((await api.positions(alice.address)).items[0]).to.include({ title, position: 1_000_000n });
    expect((await api.history(bob.address)).items[0]).to.include({ title, cash: -600_000n });
    await api.postOrder(await stack.order(stack.accounts[0], { matchId }, long(0.3, 300_000)));
    const exit = await api.quoteCashOut({ matchId, token: stack.token, account: alice.address });
    await alice.call(exit.transaction);

    // One transaction settles it and one pays. The bet with no stakes is left alone.
    const before = await stack.token6.balanceOf(alice);
    await expireAt(2_100.5);
    expect([await keep(), (await stack.token6.balanceOf(alice)) - before]).to.deep.equal([2, 1_000_000n]);
    expect(await api.priceBet(matchId)).to.include({ status: "at-or-above" });

    await start({ SBET_PRICE_FEEDS: ownFeed.target });
    expect(await api.priceBet(other.matchId)).to.include({ description: "BTC / USD", status: "closed" });
    expect((await failureOf(start({ SBET_PRICE_FEEDS: options.address }))).message).to.include("not a Chainlink feed");
    await start();
    expect(await failureOf(api.priceBet(other.matchId))).to.include({ code: "UNKNOWN_MATCH" });
  });

  it("trades with the sample maker at what its chain shows, and confirms by itself", async () => {
    servers = { sample, first };
    first.shown = {};
    await start({ SBET_POLL_MS: "50" });
    const shown = (await api.optionChain("ETH")).instruments.findLast(({ strike }) => strike === wad(2_000));
    expect([shown.bid < shown.mark, shown.mark < shown.ask]).to.deep.equal([true, true]);
    // The chain's clock runs on with no block, which must not leave the signature's deadline behind.
    await time.setNextBlockTimestamp((await time.latest()) + 300);
    const offer = await quote(alice, 1, shown.instrument);
    expect(options.toCash(offer.premium)).to.be.closeTo(shown.ask, wad(0.05));
    await options.withRunner(alice).trade((await api.acceptOption(offer)).quote);
    expect((await options.holdings(sample.address)).positions[0].size).to.equal(wad(-1));

    await trade(alice, 1, 100);
    await eventually(() => expect(first.callsTo("txConfirmation")).to.have.length(1));
  });

  it("has the kit round for the maker, sign once, and refuse what is malformed", async () => {
    let isWilling = true;
    const traded = [];
    const kit = new OptionServer({
      ...{ options: sampleMaker, network: "localhost", price: () => wad(10.005) },
      ...{ confirm: () => isWilling, onTrade: ({ premium }, hash) => traded.push([premium, hash]) },
    });
    const request = { chain: "localhost", market: "ETH", expiry_time: expiry, strike_price: 2_000, is_call: true };
    const ask = (change) =>
      kit.handle("/mm/requestQuote", { ...request, size: 0.07, direction: "buy", address: bob.address, ...change });
    const [{ body: buy }, { body: sell }] = [await ask({}), await ask({ direction: "sell" })];
    expect([buy.usd_cost, sell.usd_cost]).to.deep.equal([10.01, 10]);

    const signed = await kit.handle("/acceptQuote", buy);
    await mine(5);
    isWilling = false;
    expect(await kit.handle("/acceptQuote", buy)).to.deep.equal(signed);
    for (const answer of [kit.handle("/acceptQuote", sell), kit.handle("/acceptQuote", {}), ask({ chain: "polygon" })])
      expect((await answer).body).to.deep.equal({ quote_available: false });
    for (let count = 0; count < 2; count++) await kit.handle("/txConfirmation", { ...buy, transaction_hash: "0x12" });
    expect(traded).to.deep.equal([[usd(10.01), "0x12"]]);
    for (const change of [{ size: 0.075 }, { size: -1 }, { direction: "long" }, { is_call: "false" }, { address: 1 }])
      expect(await ask(change)).to.include({ status: 400 });
  });

  it("refuses by name on a deployment without these contracts, and takes its name from the export", async () => {
    const contracts = { ...stack.node.deployment.contracts, OptionsExchange: undefined, PriceResolver: undefined };
    const SBET_DEPLOYMENT = join(stack.folder, "earlier.json");
    writeFileSync(SBET_DEPLOYMENT, JSON.stringify({ chainId: 31_337, contracts }));
    await start({ SBET_DEPLOYMENT });
    for (const asked of [() => api.optionMarkets(), () => api.optionTrades(bob.address), () => quote(bob, 1)])
      expect((await failureOf(asked)).message).to.include("no OptionsExchange");
    expect((await synquote("account/status", bob)).error.message).to.include("no OptionsExchange");
    expect((await failureOf(api.priceBets())).message).to.include("no PriceResolver");

    writeFileSync(SBET_DEPLOYMENT, JSON.stringify({ name: "arbitrum", chainId: 42_161, contracts }));
    const names = [undefined, "main"].map((SBET_NETWORK) => readConfig({ SBET_DEPLOYMENT, SBET_NETWORK }).SBET_NETWORK);
    expect(names).to.deep.equal(["arbitrum", "main"]);
  });
});
