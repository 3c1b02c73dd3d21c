import { randomUUID } from "node:crypto";
import { expect } from "chai";
import { toBeHex, ZeroAddress } from "ethers";
import hre from "hardhat";
import { eth, openQuotes, usd } from "../../support/quotes";

const UUID = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;

describe("The Liquorice API", () => {
  let q, trader, headers;
  let keys = 0;
  const get = (path, sent = headers) => q.call(`/liquorice/v1/solver/${path}`, undefined, sent);
  const request = (fields = {}) => ({
    ...{ chainId: 31337, rfqId: randomUUID(), expiry: Math.floor(Date.now() / 1000) + 3_600 },
    ...{ baseToken: q.WETH, quoteToken: q.USD, trader: trader.address, baseTokenAmount: `${eth(2)}`, ...fields },
  });
  const post = (body, sent = headers) => q.call("/liquorice/v1/solver/rfq", body, sent);
  const levelsFor = async (fields = {}) => (await post(request(fields))).body.levels;
  const settle = (tx, sender = trader) => q.changes(sender, tx, [q.WETH, q.USD]);
  const example = (options = {}) => {
    const levels = [
      ["0.5", "2999.5"],
      ["1", "3000.5"],
      ["2", "3002.0"],
    ];
    return q.maker("maker_a", q.accounts[2], [q.ladder(q.WETH, q.USD, levels, "0.25")], options);
  };
  const flat = (options = {}) =>
    q.maker("maker_b", q.accounts[3], [q.ladder(q.WETH, q.USD, [["2", "3001"]], "2")], options);
  const patched = ({ tx, partialFill: { offset } }, fill) => ({
    to: tx.to,
    data: tx.data.slice(0, 10 + offset * 2) + fill.toString(16).padStart(64, "0") + tx.data.slice(10 + offset * 2 + 64),
  });

  async function expectReason(fields, category, reason) {
    const sent = request(fields);
    const { status, body } = await post(sent);

    const error = { category, reason, message: body.error?.message };
    expect([status, body]).to.eql([200, { rfqId: sent.rfqId, liquidityAvailable: false, levels: [], error }]);
    expect(error.message).to.be.a("string").and.not.empty;
  }

  before(async () => {
    const signers = await hre.ethers.getSigners();
    q = await openQuotes({
      SBET_TRADER_ALLOWLIST: signers
        .slice(0, 10)
        .map(({ address }) => address.toLowerCase())
        .join(),
    });
    trader = q.accounts[1];
    for (const account of q.accounts.slice(1, 4)) await q.enrich(account);
  });
  // A quote is live for one key, so each test has its own.
  beforeEach(async () => (headers = { solver: `solver${++keys}`, authorization: await q.newKey(`solver${keys}`) }));
  afterEach(() => q.disconnectAll());
  after(() => q.close());

  it("needs the solver's name and its own key on every route", async () => {
    const { solver, authorization } = headers;
    const paths = ["connected-makers", "supported-tokens?chainId=31337", "price-levels?chainId=31337"];

    for (const sent of [
      { solver },
      { authorization },
      { solver, authorization: "no" },
      { solver: "other", authorization },
    ]) {
      const answers = await Promise.all([...paths.map((path) => get(path, sent)), post(request(), sent)]);
      expect(answers.map(({ status }) => status)).to.eql([401, 401, 401, 401]);
    }
  });

  it("lists makers, tokens, and levels as price and amount, for its own chain only", async () => {
    const start = Date.now();
    await example();
    await q.maker("idle", q.accounts[3], []);

    const { prices } = (await get("price-levels?chainId=31337")).body;

    const levels = [
      ["2999.5", "0.5"],
      ["3000.5", "1"],
      ["3002", "2"],
    ];
    const { updatedAt } = prices.maker_a[0];
    expect(prices).to.eql({ maker_a: [{ baseToken: q.WETH, quoteToken: q.USD, levels, updatedAt }] });
    expect(updatedAt).to.be.within(start, Date.now());
    expect((await get("connected-makers")).body).to.eql(["idle", "maker_a"]);
    expect((await get("supported-tokens?chainId=31337")).body)
      .to.have.length(3)
      .and.deep.include.members([
        { symbol: "WETH", address: q.WETH, decimals: 18 },
        { symbol: await q.token6.symbol(), address: q.USD, decimals: 6 },
      ]);
    for (const path of ["price-levels", "supported-tokens"])
      expect((await get(`${path}?chainId=1`)).status).to.equal(400);
  });

  it("quotes the reference's example, which settles with exactly the allowances that it lists", async () => {
    const [fresh, asked] = [q.accounts[4], []];
    await q.weth.connect(fresh).deposit({ value: eth(2) });
    await example({ price: (each, listed) => asked.push(each) && listed });
    const intentMetadata = { source: "cow_protocol", content: { auctionId: 7 } };
    const sent = request({ trader: fresh.address, excludedMakers: [], intentMetadata });

    const { body } = await post(sent);

    const [level] = body.levels;
    expect(body).to.eql({ rfqId: sent.rfqId, liquidityAvailable: true, levels: [level] });
    // 0.5 at 2,999.5, 1 at 3,000.5 and 0.5 at 3,002.
    expect(level).to.deep.include({
      ...{ maker: "maker_a", baseToken: q.WETH, quoteToken: q.USD },
      ...{ baseTokenAmount: `${eth(2)}`, quoteTokenAmount: "6001250000" },
      ...{ nonce: toBeHex(asked[0].nonce, 32), expiry: Number(asked[0].quoteExpiry) },
      allowances: [{ token: q.WETH, spender: q.approvals.address, amount: `${eth(2)}` }],
    });
    expect(level.makerRfqId).to.match(UUID);
    expect(asked[0]).to.include({ integrator: headers.solver, originSource: "cow_protocol" });
    await expect(fresh.sendTransaction(level.tx)).to.be.reverted;
    await q.weth.connect(fresh).approve(level.allowances[0].spender, level.allowances[0].amount);
    expect(await settle({ to: level.tx.to, data: level.tx.data }, fresh)).to.eql([-eth(2), usd("6001.25")]);
  });

  it("quotes an exact output for ETH, which needs no allowance", async () => {
    await example();

    const [level] = await levelsFor({
      baseToken: ZeroAddress,
      baseTokenAmount: undefined,
      quoteTokenAmount: "6001250000",
    });

    expect(level.allowances).to.eql([]);
    expect(await q.changes(trader, level.tx, [ZeroAddress, q.USD])).to.eql([-eth(2), usd("6001.25")]);
  });

  it("takes the base token from the effective trader, and pays the trader", async () => {
    await example();
    const receiver = q.accounts[12].address;

    const [{ tx }] = await levelsFor({ trader: receiver, effectiveTrader: trader.address });

    expect(await settle(tx)).to.eql([-eth(2), 0n]);
    expect(await q.token6.balanceOf(receiver)).to.equal(usd("6001.25"));
  });

  it("gives each maker's level, best first, and both settle", async () => {
    await Promise.all([example(), flat()]);

    const [best, next] = await levelsFor();

    expect([best.maker, next.maker]).to.eql(["maker_b", "maker_a"]);
    expect(best).not.to.have.property("partialFill");
    expect(await settle(best.tx)).to.eql([-eth(2), usd(6002)]);
    expect(await settle(next.tx)).to.eql([-eth(2), usd("6001.25")]);
  });

  it("leaves out an excluded maker and a silent one", async () => {
    const ladders = [q.ladder(q.WETH, q.USD, [["2", "4000"]])];
    await Promise.all([
      example(),
      flat(),
      q.maker("mute", q.accounts[3], ladders, { price: () => new Promise(() => {}) }),
    ]);

    expect((await levelsFor({ excludedMakers: ["maker_b"] })).map(({ maker }) => maker)).to.eql(["maker_a"]);
  });

  it("fills a part, patched in as the reference does it, once and within its bounds", async () => {
    await example();
    const [level] = await levelsFor();
    const least = BigInt(level.partialFill.minBaseTokenAmount);

    expect([least, patched(level, eth(2)).data]).to.eql([eth("0.25"), level.tx.data]);
    for (const fill of [least - 1n, eth(2) + 1n])
      await expect(trader.sendTransaction(patched(level, fill))).to.be.reverted;
    // An eighth of 6,001.25.
    expect(await settle(patched(level, least))).to.eql([-least, usd("750.15625")]);
    await expect(trader.sendTransaction(patched(level, least))).to.be.reverted;
  });

  it("names as the least fill one that brings a unit, where the maker has no minimum", async () => {
    await q.maker("any", q.accounts[2], [q.ladder(q.WETH, q.USD, [["2", "3000"]])]);

    const [level] = await levelsFor();

    // 1e18 / 3,000e6, rounded up.
    expect(level.partialFill.minBaseTokenAmount).to.equal("333333334");
    expect(await settle(patched(level, 333_333_334n))).to.eql([-333_333_334n, 1n]);
  });

  describe("without a quote", () => {
    it("says makers_unavailable with no maker", () => expectReason({}, "service", "makers_unavailable"));

    it("says quote_deadline when none answers in time", async () => {
      await example({ price: () => new Promise(() => {}) });
      await expectReason({}, "service", "quote_deadline");
    });

    it("says invalid_request for a faulty request, and for a second slice", async () => {
      await example();
      const amounts = [undefined, "0", "-1", "1.5", "1e18", 0.5, 2 ** 60].map((baseTokenAmount) => ({
        baseTokenAmount,
      }));
      const others = [{ expiry: 1 }, { quoteTokenAmount: "1" }, { quoteToken: q.WETH }, { chainId: 1 }, { rfqId: "x" }];

      for (const fields of [...amounts, ...others]) await expectReason(fields, "client", "invalid_request");
      expect(await levelsFor()).to.have.length(1);
      await expectReason({ baseTokenAmount: `${eth(1)}` }, "client", "invalid_request");
    });

    it("says invalid_request for a payee, a fee or a limit that it would ignore, and passes other fields", async () => {
      await example();
      for (const fields of [{ recipient: q.accounts[2].address }, { fee_bps: 10 }, { minQuoteTokenAmount: "1" }]) {
        const { error } = (await post(request(fields))).body;
        expect(error.reason).to.equal("invalid_request");
        expect(error.message).to.match(new RegExp(`^${Object.keys(fields)[0]}: `));
      }

      const [{ tx }] = await levelsFor({
        recipient: trader.address,
        feeBps: 0,
        fees: [],
        slippageBps: 50,
        traceId: "abc",
      });
      expect(await settle(tx)).to.eql([-eth(2), usd("6001.25")]);
    });

    it("says unsupported_token for either token", async () => {
      for (const side of ["baseToken", "quoteToken"])
        await expectReason({ [side]: trader.address }, "client", "unsupported_token");
    });

    it("says effective_trader_not_whitelisted of the effective trader, or else the trader", async () => {
      await example();
      for (const party of ["effectiveTrader", "trader"])
        await expectReason({ [party]: q.accounts[12].address }, "client", "effective_trader_not_whitelisted");
    });

    it("says no_eligible_price_levels for another pair, too little or too much", async () => {
      await example();
      const amounts = [eth("0.25") - 1n, eth("3.5") + 1n].map((baseTokenAmount) => ({ baseTokenAmount }));

      for (const fields of [{ quoteToken: q.DAI }, ...amounts])
        await expectReason(fields, "client", "no_eligible_price_levels");
    });

    it("says all_makers_excluded", async () => {
      await Promise.all([example(), flat()]);
      await expectReason({ excludedMakers: ["maker_a", "maker_b"] }, "client", "all_makers_excluded");
    });
  });
});
