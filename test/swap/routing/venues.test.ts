import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { encode, feeOn, POOL, poolIn, poolOut, setUpRouting } from "../../support/routing";
import { eth, usd } from "../../support/swaps";
import { refusalsOf } from "../../support/treasury";

describe("Venues", () => {
  let f, user, dollar, coin, weth, sell, buy, v2, v3, rfq, sub, rebalance, preview, broken, refuses;
  beforeEach(async () => {
    f = await setUpRouting();
    ({ user, dollar, coin, weth, sell, buy, v2, v3, rfq, sub, rebalance, preview, broken } = f);
    refuses = refusalsOf(f.rebalancer);
  });

  /** Expects a sale of 2,000 dollars through one order to fail with a venue's error. */
  const failsWith = (order, venue, error) =>
    refuses(
      rebalance([sell(dollar, usd(2000), [order])]),
      "FillTooSmall",
      ...[0, usd(2000), venue.interface.encodeErrorResult(error)],
    );

  const fromPool = [poolOut(usd(2000), POOL.dollars, POOL.eth), poolIn(usd(2000), POOL.eth, POOL.dollars)];
  for (const [name, order, [proceeds, cost], tolerance] of [
    ["Uniswap v2", (from, _, to) => v2([from, to]), fromPool, 0n],
    ["Uniswap v3", (from, _, to) => v3([from, to]), fromPool, eth("0.000001")],
    ["a firm quote", (...terms) => rfq(...terms), [eth(1), eth(1)], 0n],
    ["a SubContract", (...terms) => sub(...terms), [eth(1), eth(1)], 0n],
  ]) {
    for (const isSell of [true, false]) {
      it(`${isSell ? "sells" : "buys"} 2,000 dollars through ${name}`, async () => {
        const trade = isSell
          ? sell(dollar, usd(2000), [await order(dollar, usd(2000), weth, eth(1))])
          : buy(dollar, usd(2000), [await order(weth, eth(1), dollar, usd(2000))]);
        const [[, value]] = await preview([trade], eth(3));
        expect(value).to.be.closeTo(isSell ? proceeds : cost, tolerance);

        const tx = await rebalance([trade], eth(3));
        await expect(tx).to.changeTokenBalance(dollar, user, usd(isSell ? -2000 : 2000));
        await expect(tx).to.changeEtherBalance(user, (isSell ? value : -value) - feeOn(value));
        await f.expectEmpty();
      });
    }
  }

  it("splits a sale over every venue, each up to its cap or its size", async () => {
    const orders = [
      await rfq(dollar, usd(1000), weth, eth("0.6")),
      { ...(await sub(dollar, usd(4000), weth, eth(2))), amount: usd(3000) },
      v2([dollar, weth], usd(2000)),
      v3([dollar, weth]),
    ];
    const [[sold, value]] = await preview([sell(dollar, usd(8000), orders)]);

    expect(sold).to.equal(usd(8000));
    expect(value).to.be.closeTo(eth("0.6") + eth("1.5") + 2n * fromPool[0], eth("0.000001"));
  });

  it("splits a purchase over every venue, with caps counted in what is bought", async () => {
    const orders = [
      { ...(await rfq(weth, eth(2), dollar, usd(5000))), amount: usd(1000) },
      await sub(weth, eth("1.5"), dollar, usd(3000)),
      v2([weth, dollar], usd(2000)),
      v3([weth, dollar]),
    ];
    const [[bought, value]] = await preview([buy(dollar, usd(8000), orders)], eth(5));

    expect(bought).to.equal(usd(8000));
    expect(value).to.be.closeTo(eth("0.4") + eth("1.5") + 2n * fromPool[1], eth("0.000001"));
  });

  it("falls back past failed orders, and leaves those after a complete fill unused", async () => {
    const selling = [broken, await rfq(dollar, 1, weth, 1, { quoteExpiry: 1 }), v2([dollar, weth]), f.scripted()];
    expect(await preview([sell(dollar, usd(2000), selling)])).to.deep.equal([[usd(2000), fromPool[0]]]);

    const buying = [await sub(weth, 1, dollar, 1, { expiry: 1 }), v2([weth, dollar]), v3([weth, dollar])];
    expect(await preview([buy(dollar, usd(2000), buying)], eth(3))).to.deep.equal([[usd(2000), fromPool[1]]]);
  });

  it("serves only the two routers", async () => {
    for (const venue of f.handlers)
      await refusalsOf(venue)(venue.swap([user.address, dollar.target, weth.target, 0, 0], "0x"), "NotRouter");
  });

  for (const [name, holder, order] of [
    ["the Universal Router", () => f.universalRouter, () => v2([dollar, weth])],
    ["UniswapVenue", () => f.handlers[0], () => v3([dollar, weth])],
    ["RfqVenue", () => f.handlers[1], () => rfq(dollar, usd(2000), weth, eth(1))],
    ["SubContractVenue", () => f.handlers[2], () => sub(dollar, usd(2000), weth, eth(1))],
  ]) {
    it(`fills a whole sale, and gives the user what somebody left in ${name}`, async () => {
      await dollar.mint(holder(), 7);

      const tx = await rebalance([sell(dollar, usd(2000), [await order()])]);
      await expect(tx).to.changeTokenBalance(dollar, user, 7n - usd(2000));
      await expect(tx).to.emit(dollar, "Transfer").withArgs(holder(), user, 7);
      await f.expectEmpty();
    });
  }

  describe("UniswapVenue", () => {
    for (const version of ["v2", "v3"]) {
      it(`routes an exact input and an exact output over two ${version} hops`, async () => {
        await f.openCrossPools();
        const [[, proceeds]] = await preview([sell(dollar, usd(2000), [f[version]([dollar, coin, weth])])]);
        const coinsOut = poolOut(usd(2000), POOL.dollars, POOL.coins);
        expect(proceeds).to.be.closeTo(poolOut(coinsOut, POOL.coins, POOL.eth), eth("0.000001"));

        const [[bought, cost]] = await preview([buy(dollar, usd(2000), [f[version]([weth, coin, dollar])])], eth(2));
        const coinsIn = poolIn(usd(2000), POOL.coins, POOL.dollars);
        expect(bought).to.equal(usd(2000));
        expect(cost).to.be.closeTo(poolIn(coinsIn, POOL.eth, POOL.coins), eth("0.000001"));
      });
    }

    it("refuses a path of the wrong length or ends, or with the wrong number of fees", async () => {
      const [d, w, c] = [dollar.target, weth.target, coin.target];
      for (const payload of [
        [[d], []],
        [[d, w, c, d, w], []],
        [[c, w], []],
        [[d, c], []],
        [[d, w], Array(2).fill(3000)],
      ]) {
        const order = { ...v2([dollar, weth]), genericPayload: encode(["address[]", "uint24[]"], payload) };
        await failsWith(order, f.handlers[0], "InvalidPayload");
      }
    });
  });

  describe("RfqVenue", () => {
    it("refuses a quote for another user, trader or pair", async () => {
      const terms = [dollar, usd(2000), weth, eth(1)];
      const valid = await rfq(...terms);
      const trader = f.venues.rfqTrader.slice(2).toLowerCase();
      for (const order of [
        await rfq(...terms, { effectiveTrader: f.stranger.address }),
        await rfq(...terms, { effectiveTrader: ZeroAddress }),
        await rfq(...terms, { baseToken: coin.target }),
        await rfq(...terms, { quoteToken: ZeroAddress }),
        { ...valid, genericPayload: valid.genericPayload.replace(trader, user.address.slice(2)) },
      ])
        await failsWith(order, f.handlers[1], "InvalidPayload");
    });

    it("rounds up what it pays for part of a quote", async () => {
      // 10 of 30 units cost 100 / 3 = 33.3 wei.
      expect(await preview([buy(dollar, 10, [await rfq(weth, 100, dollar, 30)])], 1000n)).to.deep.equal([[10, 34]]);
    });
  });

  describe("SubContractVenue", () => {
    it("lowers the taker's amount to what it has, unless no index is named", async () => {
      const terms = [dollar, usd(4000), weth, eth(2)];
      expect(await preview([sell(dollar, usd(2000), [await sub(...terms)])])).to.deep.equal([[usd(2000), eth(1)]]);

      await failsWith(await sub(...terms, { amountIndex: null }), f.handlers[2], "ParticipationFailed");
    });

    it("buys no more than the trade's rate allows its amount to cost", async () => {
      const order = await sub(weth, eth(5), dollar, usd(10_000));
      const trade = buy(dollar, usd(2000), [order], { minimumExchangeRate: usd(2000) });

      expect(await preview([trade], eth(10))).to.deep.equal([[usd(2000), eth(1)]]);
    });

    it("scales down a buy that would get too much, and returns the rest of the ETH", async () => {
      const tx = await rebalance([buy(dollar, usd(2000), [await sub(weth, eth(5), dollar, usd(10_000))])], eth(10));

      await expect(tx).to.changeTokenBalances(dollar, [user, f.maker], [usd(2000), -usd(2000)]);
      await expect(tx).to.changeEtherBalance(user, -eth(1) - feeOn(eth(1)));
      await f.expectEmpty();
    });

    it("rounds up what a scaled buy pays", async () => {
      // 10 of 30 units cost 100 / 3 = 33.3 wei.
      expect(await preview([buy(dollar, 10, [await sub(weth, 100, dollar, 30)])], 1000n)).to.deep.equal([[10, 34]]);
    });

    it("buys an exact amount with no index named, but refuses to get more", async () => {
      const order = await sub(weth, eth(1), dollar, usd(2000), { amountIndex: null });
      expect(await preview([buy(dollar, usd(2000), [order])], eth(3))).to.deep.equal([[usd(2000), eth(1)]]);

      const cause = f.handlers[2].interface.encodeErrorResult("BoughtTooMuch", [eth("0.25")]);
      await refuses(rebalance([buy(dollar, usd(500), [order])], eth(3)), "FillTooSmall", 0, usd(500), cause);
    });

    it("keeps buyAtMost to itself", async () => {
      const [venue, request] = [f.handlers[2], [user.address, weth.target, dollar.target, 1, 1]];

      await refusalsOf(venue)(venue.buyAtMost(request, [ZeroAddress, ZeroAddress, [], [], 0]), "NotSelf");
    });

    it("keeps to an order's cap in a purchase", async () => {
      const order = { ...(await sub(weth, eth(5), dollar, usd(10_000))), amount: usd(500) };
      const trade = buy(dollar, usd(2000), [order], {
        minimumExchangeRate: usd(2000),
        minimumAcceptableTokenAmount: 0,
      });

      expect(await preview([trade], eth(10))).to.deep.equal([[usd(500), eth("0.25")]]);
    });
  });
});
