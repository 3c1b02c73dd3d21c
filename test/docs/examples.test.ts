// Runs each TypeScript block of the manual as it is written, given the names that it leaves to the reader.
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { formatEther, parseEther, parseUnits, Wallet, ZeroAddress } from "ethers";
import hre from "hardhat";
import WebSocket from "ws";
import { laddersFor } from "../../examples/swapMaker";
import { fund } from "../../scripts/local/deployment";
import { connectTestFeed } from "../../scripts/local/feed";
import { localSponsor } from "../../scripts/local/start/sponsor";
import { DAY } from "../../scripts/time";
import * as sdk from "../../sdk";
import { refused } from "../support/book";
import { openEscrow } from "../support/escrow";
import { openNodeProxy } from "../support/nodeProxy";
import { long, short } from "../support/orders";
import { eth, openQuotes, usd } from "../support/quotes";
import { deployUniswap } from "../support/swaps";
import { blocksOf, runBlock } from "./blocks";

/** The page that needs two chains is run by test/heavy/crosschain. */
const PAGES = readdirSync("docs").filter((name) => name.endsWith(".md") && name !== "cross-chain.md");

describe("The manual's examples", () => {
  const ran = new Set();
  let q, alice, bob, deployment, match, marketId, USD, WETH;
  before(async () => {
    q = await openQuotes();
    [{ USD, WETH }, [, alice, bob], { deployment }] = [q, q.accounts, q.node];
    for (const account of [alice, bob]) {
      await q.enrich(account);
      await fund(q.token6, account, usd(10_000), q.exchange.address, q.markets.address, q.markets.ammAddress);
    }
    const terms = { graders: [alice.address], quorum: 1 };
    match = sdk.buildMatch({ ...terms, details: "Rain", recoveryDeadline: (await time.latest()) + 30 * DAY });
    await q.exchange.commitRecovery(match);
    await q.api.listMatch(match);
    const market = { question: "Rain?", outcomes: ["Yes", "No"], token: USD, resolutionTime: match.recoveryDeadline };
    ({ marketId } = await q.markets
      .withRunner(alice)
      .create({ ...terms, ...market, liquidity: usd(1_000), voidRule: "even" }));
    globalThis.WebSocket ??= WebSocket as never;
  });
  beforeEach(() => q.relayer.sync());
  after(async () => {
    if (globalThis.WebSocket === (WebSocket as never)) delete globalThis.WebSocket;
    await q.close();
  });

  /** Declares a test of a page's nth block. Its `run` gives the value of the expression `result` after the block. */
  function example(page, index, behaviour, test) {
    ran.add(`${page} ${index}`);
    it(`${page}: ${behaviour}`, () =>
      test((given, result = undefined) => {
        const names = { ...sdk, parseEther, parseUnits, ZeroAddress, deployment, ...given };
        return runBlock(page, index, q.relayer.url, names, result);
      }));
  }
  const soon = async () => (await time.latest()) + 3_600;
  async function dollarsGained(account, action) {
    const before = await q.token6.balanceOf(account);
    await action();
    return (await q.token6.balanceOf(account)) - before;
  }
  const aliceShort = () =>
    q.exchange.withRunner(alice).makeOrder({ ...bet(), amount: usd(50), direction: sdk.Direction.Short });
  const bet = () => ({ matchId: match.matchId, token: USD, price: sdk.MAX_PRICE / 2n });
  const batchOrder = async () => ({
    ...{ sellToken: WETH, buyToken: USD, sellAmount: 10n ** 6n, buyAmount: 1n, feeAmount: 0n, validTo: await soon() },
    ...{ kind: sdk.batch.OrderKind.SELL, partiallyFillable: false },
  });

  example("sdk.md", 0, "connects", async (run) => {
    expect(await run({ signerOrProvider: alice, anotherSigner: bob }, "bob.contract.runner")).to.equal(bob);
  });

  example("sdk.md", 1, "buys shares within a budget", async (run) => {
    expect(-(await dollarsGained(bob, () => run({ signer: bob, marketId })))).to.be.within(usd(49), usd(50));
  });

  example("sdk.md", 2, "claims everything", async (run) => {
    await fund(q.token6, bob, usd(5), q.pools.address);
    const poolId = await q.pools.contract.createPool.staticCall(USD, 2);
    await q.pools.contract.createPool(USD, 2);
    await q.pools.contract.connect(bob).joinPoolBet(poolId, 0, usd(5));
    await q.pools.contract.voidPool(poolId);
    expect(await dollarsGained(bob, () => run({ signer: bob }))).to.equal(usd(5));
  });

  example("pools-and-nfts.md", 0, "makes a pool of a market, and bets in it", async (run) => {
    await fund(q.token6, bob, usd(10), q.pools.address);
    expect(await q.pools.get(await run({ signer: bob, marketId }, "poolId"))).to.include({
      title: "Rain?",
      total: usd(10),
    });
  });

  example("relayer.md", 0, "posts an order, and takes one", async (run) => {
    await q.api.postOrder(await aliceShort());
    const given = { ...bet(), signer: bob, taker: bob.address, amount: usd(10), direction: sdk.Direction.Long };
    expect(await dollarsGained(bob, () => run({ ...given, console: { log() {} } }, "stop()"))).to.equal(-usd(10));
    expect((await q.api.openOrders(bob.address)).items).to.have.length(1);
  });

  /** A new match, whose book has an order of Alice's for each of `quotes`. */
  async function bookWith(details, quotes, api = q.api) {
    const listed = sdk.buildMatch({ ...match, details });
    await q.exchange.commitRecovery(listed);
    await api.listMatch(listed);
    const on = { matchId: listed.matchId, token: USD };
    for (const fields of quotes)
      await api.postOrder(await q.exchange.withRunner(alice).makeOrder({ ...on, ...fields }));
    return on;
  }

  example("betting.md", 0, "bets within a price", async (run) => {
    const on = await bookWith("Thin", [short(0.4, usd(6)), short(0.9, usd(50))]);
    expect(await dollarsGained(bob, () => run({ ...on, signer: bob }))).to.equal(-usd(4));
  });

  example("betting.md", 1, "checks a quote, and approves just its cost", async (run) => {
    const on = await bookWith("Checked", [short(0.4, usd(6))]);
    const signer = q.accounts[9];
    await q.token6.mint(signer, usd(10));
    expect(await dollarsGained(signer, () => run({ ...on, signer }))).to.equal(-usd(4));
    expect(await q.token6.allowance(signer, q.exchange.address)).to.equal(0);
  });

  example("smart-accounts.md", 0, "gives the calls that approve, swap and bet", async (run) => {
    const [on, signer] = [await bookWith("Batched", [short(0.4, usd(6))]), q.accounts[10]];
    await q.token18.mint(signer, eth(10));
    const calls = await run({ ...on, provider: signer.provider, account: signer.address, payWith: q.DAI }, "calls");
    expect(calls.map(({ to }) => to)).to.deep.equal([q.DAI, q.swapBets.address]);
    for (const call of calls) await signer.sendTransaction(call);
    expect(await q.exchange.contract.getPositionDirect(on.matchId, USD, signer)).to.equal(usd(10));
  });

  example("betting.md", 2, "cashes out", async (run) => {
    const on = await bookWith("Moving", [short(0.4, usd(6)), long(0.3, usd(30))]);
    await q.api.send(
      bob,
      (await q.api.quoteBet({ ...on, side: "long", size: usd(10), taker: bob.address })).transaction,
    );
    expect(await dollarsGained(bob, () => run({ ...on, signer: bob, console: { log() {} } }))).to.equal(usd(3));
  });

  example("betting.md", 3, "bets and cashes out with no ETH", async (run) => {
    const { api, stop } = await q.start(await localSponsor(hre));
    const on = await bookWith("Sponsored", [short(0.4, usd(6)), long(0.3, usd(30))], api);
    const signer = Wallet.createRandom(hre.ethers.provider);
    await q.token6.mint(signer, usd(10));
    // The block's `new Relayer` gives the one that has a sponsor.
    const collect = await run(
      {
        ...on,
        signer,
        Relayer: function () {
          return api;
        },
      },
      "collect",
    );
    // A stake of 4, 1.80 back, and two fees of 0.10.
    expect(await q.token6.balanceOf(signer)).to.equal(usd(7.6));
    await refused(collect(), "NO_POSITION");
    await stop();
  });

  const sportsTerms = async () => ({ operator: q.accounts[0], grader: alice, startsAt: await soon() });

  example("sports.md", 0, "bets on a line of an open event", async (run) => {
    const { eventId } = await q.sports.list({
      ...{ sport: "football", home: "Alder", away: "Birch", graders: [alice.address], quorum: 1 },
      ...{ startsAt: await soon(), lines: [{ kind: "home" }, { kind: "over", points: 2.5 }] },
    });
    const { matchId } = (await q.api.publishEvent(eventId)).lines[1];
    const terms = { ...bet(), matchId, amount: usd(50), direction: sdk.Direction.Short };
    await q.api.postOrder(await q.exchange.withRunner(alice).makeOrder(terms));

    await run({ signer: bob, taker: bob.address, token: USD });

    expect(await q.exchange.contract.getPositionDirect(matchId, USD, bob)).to.equal(usd(100));
  });

  example("apps.md", 0, "lists events with prices, and a bettor's positions", async (run) => {
    const printed = [];
    const sheet = await run(
      { account: bob.address, console: { log: (...words) => printed.push(words.join(" ")) } },
      "spreadsheet",
    );
    expect(printed).to.include.members(["Alder v Birch: home -, over 2.5 -", "Alder v Birch: over 2.5 open 0"]);
    expect(sheet).to.include("Alder v Birch: over 2.5,trade,book,taker,long,0.5,100.0,50.0,0.0,-50.0");
  });

  example("makers.md", 0, "keeps a ladder", async (run) => {
    const [{ matchId }] = (await q.api.events()).items[0].lines;
    const given = { apiKey: "local", signer: alice, token: USD, matchId };
    const { maker, live } = await run(given, "{ maker, live }");
    const [line] = (await q.api.events()).items[0].lines;
    live.stop();
    await maker.stop();
    expect(line).to.include({ longPrice: 420_000_000n, shortPrice: 620_000_000n });
  });

  example("sports.md", 1, "lists an event, and voids it", async (run) => {
    expect(await q.sports.get(await run(await sportsTerms(), "eventId"))).to.include({ status: "voided" });
  });

  example("swaps.md", 0, "approves, and signs both kinds of permit", async (run) => {
    const token = await (await deployUniswap("ERC20", bob, 100)).getAddress();
    const permit2 = await run({ signer: bob, token, amount: 7n, deadline: await soon() }, "permit2");
    await q.approvals.submitPermit(token, bob.address, permit2);
    expect(await q.approvals.allowance(token, bob.address)).to.deep.equal({ direct: 7n, viaPermit2: 7n });
  });

  example("swaps.md", 1, "fills a firm quote", async (run) => {
    const terms = { baseToken: WETH, quoteToken: USD, baseTokenAmount: eth(1), quoteTokenAmount: usd(2_000) };
    const given = { ...terms, maker: alice, trader: bob.address, traderSigner: bob, quoteExpiry: await soon() };
    expect(await run(given, "received")).to.equal(usd(2_000));
  });

  example("swaps.md", 2, "fills an auction", async (run) => {
    const [maker, makerAsset, takerAsset] = [alice.address, WETH, USD].map((each) => new sdk.fusion.Address(each));
    const info = { maker, makerAsset, takerAsset, makingAmount: eth(1), takingAmount: usd(2_000) };
    const now = BigInt(await time.latest());
    const given = {
      info,
      fusion: { ...sdk.fusion, now: () => now },
      auctions: q.auctions.withRunner(alice),
      resolver: bob,
    };
    expect(await dollarsGained(alice, () => run({ ...given, maxTakingAmount: usd(2_010) }))).to.be.within(
      usd(2_000),
      usd(2_010),
    );
  });

  example("swaps.md", 3, "settles a batch", async (run) => {
    const callData = q.token6.interface.encodeFunctionData("mint", [
      await q.batches.contract.executorOf(q.accounts[0]),
      usd(2_000),
    ]);
    const given = { terms: await batchOrder(), owner: bob, batches: q.batches, sellToken: WETH, buyToken: USD };
    expect(await dollarsGained(bob, () => run({ ...given, target: USD, callData }))).to.equal(usd(2_000));
  });

  example("arriving.md", 0, "bets with ETH", async (run) => {
    const given = { user: bob, weth: WETH, token: USD, minAmountOut: usd(190), integrator: ZeroAddress, marketId };
    const held = () => q.exchange.contract.getPositionDirect(match.matchId, USD, bob);
    const before = await held();
    await run({ ...given, signedOrders: [await aliceShort()], minFill: usd(100), minShares: eth(100) });
    expect((await held()) - before).to.equal(usd(100));
  });

  example("arriving.md", 1, "rebalances", async (run) => {
    const buy = sdk.buildRebalanceTrade({
      side: "buy",
      token: q.DAI,
      amount: eth(20),
      quotedEth: eth(0.01),
      orders: [q.venues.uniswapV2([WETH, q.DAI])],
    });
    const sale = { token: USD, amount: usd(20), quotedEth: eth(0.01), orders: [q.venues.uniswapV2([USD, WETH])] };
    const trades = await run(
      { ...sale, buy, rebalances: q.rebalances.withRunner(bob), affiliate: ZeroAddress },
      "trades",
    );
    expect(trades[0].tokenAmount).to.equal(usd(20));
    // One wei buys about 2,000 base units, so an exact output overshoots by less than that.
    expect(trades[1].tokenAmount).to.be.within(eth(20), eth(20) + 2_000n);
  });

  example("arriving.md", 2, "takes a token order through the gateway", async (run) => {
    const params = {
      makerToken: USD,
      takerToken: WETH,
      makerAmount: usd(2_000),
      takerAmount: eth(1),
      expiry: await soon(),
    };
    const given = { maker: alice, taker: bob, chainId: 31337, tokenOrders: deployment.contracts.TokenOrders.address };
    expect(await dollarsGained(bob, () => run({ ...given, params, amount: eth(0.5) }))).to.equal(usd(1_000));
  });

  example("arriving.md", 3, "checks an escrow's resolvers, and starts a request", async (run) => {
    const arbiter = q.accounts[3];
    const { escrow, consent } = await openEscrow(q.token6, alice, bob, arbiter);
    await run({ buyer: bob, escrow: escrow.target, arbiter: arbiter.address, signed: await consent() });
    expect(await escrow.getDepositUnderExchange()).to.equal(600);
  });

  example("quotes.md", 0, "swaps ETH with the sample maker", async (run) => {
    await q.maker("sample", alice, laddersFor(await q.api.swapTokens()));
    expect(await dollarsGained(bob, () => run({ tokenOut: USD, trader: bob.address, signer: bob }))).to.equal(
      usd(1_998),
    );
    await q.disconnectAll();
  });

  example("quotes.md", 1, "makes a market", async (run) => {
    const tokens = { weth: { address: WETH, decimals: 18 }, usd: { address: USD, decimals: 6 } };
    const maker = await run(
      { ...tokens, relayer: q.client(await q.newKey("desk", "maker")), signer: alice, trader: bob.address },
      "maker",
    );
    const [[{ ladders }], restrictions] = [await q.api.levels(), await q.api.restrictions(bob.address)];
    maker.close();
    expect(sdk.quoteAmountFor(ladders[0], eth(2))).to.equal(usd(2_999.5 + 2_998));
    expect(restrictions.map((each) => each.maker)).to.deep.equal(["desk"]);
  });

  example("quotes.md", 2, "answers as a resolver", async (run) => {
    const request = { chainId: 31337, makerAsset: WETH, takerAsset: USD, makerAddress: bob.address, quoteId: "1" };
    const requestText = JSON.stringify({ ...request, makerAmount: "5", minTakerAmount: "1000" });
    const body = await run({ requestText, whatIWouldPay: 1_010n }, "body");
    expect(JSON.parse(body)).to.deep.equal({ grid: [{ makerAmount: "5", initialRateBump: 100_000 }] });
  });

  example("quotes.md", 3, "posts both kinds of swap order", async (run) => {
    const given = { relayer: q.api, tokenIn: WETH, tokenOut: USD, amountIn: eth(1), trader: bob.address, signer: bob };
    await run({
      ...given,
      mine: await batchOrder(),
      batches: q.batches.withRunner(bob),
    });
    expect((await q.api.swapOrders()).items.map(({ kind }) => kind)).to.deep.equal(["auction", "batch"]);
  });

  example("production.md", 0, "goes on to the second node", async (run) => {
    const down = await openNodeProxy(q.node.rpcUrl, { isDown: true });
    const given = { firstUrl: down.url, secondUrl: q.node.rpcUrl, chainId: 31337 };
    const [provider, exchange] = await run(given, "[provider, exchange]").finally(down.close);
    provider.destroy();
    expect([exchange.address, down.requests]).to.deep.equal([q.exchange.address, 1]);
  });

  it("leave no block untried", () => {
    expect([...ran]).to.have.members(PAGES.flatMap((page) => blocksOf(page).map((_, index) => `${page} ${index}`)));
  });

  // These come last, as they move the clock on.
  it("examples/bet.ts plays a bet", async () => {
    mkdirSync(join(q.folder, "deployments"));
    writeFileSync(join(q.folder, "deployments/localhost.json"), JSON.stringify(deployment));
    const env = { SBET_PORT: new URL(q.node.rpcUrl).port, TS_NODE_PROJECT: resolve("tsconfig.json") };
    const args = ["--require", require.resolve("ts-node/register"), resolve("examples/bet.ts")];

    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: q.folder, env });

    expect(stdout).to.equal("Bob was paid 250.0\n");
  });

  let traded;
  example("options.md", 0, "trades an option, with the margins and the liquidations that it gives", async (run) => {
    const [feed, page] = [await connectTestFeed(hre), readFileSync("docs/options.md", "utf8")];
    const start = Math.ceil((await time.latest()) / DAY) * DAY + 8 * 3_600;
    await time.increaseTo(start - 10);
    await feed.report(2_000e8);
    const call = { symbol: "ETH", expiry: BigInt(start + 7 * DAY), strike: eth(2_200), isCall: true };
    const given = { alice, bob, name: sdk.instrumentName(call), deadline: start + 60 };
    traded = await run(given, "{ options, call, standing }");
    const { options, standing } = traded;
    const afterJump = async (price) => {
      await feed.report(price * 1e8);
      const { maintenance } = await options.contract.getAccount(alice);
      return { maintenance, ...(await options.contract.previewLiquidation(alice, eth(1))).toObject() };
    };
    const [small, large] = [await afterJump(2_400), await afterJump(3_000)];
    const markAt = (vol) =>
      sdk.optionMark(eth(2_000), { secondsLeft: BigInt(30 * DAY), strike: eth(2_000), isCall: true, vol: eth(vol) });

    expect(standing.cash).to.equal(eth(524));
    for (const [shown, value] of Object.entries({
      "421.76": standing.initial,
      "321.76": standing.maintenance,
      "1.63": standing.healthFactor,
      "789.04": small.maintenance,
      "461.10": small.payment,
      "66.26": small.discount,
      "0.1594": 2n * (eth(1) - small.fraction),
      "1,690.01": large.payment,
      "137.08": markAt(0.6),
      "159.85": markAt(0.7),
      "227.97": markAt(1),
    })) {
      expect(page).to.include(shown);
      expect(Number(formatEther(value)), shown).to.be.closeTo(Number(shown.replace(",", "")), 0.01);
    }
  });

  example("options.md", 1, "settles it, and withdraws the profit", async (run) => {
    await time.increaseTo(traded.call.expiry - 3_600n);
    await (await connectTestFeed(hre)).report(2_300e8);
    await time.increaseTo(traded.call.expiry + 1n);

    expect(await dollarsGained(bob, () => run(traded))).to.equal(usd(276));
    expect(await traded.options.contract.cashOf(alice)).to.equal(eth(324));
  });
});
