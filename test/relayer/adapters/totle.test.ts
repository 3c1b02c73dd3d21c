import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { addressFor, times } from "../../support/chain";
import { eth, openQuotes, usd } from "../../support/quotes";
import { bidUp, costOf, paidFor, reserves } from "../../support/uniswapPools";

const [V2, V3, MAKERS] = [1, 2, 3];
const only = (...list) => ({ exchanges: { list, type: "white" } });
/** Totle's 0.5%, and any more in thousandths, rounded up. */
const feeOn = (value, more = 0n) => (value * (5n + more) + 999n) / 1_000n;

describe("Totle's API", () => {
  let q, trader, alice, bob, key;
  let serial = 0;

  const ask = (body, path = "/totle") => q.call(path, { address: trader.address, ...body }, { "x-api-key": key });
  const plan = async (request, path = undefined) => {
    const { body } = await ask(request, path);
    expect(body.success, body.response.message).to.equal(true);
    return body.response;
  };
  const refuses = async (pending, status, code, words) => {
    const answer = await pending;
    expect([answer.status, answer.body.success, answer.body.response.code]).to.deep.equal([status, false, code]);
    expect(answer.body.response.message).to.include(words);
  };
  const transactionOf = ({ contractAddress: to, ethValue: value, payload: { data }, gas }) => ({
    ...{ to, value, data, gasPrice: gas.price, gasLimit: gas.limit },
  });
  /** The changes in ETH, USD and DAI. A v2 buy brings up to a wei's worth of DAI extra, which is left out. */
  const run = async (planned, sender = trader) => {
    const [ether, dollars, dai] = await q.changes(sender, transactionOf(planned), [ZeroAddress, q.USD, q.DAI]);
    return [ether, dollars, dai > 0n && dai % eth(1) < 2_500n ? dai - (dai % eth(1)) : dai];
  };
  const exchangesOf = ({ summary }) => [...summary.sells, ...summary.buys].map(({ exchange }) => exchange);
  const proceeds = async (token, amount) => paidFor(amount, ...(await reserves(token, q.WETH)));
  const cost = async (token, amount) => costOf(amount, ...(await reserves(q.WETH, token)));
  /** Both beat the pools: 1,000 USD fetch 0.51 ETH, and 0.4 ETH buy 820 DAI. */
  const buysUsd = () => q.ladder(q.USD, q.WETH, [["1000", "0.00051"]]);
  const sellsDai = () => q.ladder(q.WETH, q.DAI, [["1", "2050"]]);
  const both = (sell = {}) => ({
    sells: [{ token: q.USD, amount: usd(1_000), ...sell }],
    buys: [{ token: q.DAI, amount: eth(820) }],
  });

  before(async () => {
    q = await openQuotes();
    [, trader, alice, bob] = q.accounts;
    for (const account of [trader, alice, bob]) await q.enrich(account);
  });
  // Live quotes are kept by key, so no test sees another's.
  beforeEach(async () => (key = await q.newKey(`integrator-${serial++}`)));
  afterEach(() => q.disconnectAll());
  after(() => q.close());

  it("answers the reference's request with a summary and a breakdown, and trades as they say", async () => {
    const [received, spent] = [await proceeds(q.USD, usd(100)), await cost(q.DAI, eth(1_000))];
    const planned = await plan({
      exchanges: { list: [V3, 4, 7], type: "black" },
      buys: [{ token: q.DAI.toLowerCase(), amount: eth(1_000) }],
      sells: [{ token: q.USD, amount: usd(100), isOptional: true, minFillPercent: 85, minSlippagePercent: 1 }],
      breakdown: true,
    });

    const { summary, payload } = planned;
    expect(planned).to.include({ contractAddress: q.rebalances.address, approvalTarget: q.approvals.address });
    expect(planned.gas.strict).to.equal(false);
    expect(summary.sells[0]).to.include({ token: q.USD, exchange: "Uniswap V2", amount: "100000000", fee: "0" });
    expect(summary.buys[0]).to.include({ token: q.DAI, exchange: "Uniswap V2", amount: `${eth(1_000)}`, fee: "0" });
    expect([eth(summary.sells[0].price), eth(summary.buys[0].price)]).to.deep.equal([received / 100n, spent / 1_000n]);
    expect(payload.breakdown[0]).to.include({
      ...{ isSell: true, tokenAddress: q.USD, tokenAmount: "100000000", optionalTrade: true },
      minimumExchangeRate: `${(received * eth("0.99")) / usd(100)}`,
      minimumAcceptableTokenAmount: "85000000",
    });
    expect(payload.breakdown[1]).to.include({
      ...{ isSell: false, tokenAddress: q.DAI, optionalTrade: false },
      minimumExchangeRate: `${(eth(1_000) * eth("0.97")) / spent}`,
    });
    expect(payload.breakdown[1].orders[0]).to.include.keys("exchangeHandler", "genericPayload");
    expect(await run(planned)).to.deep.equal([received - spent - feeOn(received + spent), -usd(100), eth(1_000)]);
  });

  it("needs no ETH where the sells cover the buys", async () => {
    const [received, spent] = [await proceeds(q.USD, usd(1_000)), await cost(q.DAI, eth(820))];
    const planned = await plan({ ...both(), ...only(V2) }, "/totle/rebalance");

    expect(planned.ethValue).to.equal("0");
    expect(planned.payload).to.have.keys("data");
    expect(await run(planned)).to.deep.equal([received - spent - feeOn(received + spent), -usd(1_000), eth(820)]);
  });

  it("asks for just the ETH that the sells leave short, when no slippage is allowed", async () => {
    const [received, spent] = [await proceeds(q.DAI, eth(300)), await cost(q.USD, usd(1_000))];
    const sells = [{ token: q.DAI, amount: eth(300), minSlippagePercent: 0 }];
    const buys = [{ token: q.USD, amount: usd(1_000), minSlippagePercent: 0 }];
    const planned = await plan({ sells, buys, ...only(V2) }, "/totle/");

    const short = spent - received + feeOn(received + spent);
    // The rate of a token with six decimals has ten digits.
    expect(BigInt(planned.ethValue)).to.be.within(short, short + eth("0.000000001"));
    expect(await run(planned)).to.deep.equal([-short, usd(1_000), -eth(300)]);
  });

  for (const [name, id] of Object.entries({ v2: V2, v3: V3, makers: MAKERS }))
    it(`gives a gas limit that holds on ${name}, before the approval is mined`, async () => {
      const wallet = q.accounts[4 + id];
      await q.token6.mint(wallet, usd(1_000));
      await q.maker("alice", alice, [buysUsd(), sellsDai()]);
      const planned = await plan({ ...both(), ...only(id), address: wallet.address });

      await q.token6.connect(wallet).approve(planned.approvalTarget, MaxUint256);
      expect((await run(planned, wallet)).slice(1)).to.deep.equal([-usd(1_000), eth(820)]);
    });

  it("adds an affiliate's fee to ethValue, and pays it with the protocol's", async () => {
    const { affiliate } = await q.rebalances.registerAffiliate(addressFor("partner"), eth("0.02"));
    const spent = await cost(q.DAI, eth(500));
    const buys = [{ token: q.DAI, amount: eth(500), minSlippagePercent: 0 }];
    const planned = await plan({ buys, affiliateContract: affiliate, ...only(V2) });

    const fee = feeOn(spent, 20n);
    expect(BigInt(planned.ethValue)).to.equal(spent + fee);
    expect(await run(planned)).to.deep.equal([-spent - fee, 0n, eth(500)]);
    expect(await hre.ethers.provider.getBalance(affiliate)).to.equal(fee);
    await refuses(ask({ buys, affiliateContract: alice.address }), 409, "WOULD_REVERT", "ffiliate");
  });

  it("takes partnerContract and config.exchanges, as Totle's later API names them", async () => {
    const { affiliate } = await q.rebalances.registerAffiliate(addressFor("later partner"), eth("0.01"));
    const spent = await cost(q.DAI, eth(500));
    const buys = [{ token: q.DAI, amount: eth(500) }];
    const config = { ...only(V2), skipBalanceChecks: true };
    const planned = await plan({ buys, partnerContract: affiliate, config, apiKey: "theirs" });

    expect(await run(planned)).to.deep.equal([-spent - feeOn(spent, 10n), 0n, eth(500)]);
    expect(await hre.ethers.provider.getBalance(affiliate)).to.equal(feeOn(spent, 10n));
    await refuses(ask({ buys, config, ...only(V3) }), 400, "INVALID_REQUEST", "leaves none");
    const two = { buys, partnerContract: affiliate, affiliateContract: alice.address };
    await refuses(ask(two), 400, "INVALID_REQUEST", "partnerContract");
  });

  it("refuses by name a payee or a limit that it would ignore", async () => {
    const [trade] = both().sells;
    for (const [request, field] of [
      [{ sells: [{ ...trade, destinationAddress: alice.address }] }, "sells.0.destinationAddress"],
      [{ sells: [{ ...trade, maxExecutionSlippagePercent: 0 }] }, "sells.0.maxExecutionSlippagePercent"],
      [{ buys: [{ ...trade, maxSource: "1" }] }, "buys.0.maxSource"],
      [{ sells: [trade], minSlippagePercent: 1 }, "minSlippagePercent"],
      [{ sells: [trade], swap: { sourceAsset: "ETH" } }, "swap"],
    ])
      await refuses(ask(request), 400, "INVALID_REQUEST", `${field}: This route has no such field`);
    await plan({ sells: [{ ...trade, destinationAddress: trader.address.toLowerCase() }], partnerContract: "" });
  });

  it("keeps to a white or a black list", async () => {
    await q.maker("alice", alice, [buysUsd()]);
    for (const [type, list, expected] of [
      ["white", [V2], "Uniswap V2"],
      ["white", [V3, 9], "Uniswap V3"],
      ["black", [V2, MAKERS], "Uniswap V3"],
      ["black", [V3, MAKERS], "Uniswap V2"],
      ["black", [], "Market makers"],
    ])
      expect(exchangesOf(await plan({ sells: both().sells, exchanges: { type, list } }))).to.deep.equal([expected]);
    await refuses(ask({ ...both(), ...only(9) }), 400, "INVALID_REQUEST", "leaves none");
  });

  it("quotes only pools without a key", async () => {
    await q.maker("alice", alice, [buysUsd()]);
    const keyless = (fields) => q.call("/totle", { address: trader.address, sells: both().sells, ...fields }, {});
    expect(exchangesOf((await keyless({})).body.response)[0]).to.match(/^Uniswap/);
    await refuses(keyless(only(MAKERS)), 401, "UNAUTHORIZED", "API key");
  });

  describe("an optional trade", () => {
    it("is left out if nothing takes it, where a required one is refused", async () => {
      const request = (isOptional) => ({ ...both(), buys: [{ token: q.DAI, amount: eth(500_000), isOptional }] });
      await refuses(ask(request(false)), 409, "NO_LIQUIDITY", q.DAI);
      await refuses(ask({ buys: request(true).buys }), 409, "NO_LIQUIDITY", q.DAI);

      const planned = await plan(request(true));
      expect(planned.summary.buys).to.deep.equal([]);
      expect((await run(planned)).slice(1)).to.deep.equal([-usd(1_000), 0n]);
    });

    it("pays for no buy, as it may fail", async () => {
      const wallet = q.accounts[9];
      const spent = await cost(q.DAI, eth(820));
      const planned = await plan({ ...both({ isOptional: true }), ...only(V2), address: wallet.address });
      expect(await run(planned, wallet)).to.deep.equal([-spent - feeOn(spent), 0n, eth(820)]);
    });

    it("is skipped once its price moves past its slippage, where a required one reverts", async () => {
      const buying = (fields) =>
        plan({ ...both(), buys: [{ token: q.DAI, amount: eth(100), ...fields }], ...only(V2) });
      const required = await buying({ minSlippagePercent: 1 });
      const optional = await buying({ minSlippagePercent: 1, isOptional: true });
      const tolerant = await buying({});
      // Two ETH into a pool of 200 move its price by 2%.
      const undo = await bidUp(q, q.DAI, eth(2));

      await expect(trader.sendTransaction(transactionOf(required))).to.be.reverted;
      expect((await run(optional)).slice(1)).to.deep.equal([-usd(1_000), 0n]);
      expect((await run(tolerant)).slice(1)).to.deep.equal([-usd(1_000), eth(100)]);
      await undo();
    });
  });

  describe("with makers", () => {
    // 0.51 ETH in and 0.4 out.
    const FROM_MAKERS = [eth("0.11") - feeOn(eth("0.91")), -usd(1_000), eth(820)];

    it("fills two makers' quotes in one rebalance", async () => {
      await q.maker("alice", alice, [buysUsd()]);
      await q.maker("bob", bob, [sellsDai()]);
      const planned = await plan(both());

      expect(exchangesOf(planned)).to.deep.equal(["Market makers", "Market makers"]);
      expect(planned.summary.sells[0].price).to.equal("0.00051");
      expect(await run(planned)).to.deep.equal(FROM_MAKERS);
    });

    it("sends to a pool the sell that its maker cannot fund beside another", async () => {
      const poor = q.accounts[9];
      await q.weth.connect(poor).deposit({ value: eth(1) });
      await q.approvals.withRunner(poor).approve(q.WETH, "unlimited");
      await q.relayer.sync();
      await q.maker(
        "poor",
        poor,
        [q.USD, q.DAI].map((token) => q.ladder(token, q.WETH, [["5000", "0.0006"]])),
      );

      const planned = await plan({
        sells: [
          { token: q.USD, amount: usd(1_000) },
          { token: q.DAI, amount: eth(1_000) },
        ],
        ...only(V2, MAKERS),
      });

      expect(exchangesOf(planned)).to.have.members(["Market makers", "Uniswap V2"]);
      expect((await run(planned)).slice(1)).to.deep.equal([-usd(1_000), -eth(1_000)]);
    });

    it("fills two quotes of one maker", async () => {
      await q.maker("alice", alice, [buysUsd(), sellsDai()]);
      expect(await run(await plan({ ...both(), ...only(MAKERS) }))).to.deep.equal(FROM_MAKERS);
    });

    it("sends a buy to a pool if the sell would end its older quote, and refuses if no pool may", async () => {
      await q.maker("alice", alice, [buysUsd(), sellsDai()]);
      await plan({ buys: both().buys });
      await refuses(ask({ ...both(), ...only(MAKERS) }), 409, "NO_LIQUIDITY", q.DAI);

      const spent = await cost(q.DAI, eth(820));
      const planned = await plan({ ...both(), ...only(V2, MAKERS) });
      expect(exchangesOf(planned)).to.deep.equal(["Market makers", "Uniswap V2"]);
      expect((await run(planned))[0]).to.equal(eth("0.51") - spent - feeOn(eth("0.51") + spent));
    });

    it("trades minFillPercent of an amount that nothing takes whole", async () => {
      await q.maker("alice", alice, [buysUsd()]);
      const selling = (minFillPercent) => ({
        sells: both({ amount: usd(1_250), minFillPercent }).sells,
        ...only(MAKERS),
      });
      await refuses(ask(selling(81)), 409, "NO_LIQUIDITY", q.USD);

      const planned = await plan(selling(80));
      expect(planned.summary.sells[0].amount).to.equal(`${usd(1_000)}`);
      expect(await run(planned)).to.deep.equal([eth("0.51") - feeOn(eth("0.51")), -usd(1_000), 0n]);
    });

    it("fills a sell at its minFillPercent and a buy from the same maker", async () => {
      await q.maker("alice", alice, [buysUsd(), sellsDai()]);
      const planned = await plan({ ...both({ amount: usd(1_250), minFillPercent: 80 }), ...only(MAKERS) });
      expect(await run(planned)).to.deep.equal(FROM_MAKERS);
    });

    it("frees its quotes when it refuses, so that a smaller request can follow", async () => {
      await q.maker("alice", alice, [buysUsd()]);
      await refuses(ask({ ...both(), ...only(MAKERS) }), 409, "NO_LIQUIDITY", q.DAI);
      const planned = await plan({ sells: both({ amount: usd(10) }).sells, ...only(MAKERS) });
      expect((await run(planned))[1]).to.equal(-usd(10));
    });

    it("lets a pool stand in for a maker whose quote has gone, within the slippage and the gas limit", async () => {
      await q.maker("bob", bob, [buysUsd(), sellsDai()]);
      const within = (minSlippagePercent) => ({
        sells: both({ minSlippagePercent }).sells,
        buys: [{ ...both().buys[0], minSlippagePercent }],
        ...only(V2, MAKERS),
      });
      const [tight, loose] = [await plan(within(1)), await plan(within(15))];
      expect(exchangesOf(loose)).to.deep.equal(["Market makers", "Market makers"]);
      for (const token of [q.weth, q.token18]) await token.connect(bob).approve(q.approvals.address, 0);

      await expect(trader.sendTransaction(transactionOf(tight))).to.be.reverted;
      const [received, spent] = [await proceeds(q.USD, usd(1_000)), await cost(q.DAI, eth(820))];
      expect(await run(loose)).to.deep.equal([received - spent - feeOn(received + spent), -usd(1_000), eth(820)]);
    });
  });

  it("refuses a request that is wrong, and says why", async () => {
    const trade = (fields = {}) => ({ token: q.USD, amount: usd(1), ...fields });
    for (const [request, words] of [
      [{}, "1 to 10"],
      [{ sells: times(6, () => trade()), buys: times(5, () => trade()) }, "1 to 10"],
      [{ sells: [trade()], buys: [trade()] }, "only one trade"],
      [{ sells: [trade({ token: q.WETH })] }, "WETH"],
      [{ sells: [trade({ amount: "0" })] }, "sells.0.amount"],
      [{ buys: [trade({ minFillPercent: 101 })] }, "buys.0.minFillPercent"],
      [{ buys: [trade({ minSlippagePercent: 100 })] }, "buys.0.minSlippagePercent"],
      [{ buys: [trade()], exchanges: { list: [V2], type: "grey" } }, "exchanges.type"],
    ])
      await refuses(ask(request), 400, "INVALID_REQUEST", words);
    await refuses(ask({ buys: [trade({ token: addressFor("token") })] }), 400, "UNSUPPORTED_TOKEN", "/v1/tokens");
  });

  it("lists the tokens, of which WETH cannot be traded", async () => {
    const describeToken = async (address, decimals, tradable) => {
      const token = await hre.ethers.getContractAt("TestToken", address);
      return { name: await token.name(), symbol: await token.symbol(), address, decimals, tradable };
    };
    expect((await q.call("/totle/tokens", undefined, {})).body.tokens).to.have.deep.members([
      await describeToken(q.USD, 6, true),
      await describeToken(q.DAI, 18, true),
      await describeToken(q.WETH, 18, false),
    ]);
  });

  it("lists the exchanges", async () => {
    expect((await q.call("/totle/exchanges", undefined, {})).body.exchanges).to.deep.equal([
      { id: V2, name: "Uniswap V2" },
      { id: V3, name: "Uniswap V3" },
      { id: MAKERS, name: "Market makers" },
    ]);
  });
});
