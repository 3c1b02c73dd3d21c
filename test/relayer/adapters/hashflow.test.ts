import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { eth, openQuotes, usd } from "../../support/quotes";

const CHAIN = { chainType: "evm", chainId: 31337 };

describe("The Hashflow API", () => {
  let q, trader, source, key, mm1, WETH, USD, wallet;
  let keys = 0;
  const call = (path, body, headers) => q.call(`/hashflow/taker/${path}`, body, headers);
  const legacy = () => ({ [`${source.toUpperCase()}_AUTH_KEY`]: key });
  const sale = (fields = {}) => ({
    baseToken: WETH,
    quoteToken: USD,
    baseTokenAmount: `${eth(3)}`,
    trader: wallet,
    ...fields,
  });
  const get2 = (path, query = "", headers = legacy()) =>
    call(`${path}?source=${source}&networkId=31337${query}`, undefined, headers);
  const rfq2 = (fields = {}, headers = legacy()) =>
    call("v2/rfq", { networkId: 31337, source, rfqType: 0, ...sale(fields) }, headers);
  const get3 = (path, query = "", headers: object = { authorization: key }) =>
    call(`v3/${path}?source=${source}&baseChainType=evm&baseChainId=31337${query}`, undefined, headers);
  const rfq3 = (rfqs, fields = {}, headers: object = { authorization: key }) =>
    call("v3/rfq", { source, baseChain: CHAIN, quoteChain: CHAIN, rfqs, ...fields }, headers);
  const send = ({ targetContract: to, calldata: data, value }, assets = [WETH, USD]) =>
    q.changes(trader, { to, data, value }, assets);
  /** Builds the call from the quote's fields, as the reference has a taker do. */
  async function tradeRFQT({ quoteData, signature }, assets = [WETH, USD], amount = quoteData.baseTokenAmount) {
    const quote = { externalAccount: ZeroAddress, ...quoteData, effectiveBaseTokenAmount: amount, signature };
    const value = quoteData.baseToken === ZeroAddress ? amount : 0;
    return q.changes(trader, await q.quotes.contract.tradeRFQT.populateTransaction(quote, { value }), assets);
  }

  before(async () => {
    q = await openQuotes();
    trader = q.accounts[1];
    [WETH, USD, wallet] = [q.WETH, q.USD, trader.address].map((each) => each.toLowerCase());
    for (const account of q.accounts.slice(1, 4)) await q.enrich(account);
    await q.token6.mint(q.accounts[2], usd(100_000));
    await q.relayer.sync();
  });
  // A quote is live for one key, so each test has its own.
  beforeEach(async () => {
    key = await q.newKey((source = `my_aggregator${++keys}`));
    mm1 = await q.maker("mm1", q.accounts[2], [
      q.ladder(
        q.WETH,
        q.USD,
        [
          ["2", "3000"],
          ["5", "2999"],
        ],
        "0.5",
      ),
    ]);
    await q.maker("mm2", q.accounts[3], [
      q.ladder(q.WETH, q.USD, [["3", "2900"]]),
      q.ladder(q.USD, q.DAI, [["100", "0.999999999999999999"]]),
    ]);
  });
  afterEach(() => q.disconnectAll());
  after(() => q.close());

  describe("before v3", () => {
    it("takes a source's key only in the header that is named after it", async () => {
      const [own, rival] = [Object.keys(legacy())[0], await q.newKey("rival2")];
      const wrong = [{}, { authorization: key }, { OTHER_AUTH_KEY: key }, { [own]: "no" }, { [own]: rival }];

      for (const headers of wrong)
        for (const answer of [
          get2("v1/marketMakers", "", headers),
          get2("v2/price-levels", "", headers),
          rfq2({}, headers),
        ])
          expect(await answer.then(({ status, body }) => [status, body.status])).to.eql([401, "fail"]);
      expect((await get2("v1/marketMakers")).body).to.eql({ marketMakers: ["mm1", "mm2"] });
    });

    it("gives running totals, as in the reference's example, for WETH and for ETH", async () => {
      await mm1.publish([
        q.ladder(
          q.WETH,
          q.USD,
          [
            ["1.5", "3000"],
            ["3.5", "2999"],
          ],
          "0.5",
        ),
      ]);
      const levels = [
        { level: "0.5", price: "3000" },
        { level: "1.5", price: "3000" },
        { level: "5", price: "2999" },
      ];
      const paid = { quoteToken: USD, quoteTokenName: await q.token6.symbol() };

      expect((await get2("v2/price-levels", "&marketMakers[]=mm1&marketMakers[]=absent")).body).to.eql({
        ...{ status: "success", networkId: 31337 },
        levels: {
          mm1: [
            { pair: { baseToken: WETH, baseTokenName: "WETH", ...paid }, levels },
            { pair: { baseToken: ZeroAddress, baseTokenName: "ETH", ...paid }, levels },
          ],
        },
      });
    });

    it("gives the best quote, which settles", async () => {
      const { body } = await rfq2();

      expect(body).to.include({ status: "success", approvalTarget: q.approvals.address });
      expect(body.quoteData).to.include({ ...sale(), quoteTokenAmount: `${usd(8999)}`, rfqType: 0, fees: "0" });
      expect(await send(body)).to.eql([-eth(3), usd(8999)]);
    });

    it("asks only the makers named, and fails if they have no quote or would send the trade", async () => {
      const { status, body } = await rfq2({ marketMakers: ["mm2"], baseTokenAmount: `${eth(4)}` });

      expect([status, body.status, typeof body.error, typeof body.rfqId]).to.eql([200, "fail", "string", "string"]);
      expect((await rfq2({ rfqType: 1 })).status).to.equal(400);
      expect((await rfq2({ marketMakers: ["mm2"] })).body.quoteData.quoteTokenAmount).to.equal(`${usd(8700)}`);
    });
  });

  it("refuses each field that would change who is paid, in both versions", async () => {
    for (const fields of [{ feesBps: 5 }, { dstContract: wallet }, { dstCalldata: "0x12" }])
      for (const answer of [await rfq2(fields), await rfq3([sale(fields)]), await rfq3([sale()], fields)]) {
        expect(answer.status).to.equal(400);
        expect(JSON.stringify(answer.body)).to.include(Object.keys(fields)[0]);
      }
    for (const answer of [await get2("v2/price-levels", "&feesBps=5"), await get3("price-levels", "&feesBps=5")])
      expect(JSON.stringify(answer.body)).to.include("fee is not supported");
    expect((await rfq3([sale({ feesBps: 0, dstCalldata: "0x" })])).body.status).to.equal("success");
  });

  it("asks no maker that v2 excludes, and only the one that it names", async () => {
    expect((await rfq2({ excludeMarketMakers: ["mm1", "mm2"] })).body.status).to.equal("fail");
    expect((await rfq2({ marketMaker: "absent" })).body.status).to.equal("fail");
    expect((await rfq2({ marketMaker: "mm1" })).body.status).to.equal("success");
  });

  describe("v3", () => {
    it("takes a source's key only in Authorization", async () => {
      for (const headers of [{}, legacy(), { authorization: "no" }, { authorization: await q.newKey("rival3") }]) {
        const paths = ["market-makers", "price-levels", "trading-pairs", "restrictions"];
        const reads = paths.map((path) => get3(path, `&trader=${wallet}`, headers));
        for (const { status, body } of await Promise.all([...reads, rfq3([sale()], {}, headers)]))
          expect([status, body.status]).to.eql([401, "fail"]);
      }
    });

    it("binds a wallet's key to that wallet", async () => {
      const [own, other] = q.accounts.slice(5).map(({ address }) => address);
      const bound = await q.newKey(own);
      source = "api";
      const statuses = async (authorization, address) => [
        (await get3("market-makers", `&wallet=${address}`, { authorization })).status,
        (await rfq3([sale({ trader: address })], {}, { authorization })).status,
      ];

      expect(await statuses(bound, own.toLowerCase())).to.eql([200, 200]);
      expect(await statuses(bound, other)).to.eql([401, 401]);
      expect(await statuses(key, own)).to.eql([401, 401]);
      expect(
        (await rfq3([sale({ trader: own }), sale({ trader: other })], {}, { authorization: bound })).status,
      ).to.equal(401);
    });

    it("gives each level's own amount, as in the reference's example, where v2 adds them up", async () => {
      const { levels } = (await get3("price-levels")).body;
      const totals = (await get2("v2/price-levels")).body.levels.mm1[0].levels.map(({ level }) => level);

      expect(levels.mm1[0].levels).to.eql([
        { q: "0.5", p: "3000" },
        { q: "1.5", p: "3000" },
        { q: "5", p: "2999" },
      ]);
      expect(totals).to.eql(["0.5", "2", "7"]);
      expect(levels.mm2[2].levels.at(-1)).to.eql({ q: "100", p: "0.999999999999999999" });
    });

    it("pays 8,999 for 3 ETH, as in the reference's example", async () => {
      const [quote] = (await rfq3([sale({ baseToken: ZeroAddress })])).body.quotes;

      expect(quote.quoteData).to.deep.include({ baseChain: CHAIN, quoteChain: CHAIN, quoteTokenAmount: "8999000000" });
      expect(await send(quote, [ZeroAddress, USD])).to.eql([-eth(3), usd(8999)]);
    });

    it("keeps the rate for a smaller effective amount", async () => {
      const [quote] = (await rfq3([sale({ baseTokenAmount: undefined, quoteTokenAmount: "8999000000" })])).body.quotes;

      expect(await tradeRFQT(quote, [WETH, USD], eth(1))).to.eql([-eth(1), usd("2999.666666")]);
    });

    it("turns from a named maker to the others, unless told not to", async () => {
      const traders = q.accounts.slice(6);
      const proceeds = async (fields) => {
        const { address } = traders.shift();
        const { body } = await rfq3([sale({ trader: address, ...fields })]);
        return body.quotes?.[0].quoteData.quoteTokenAmount ?? body.status;
      };
      const tooMuch = { marketMakers: ["mm2"], baseTokenAmount: `${eth(4)}` };

      expect(await proceeds({ marketMakers: ["mm2"] })).to.equal(`${usd(3 * 2900)}`);
      expect(await proceeds({ excludeMarketMakers: ["mm1"] })).to.equal(`${usd(3 * 2900)}`);
      expect(await proceeds(tooMuch)).to.equal(`${usd(2 * 3000 + 2 * 2999)}`);
      expect(await proceeds({ ...tooMuch, options: { doNotRetryWithOtherMakers: true } })).to.equal("fail");
    });

    it("answers a batch whole or not at all, with one maker's quotes settling in their order", async () => {
      const second = { baseToken: USD, quoteToken: q.DAI, baseTokenAmount: `${usd(100)}` };
      const failed = await rfq3([sale(), sale({ ...second, baseTokenAmount: `${usd(101)}` })]);
      expect([failed.status, failed.body.status]).to.eql([200, "fail"]);

      const { quotes } = (await rfq3([sale({ marketMakers: ["mm2"] }), sale(second)])).body;

      expect(await send(quotes[0])).to.eql([-eth(3), usd(8700)]);
      expect(await send(quotes[1], [USD, q.DAI])).to.eql([-usd(100), eth(100) - 100n]);
    });

    it("does not pass one quote off as two when a batch repeats a request", async () => {
      const { quotes = [] } = (await rfq3([sale(), sale()])).body;

      expect(new Set(quotes.map(({ quoteData }) => quoteData.txid)).size).to.equal(quotes.length);
    });

    it("reports a restriction, and routes around it", async () => {
      const user = q.accounts[17].address;
      const report = async () => (await get3("restrictions", `&trader=${user}`)).body;
      expect(await report()).to.eql({ status: "success", isTraderRestricted: false, restrictions: [] });
      const start = Date.now();

      await mm1.restrict(user, 600);

      const { isTraderRestricted, restrictions } = await report();
      expect([isTraderRestricted, restrictions.length]).to.eql([true, 1]);
      expect(restrictions[0]).to.include({ marketMaker: "mm1", reason: "rate_limit" });
      expect(restrictions[0].expiryTimestampMs - 600_000).to.be.within(start, Date.now());
      const { quotes } = (await rfq3([sale({ effectiveTrader: user, marketMakers: ["mm1"] })])).body;
      expect(quotes[0].quoteData.quoteTokenAmount).to.equal(`${usd(8700)}`);
    });
  });

  const solana = { chainType: "solana", chainId: 1_000_001 };
  const onSolana = { quoteToken: "So11111111111111111111111111111111111111112" };
  const crossings = {
    "v2 quote": () => rfq2({ dstNetworkId: 137 }),
    "v3 request for levels": () => get3("price-levels", "&quoteChainType=evm&quoteChainId=137"),
    "v3 quote": () => rfq3([sale()], { quoteChain: { chainType: "evm", chainId: 137 } }),
    "v3 quote of a token on Solana": () => rfq3([sale(onSolana)], { quoteChain: solana }),
  };
  for (const [name, ask] of Object.entries(crossings))
    it(`refuses a cross-chain ${name}, and says why`, async () => {
      const { status, body } = await ask();

      expect([status, body.status]).to.eql([400, "fail"]);
      expect(body.error.message ?? body.error).to.include("Cross-chain swaps are not supported");
    });
});
