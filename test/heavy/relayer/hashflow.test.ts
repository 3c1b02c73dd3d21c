import { HashflowApi } from "@hashflow/taker-js";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { failureOf } from "../../support/errors";
import { eth, openQuotes, usd } from "../../support/quotes";

describe("The Hashflow API, through Hashflow's own client", () => {
  let q, trader, key, WETH, USD, wallet;
  const source = "aggregator";
  // The client refuses an id that it does not know, so 5 stands for the local chain.
  const chain = { chainType: "evm", chainId: 5 } as const;
  const earlier = process.env.HASHFLOW_API_URL;
  const connect = (mode, name, authKey) => new HashflowApi(mode, name, authKey, "development");
  const request = (fields = {}) => ({
    baseChain: chain,
    baseToken: WETH,
    quoteToken: USD,
    baseTokenAmount: `${eth(3)}`,
    wallet,
    ...fields,
  });

  before(async () => {
    q = await openQuotes();
    trader = q.accounts[1];
    [WETH, USD, wallet] = [q.WETH, q.USD, trader.address].map((each) => each.toLowerCase());
    for (const account of q.accounts.slice(1, 4)) await q.enrich(account);
    await q.token6.mint(q.accounts[2], usd(100_000));
    await q.relayer.sync();
    key = await q.newKey(source);
    await q.maker("mm1", q.accounts[2], [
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
    await q.maker("mm2", q.accounts[3], [q.ladder(q.WETH, q.USD, [["3", "2900"]])]);
    process.env.HASHFLOW_API_URL = `${q.relayer.url}/hashflow`;
  });
  after(async () => {
    await q.disconnectAll();
    await q.close();
    if (earlier === undefined) delete process.env.HASHFLOW_API_URL;
    else process.env.HASHFLOW_API_URL = earlier;
  });

  for (const mode of ["taker", "wallet"])
    it(`lists makers, levels and pairs to a ${mode}, and gives a quote that settles`, async () => {
      const api = mode === "taker" ? connect(mode, source, key) : connect(mode, wallet, await q.newKey(wallet));

      expect(await api.getMarketMakers(chain)).to.eql(["mm1", "mm2"]);
      const levels = await api.getPriceLevels(chain, ["mm1"]);
      expect(levels).to.have.keys("mm1");
      expect(levels.mm1[0].pair).to.include({ baseToken: WETH, quoteToken: USD, quoteTokenDecimals: 6 });
      expect(levels.mm1[0].levels.at(-1)).to.eql({ q: "5", p: "2999" });
      expect((await api.getTradingPairs(chain, "mm1")).pairs).to.eql(
        [WETH, ZeroAddress].map((address) => ({
          baseToken: { chain, address },
          quoteToken: { chain, address: USD },
        })),
      );
      const [{ quoteData, signature }] = (await api.requestQuote(request())).quotes;
      const quote = { externalAccount: ZeroAddress, ...quoteData, effectiveBaseTokenAmount: eth(3), signature };
      const call = await q.quotes.contract.tradeRFQT.populateTransaction(quote);
      expect(await q.changes(trader, call, [WETH, USD])).to.eql([-eth(3), usd(8999)]);
    });

  it("throws the relayer's words for a wrong key, another chain or a fee", async () => {
    const failure = async (authKey, fields = {}) =>
      (await failureOf(connect("taker", source, authKey).requestQuote(request(fields)))).message;

    expect(await failure("wrong")).to.match(/401.*not known/);
    expect(await failure(key, { baseChain: { ...chain, chainId: 1 } })).to.match(/400.*serves chain 31337/);
    expect(await failure(key, { feesBps: 5 })).to.match(/400.*fee is not supported/);
  });
});
