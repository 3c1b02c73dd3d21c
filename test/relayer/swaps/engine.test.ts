import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import WebSocket from "ws";
import { buildLadder, Relayer } from "../../../sdk";
import { failureOf } from "../../support/errors";
import { eth, openQuotes, usd } from "../../support/quotes";
import { eventually } from "../../support/relayer";

describe("A swap quote", () => {
  let q, trader, api, integrator;
  let keys = 0;
  const at = (price) => [q.ladder(q.WETH, q.USD, [["10", `${price}`]])];
  const sale = (fields = {}) => ({
    tokenIn: q.WETH,
    tokenOut: q.USD,
    amountIn: eth(1),
    trader: trader.address,
    ...fields,
  });
  const ask = (fields = {}, client = api) => client.quoteSwap(sale(fields));
  /** A maker at 2,000, and the requests that reach it. */
  async function listening(name = "mm", ladders = at(2000)) {
    const requests = [];
    const price = (request, listed) => requests.push(request) && listed;
    return { requests, maker: await q.maker(name, q.accounts[2], ladders, { price }) };
  }

  before(async () => {
    q = await openQuotes();
    trader = q.accounts[1];
    for (const account of q.accounts.slice(1, 3)) await q.enrich(account);
  });
  // A quote is live for one key, so each test has its own.
  beforeEach(async () => (api = q.client(await q.newKey((integrator = `client${++keys}`)))));
  afterEach(() => q.disconnectAll());
  after(() => q.close());

  it("comes from a maker that beats the pools, and pays what it says", async () => {
    await q.maker("mm", q.accounts[2], [
      q.ladder(q.WETH, q.USD, [
        ["0.5", "1999.5"],
        ["2", "1999"],
      ]),
    ]);

    const quote = await q.api.quoteSwap({
      tokenIn: ZeroAddress,
      tokenOut: q.USD,
      amountIn: eth(1),
      trader: trader.address,
    });

    // Half at 1,999.5 and half at 1,999.
    expect(quote).to.include({ venue: "makers", maker: "mm", amountOut: usd("1999.25"), minAmountOut: usd("1999.25") });
    expect(quote.approvalTarget).to.equal(q.approvals.address);
    expect(quote.transaction.data).to.equal(
      q.quotes.contract.interface.encodeFunctionData("tradeRFQT", [quote.firmQuote]),
    );
    expect(await q.changes(trader, quote.transaction, [ZeroAddress, q.USD])).to.deep.equal([-eth(1), usd("1999.25")]);
  });

  for (const venue of ["v2", "v3"])
    it(`goes through WETH on ${venue}, for an exact input or output`, async () => {
      for (const exact of [{ amountIn: eth(100) }, { amountOut: usd(100) }]) {
        const request = { tokenIn: q.DAI, tokenOut: q.USD, trader: trader.address, venues: [venue], ...exact };
        const quote = await q.api.quoteSwap(request);

        expect(quote).to.include({ venue, ...exact });
        expect(await q.changes(trader, quote.transaction, [q.DAI, q.USD])).to.deep.equal([
          -quote.amountIn,
          quote.amountOut,
        ]);
      }
    });

  it("takes the maker that asks least for an exact output, with no slippage, and pays ETH", async () => {
    for (const [name, price] of [
      ["dear", "0.0005"],
      ["cheap", "0.0006"],
    ])
      await q.maker(name, q.accounts[2], [q.ladder(q.USD, q.WETH, [["9000", price]])]);

    const quote = await ask({
      tokenIn: q.USD,
      tokenOut: ZeroAddress,
      amountIn: undefined,
      amountOut: eth(1),
      slippageBps: 500,
    });

    // 1 / 0.0006, rounded up.
    const cost = usd("1666.666667");
    expect(quote).to.include({ maker: "cheap", amountIn: cost, maxAmountIn: cost, minAmountOut: eth(1) });
    expect(await q.changes(trader, quote.transaction, [q.USD, ZeroAddress])).to.eql([-cost, eth(1)]);
  });

  it("asks no maker without a key, for a token that is not listed, or past its levels", async () => {
    const { requests } = await listening();

    expect((await ask({}, q.client())).venue).to.be.oneOf(["v2", "v3"]);
    expect((await ask({ amountIn: eth(10) + 1n })).venue).to.be.oneOf(["v2", "v3"]);
    expect(await failureOf(ask({ venues: ["makers"] }, q.client()))).to.include({ code: "UNAUTHORIZED" });
    expect(await failureOf(ask({ tokenOut: trader.address }))).to.include({ code: "UNSUPPORTED_TOKEN" });
    expect(requests).to.eql([]);
  });

  it("tells makers the key's name and the origin, and has them sign for the end user", async () => {
    const { requests } = await listening();
    const [user, target] = q.accounts.slice(5).map(({ address }) => address);
    const origin = { originAddress: user, originTarget: target, originSource: "partner-7" };

    const quote = await ask(origin);

    expect(requests[0]).to.include({ ...origin, integrator, trader: trader.address, effectiveTrader: user });
    expect(quote.firmQuote).to.include({ trader: trader.address, effectiveTrader: user });
    expect(await q.changes(trader, quote.transaction, [q.WETH, q.USD])).to.eql([-eth(1), usd(2000)]);
  });

  it("is preceded by a stream of every maker's levels, which needs no key", async () => {
    await q.maker("first", q.accounts[2], at(2000));
    const seen = [];
    const stop = q.client().watchLevels({
      onLevels: (makers) => seen.push(makers.map(({ maker, ladders }) => [maker, ladders])),
    });
    try {
      await eventually(() => expect(seen).to.have.length(1));
      const second = await q.maker("second", q.accounts[2], at("1999.000000000000000001"));
      await second.publish(at(2001));
      await eventually(() => expect(seen).to.have.length(3));
      second.close();
      await eventually(() => expect(seen).to.have.length(4));
    } finally {
      stop();
    }

    const first = ["first", at(2000)];
    expect(seen).to.eql([
      [first],
      [first, ["second", at("1999.000000000000000001")]],
      [first, ["second", at(2001)]],
      [first],
    ]);
  });

  it("streams the last of a run of levels, and not each one", async () => {
    const maker = await q.maker("busy", q.accounts[2], at(1000));
    const { received } = await q.socket("/v1/prices");
    await Promise.all(Array.from({ length: 50 }, (_, step) => maker.publish(at(1001 + step))));
    const raw = await q.socket();
    raw.send({ type: "hello", apiKey: "local", account: q.accounts[2].address, name: "raw" });
    for (let price = 1; price <= 50; price++) raw.send({ type: "levels", id: `${price}`, ladders: at(price) });

    const updatesOf = (name) => received.filter((message) => message.maker === name);
    await eventually(() => expect(updatesOf("raw").at(-1)?.ladders).to.eql(at(50)));
    await eventually(() => expect(updatesOf("busy").at(-1)?.ladders).to.eql(at(1050)));
    expect(updatesOf("raw").length).to.be.below(50);
  });

  describe("under a maker's restriction", () => {
    it("goes to other makers, across a reconnection, until that expires", async () => {
      const user = q.accounts[6].address;
      await q.maker("worse", q.accounts[2], at(1999));
      const start = Date.now();
      await (await listening("strict")).maker.restrict(user, 3_600);
      const { maker, requests } = await listening("strict");

      const [restriction] = await api.restrictions(user);
      expect(restriction.maker).to.equal("strict");
      expect(restriction.expiresAt - 3_600_000).to.be.within(start, Date.now());
      for (const field of ["trader", "originTarget"]) expect((await ask({ [field]: user })).maker).to.equal("worse");
      expect((await ask({ originAddress: user }, q.api)).maker).to.equal("worse");
      expect(requests).to.eql([]);

      await maker.restrict(user, 1);
      await eventually(async () => expect(await api.restrictions(user)).to.eql([]));
      expect((await ask({ trader: user }, q.client(await q.newKey("later")))).maker).to.equal("strict");
    });

    it("comes again once that is lifted, which only a key can read and none can set past a day", async () => {
      const { maker } = await listening();
      await maker.restrict(trader.address, 86_400);

      expect((await failureOf(ask({ venues: ["makers"] }))).details).to.eql({ reason: "makers_unavailable" });
      expect(await failureOf(q.client().restrictions(trader.address))).to.include({ code: "UNAUTHORIZED" });
      expect(await failureOf(maker.restrict(trader.address, 86_401))).to.include({ code: "INVALID_REQUEST" });
      await maker.restrict(trader.address, 0);
      expect((await ask()).maker).to.equal("mm");
    });
  });

  describe("from a relayer with an added token and two quotes a minute", () => {
    let token, url;
    const client = (apiKey = undefined) => new Relayer(url, { apiKey, retries: 0, WebSocket });
    const post = (path, headers, body) =>
      fetch(url + path, {
        method: "POST",
        headers: { "content-type": "application/json", ...headers },
        body: JSON.stringify(body),
      });
    const newKey = async (name) =>
      (await (await post("/v1/keys", { "x-api-key": "local" }, { name, role: "client" })).json()).key;

    before(async () => {
      token = await hre.ethers.deployContract("TestToken", ["Rare", "RARE", 8]);
      ({ url } = await q.start({ SBET_SWAP_TOKENS: token.target, SBET_QUOTE_RATE_LIMIT: "2" }));
    });

    it("has a token available while it has a pool or a maker's levels", async () => {
      const unavailable = async () => (await client().swapTokens()).filter(({ isAvailable }) => !isAvailable);
      const rare = { address: token.target, name: "Rare", symbol: "RARE", decimals: 8, isAvailable: false };
      const levels = [{ amount: "1", price: "1" }];
      expect((await client().swapTokens()).map(({ address }) => address)).to.have.members([
        q.USD,
        q.DAI,
        q.WETH,
        rare.address,
      ]);
      expect(await unavailable()).to.eql([rare]);

      const maker = await client("local").connectMaker({ quotes: q.quotes.withRunner(q.accounts[2]) });
      await maker.publish([buildLadder({ base: rare, quote: { address: q.USD, decimals: 6 }, levels })]);
      expect(await unavailable().finally(() => maker.close())).to.eql([]);

      await eventually(async () => expect(await unavailable()).to.eql([rare]));
    });

    it("is limited for each key, across the APIs, while prices can still be read", async () => {
      const [busy, calm] = [await newKey("busy"), await newKey("calm")];
      for (let count = 0; count < 2; count++) await ask({}, client(busy));

      const error = await failureOf(ask({}, client(busy)));
      const elsewhere = await post("/liquorice/v1/solver/rfq", { solver: "busy", authorization: busy }, {});

      expect([error.code, error.details.perMinute, elsewhere.status]).to.eql(["RATE_LIMITED", 2, 429]);
      expect(Number(elsewhere.headers.get("retry-after"))).to.be.within(1, 60);
      expect(await client(busy).levels()).to.eql([]);
      expect((await ask({}, client(calm))).amountIn).to.equal(eth(1));
    });

    it("counts each request of a Hashflow batch", async () => {
      const entry = { baseToken: q.WETH, quoteToken: q.USD, baseTokenAmount: "1", trader: trader.address };
      const body = { source: "bulk", baseChain: { chainType: "evm", chainId: 31337 }, rfqs: Array(3).fill(entry) };

      expect((await post("/hashflow/taker/v3/rfq", { authorization: await newKey("bulk") }, body)).status).to.equal(
        429,
      );
    });

    it("does not come, as the relayer does not start, if the added address is no token", async () => {
      expect((await failureOf(q.start({ SBET_SWAP_TOKENS: trader.address }))).message).to.match(/^SBET_SWAP_TOKENS/);
    });
  });

  describe("that is live", () => {
    const slice = (fields = {}, client = api) => ask({ amountIn: eth(2), venues: ["makers"], ...fields }, client);

    it("is given again for the same terms, without asking the maker twice", async () => {
      const { requests } = await listening();

      const [first, second] = await Promise.all([ask(), ask()]);

      expect([second, await ask()]).to.eql([first, first]);
      expect(requests).to.have.length(1);
    });

    it("keeps its trader from another for the pair, in WETH or ETH, until it is filled", async () => {
      await listening();
      const { transaction } = await ask();

      for (const tokenIn of [q.WETH, ZeroAddress]) {
        const { code, details } = await failureOf(slice({ tokenIn }));
        expect(code).to.equal("QUOTE_LIVE");
        expect(details.retryAfterSeconds).to.be.within(1, 31);
      }
      expect((await ask({ amountIn: eth(2) })).venue).to.be.oneOf(["v2", "v3"]);
      await trader.sendTransaction(transaction);
      expect((await slice()).amountOut).to.equal(usd(4000));
    });

    it("does not hold up another trader, end user, pair or key", async () => {
      await listening("mm", [...at(2000), q.ladder(q.WETH, q.DAI, [["10", "2000"]])]);
      await ask();

      for (const fields of [
        { trader: q.accounts[7].address },
        { originAddress: q.accounts[8].address },
        { tokenOut: q.DAI },
      ])
        expect((await slice(fields)).maker).to.equal("mm");
      expect((await slice({}, q.client(await q.newKey("rival")))).maker).to.equal("mm");
    });

    it("is not one that lost to a pool", async () => {
      await listening("mm", at(1000));

      expect((await ask()).venue).to.be.oneOf(["v2", "v3"]);
      expect((await slice()).amountOut).to.equal(usd(2000));
    });

    it("ends when its maker cancels it", async () => {
      await listening();
      const { firmQuote } = await ask();

      await q.quotes.withRunner(q.accounts[2]).cancel(trader.address, firmQuote.nonce);

      expect((await slice()).amountOut).to.equal(usd(4000));
    });

    it("is not given again in its last seconds, and ends after the last", async () => {
      const { maker } = await listening();
      const { expiry } = await ask();
      const nextBlockAt = async (second) => {
        await hre.network.provider.send("evm_mine", [Number(second) - 1]);
        await q.relayer.sync();
        await maker.publish(at(2000));
      };

      await nextBlockAt(expiry);
      expect((await failureOf(ask({ venues: ["makers"] }))).details).to.eql({ retryAfterSeconds: 1 });
      await nextBlockAt(expiry + 1n);
      expect((await slice()).amountOut).to.equal(usd(4000));
    });
  });
});
