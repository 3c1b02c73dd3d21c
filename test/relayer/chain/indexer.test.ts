import { mine, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther } from "ethers";
import { readConfig } from "../../../relayer/src/core/config";
import { createLogger } from "../../../relayer/src/core/log";
import { listCheckpoints } from "../../../relayer/src/store/history";
import { DAY } from "../../../scripts/time";
import { MatchStatus, MAX_PRICE } from "../../../sdk";
import { failureOf } from "../../support/errors";
import { NODE_KEY, openNodeProxy } from "../../support/nodeProxy";
import { eventually } from "../../support/relayer";
import { health, metric, openBets } from "../../support/relayerBets";

// Each test goes on from the chain that the last one left.
describe("the relayer's indexer", () => {
  let stack, proxy, relayer, alice, bob, won, open, market, resting, trades;
  const logged: string[] = [];

  async function start(options = {}) {
    const settings = { SBET_RPC_URL: proxy.url, SBET_LOG_LEVEL: "debug", SBET_STALE_MS: "0", SBET_REREAD_MS: "600000" };
    const log = createLogger(readConfig({ ...stack.settings, ...settings }), { write: (line) => logged.push(line) });
    relayer = await stack.start(settings, { log, ...options });
  }

  /** Every item, read one to a page. */
  async function all(what, { address }, query = {}) {
    const items = [];
    let cursor;
    do {
      const page = await relayer.api[what](address, { ...query, limit: 1, cursor });
      expect(page.items.length).to.be.at.most(1);
      items.push(...page.items);
      cursor = page.next;
    } while (cursor);
    return items;
  }

  const byMatch = (items, field) => Object.fromEntries(items.map((item) => [item.matchId, item[field]]));
  const nonzero = (pairs) => Object.fromEntries(pairs.filter(([, value]) => value !== 0n));

  async function expectTheChainsState() {
    await relayer.sync();
    const { exchange, markets, token } = stack;
    for (const account of [alice, bob]) {
      const [book, amm] = [[], []];
      for (const { matchId } of [won, open])
        book.push([matchId, await exchange.contract.getPositionDirect(matchId, token, account)]);
      for (const [outcome, { matchId }] of market.outcomes.entries())
        amm.push([matchId, await markets.amm.sharesOf(market.marketId, outcome, account)]);
      const winnings = await exchange.listWinnings(account.address);
      const redeemable = await markets.amm.redeemable(market.marketId, account);

      expect(byMatch(await all("positions", account), "position")).to.deep.equal(nonzero(book));
      expect(byMatch(await all("positions", account, { venue: "amm" }), "position")).to.deep.equal(nonzero(amm));
      expect(byMatch(await all("claimable", account), "payout")).to.deep.equal(byMatch(winnings, "payout"));
      expect((await all("claimable", account, { venue: "amm" })).map(({ payout }) => payout)).to.deep.equal(
        redeemable === 0n ? [] : [redeemable],
      );
    }
    expect(
      (await all("trades", alice)).map(({ venue, side, size, amount, transaction }) => [
        ...[venue, side, size, amount, transaction],
      ]),
    ).to.deep.equal(trades);
  }

  before(async () => {
    stack = await openBets({ onDisk: true });
    ({ alice, bob } = stack);
    proxy = await openNodeProxy(stack.node.rpcUrl);
    await start();
    [won, open, market] = [await stack.newMatch("Won", 100), await stack.newMatch("Open"), await stack.newMarket()];
    await relayer.sync();
    for (const match of [won, open]) await relayer.api.listMatch(match);

    resting = await relayer.api.postOrder(await stack.order(alice, open));
    const whole = await stack.take(bob, await stack.order(alice, won), 700_000);
    const part = await stack.take(bob, resting.order, 150_000);
    const [yes, no] = [await stack.buy(alice, market, 0, 10), await stack.buy(alice, market, 1, 5)];
    const seller = stack.markets.withRunner(alice);
    const sale = await seller.sell(
      await seller.quoteSell({ marketId: market.marketId, outcome: 1, shares: parseEther("2") }),
    );
    trades = [
      ["amm", "short", parseEther("2"), sale.paid, sale.receipt.hash],
      ["amm", "long", parseEther("5"), no.cost, no.receipt.hash],
      ["amm", "long", parseEther("10"), yes.cost, yes.receipt.hash],
      ["book", "long", part.size, (part.size * 4n) / 10n, part.receipt.hash],
      ["book", "long", 1_000_000n, 400_000n, whole.receipt.hash],
    ];
  });

  after(async () => {
    await relayer.stop();
    proxy.close();
    await stack.close();
  });

  it("pages through the chain's positions and trades, on the book and the AMM", async () => {
    await expectTheChainsState();

    expect((await all("trades", bob)).at(-1)).to.include({ side: "short", size: 1_000_000n, amount: 600_000n });
  });

  it("takes back a reorg's fills and cancellations, and reopens their orders", async () => {
    const other = await relayer.api.postOrder(await stack.order(alice, open));
    const reports = () => Promise.all([resting, other].map(({ hash }) => relayer.api.order(hash)));
    const [before, fork] = [await reports(), await takeSnapshot()];
    await stack.take(bob, resting.order, 700_000);
    await stack.exchange.withRunner(alice).cancelOrder(other.order);
    await stack.buy(bob, market, 0, 1);
    await relayer.sync();
    expect((await reports()).map(({ status }) => status)).to.deep.equal(["filled", "cancelled"]);

    await fork.restore();
    await mine(5);

    await expectTheChainsState();
    expect(await reports()).to.deep.equal(before);
    expect((await relayer.api.book(open.matchId)).long.map(({ hash }) => hash)).to.deep.equal([
      resting.hash,
      other.hash,
    ]);
    expect(await metric(relayer, "sbet_reorgs")).to.be.at.least(1);
  });

  it("takes back a result when the chain becomes shorter", async () => {
    const fork = await takeSnapshot();
    await stack.grade(open, 0);
    await time.increase(DAY);
    await stack.exchange.finalize(open.matchId);
    await expectTheChainsState();
    expect(await relayer.api.order(resting.hash)).to.include({ status: "closed" });

    await fork.restore();

    await expectTheChainsState();
    expect(await relayer.api.order(resting.hash)).to.include({ status: "open" });
  });

  it("shows results, and what they pay after the grader's fee", async () => {
    await stack.grade(won, MAX_PRICE);
    await time.increase(DAY);
    await stack.answer(market, 1);
    await expectTheChainsState();
    expect(await all("claimable", alice)).to.deep.equal([]);

    await time.increase(market.disputeWindow + 1n);
    await stack.exchange.finalize(won.matchId);
    await stack.markets.finalize(market.marketId);

    await expectTheChainsState();
    // 1,000,000 less 1%, and the 5 - 2 winning shares at one token each.
    expect((await all("claimable", alice))[0]).to.include({ payout: 990_000n });
    expect((await all("claimable", alice, { venue: "amm" }))[0]).to.include({ payout: 3_000_000n });
    expect(byMatch(await all("positions", bob), "finalPrice")[won.matchId]).to.equal(MAX_PRICE);
    expect(byMatch((await relayer.api.matches()).items, "status")[open.matchId]).to.equal(MatchStatus.Open);
    expect((await relayer.api.markets()).items[0]).to.include({ winningOutcome: 1 });
  });

  it("rebuilds the same state from logs, in ranges as short as the node demands", async () => {
    const before = await relayer.api.order(resting.hash);
    await relayer.stop();
    Object.assign(proxy, { maxRange: 20, served: [] });

    await start({ reindex: true });

    await expectTheChainsState();
    expect(await relayer.api.order(resting.hash)).to.deep.equal(before);
    expect(proxy.refused).to.be.above(0);
    // A range may also cover some of the one before.
    const ends = [-1, ...proxy.served.map(([, to]) => to)];
    expect(proxy.served.filter(([from, to], index) => from > ends[index] + 1 || to <= ends[index])).to.deep.equal([]);
  });

  it("resumes after a restart at the block after its last", async () => {
    await relayer.stop();
    const last = await time.latestBlock();
    await stack.exchange.withRunner(alice).claim(won.matchId, stack.token);
    await stack.markets.withRunner(alice).redeem(market.marketId);
    proxy.served = [];

    await start();

    expect(proxy.served.at(-1)[1]).to.equal(last + 2);
    expect((await listCheckpoints(relayer.parts.db, 2)).map(({ block }) => block)).to.deep.equal([last + 2, last]);
    await expectTheChainsState();
    expect(await all("claimable", alice)).to.deep.equal([]);
  });

  it("backs off and answers 503 while the node is down, and then catches up", async () => {
    const order = await stack.order(alice, open);
    logged.length = 0;
    proxy.isDown = true;
    const waits = () =>
      logged
        .map((line) => JSON.parse(line))
        .flatMap(({ msg, retryInMs }) => (msg === "Indexing failed" ? retryInMs : []));
    await eventually(() => expect(waits().slice(0, 3)).to.deep.equal([100, 200, 400]));

    expect(await health(relayer)).to.include({ code: 503, status: "node unavailable" });
    expect(await metric(relayer, "sbet_indexer_up")).to.equal(0);
    for (const path of [`book/${open.matchId}`, `accounts/${alice.address}/positions`])
      expect((await fetch(`${relayer.url}/v1/${path}`)).status).to.equal(503);
    expect(await failureOf(relayer.api.postOrder(order))).to.include({ code: "UNAVAILABLE" });
    expect(logged.join()).not.to.include(NODE_KEY);

    await mine(3);
    proxy.isDown = false;

    const indexedBlock = await time.latestBlock();
    await eventually(async () => expect(await health(relayer)).to.include({ code: 200, status: "ok", indexedBlock }));
    expect(await relayer.api.postOrder(order)).to.include({ status: "open" });
  });
});
