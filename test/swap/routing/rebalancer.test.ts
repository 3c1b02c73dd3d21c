import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { atSecond, times } from "../../support/chain";
import { feeOn, setUpRouting } from "../../support/routing";
import { eth, usd } from "../../support/swaps";
import { refusalsOf } from "../../support/treasury";

describe("Rebalancer", () => {
  let f, rebalancer, user, dollar, coin, weth, sell, buy, rfq, rebalance, preview, broken, refuses;
  beforeEach(async () => {
    f = await setUpRouting();
    ({ rebalancer, user, dollar, coin, weth, sell, buy, rfq, rebalance, preview, broken } = f);
    refuses = refusalsOf(rebalancer);
  });

  /** 2,000 dollars for 1 ETH, and 1,000 coins for 0.5 ETH. */
  const sale = async (changes = {}) => sell(dollar, usd(2000), [await rfq(dollar, usd(2000), weth, eth(1))], changes);
  const purchase = async (changes = {}) =>
    buy(coin, eth(1000), [await rfq(weth, eth("0.5"), coin, eth(1000))], changes);

  describe("fee and change", () => {
    it("pays for a buy from an earlier sell, and charges 0.5% of both", async () => {
      const tx = await rebalance([await sale(), await purchase()]);

      await expect(tx).to.changeEtherBalances([user, f.defaultAffiliate], [eth("0.4925"), eth("0.0075")]);
      await expect(tx).to.changeTokenBalance(dollar, user, usd(-2000));
      await expect(tx).to.changeTokenBalance(coin, user, eth(1000));
      await expect(tx).to.emit(rebalancer, "TradeFilled").withArgs(user, dollar, 0, true, usd(2000), eth(1));
      await expect(tx).to.emit(rebalancer, "TradeFilled").withArgs(user, coin, 1, false, eth(1000), eth("0.5"));
      await expect(tx).to.emit(rebalancer, "Rebalanced").withArgs(user, f.defaultAffiliate, eth("1.5"), eth("0.0075"));
      await f.expectEmpty();
    });

    it("does not pay for a buy from a later sell", async () => {
      await refuses(rebalance([await purchase(), await sale()]), "FillTooSmall", 0, eth(1000), "0x");
    });

    it("needs the cost and the fee to the wei", async () => {
      const trades = [await purchase()];

      // One wei less buys 2,000 base units less.
      await refuses(rebalance(trades, eth("0.5025") - 1n), "FillTooSmall", eth(1000) - 2000n, eth(1000), "0x");
      await expect(rebalance(trades, eth("0.5025"))).to.changeEtherBalance(user, -eth("0.5025"));
    });

    it("keeps back the fee on a sale from the buy that follows", async () => {
      // The sale leaves 0.995 ETH, which pays for 0.995 / 1.005 of buys and their fee.
      const [first, orders] = [await sale(), [await rfq(weth, eth(2), coin, eth(2))]];
      const trades = [first, buy(coin, eth(2), orders, { minimumAcceptableTokenAmount: 0 })];

      await expect(rebalance(trades)).to.changeTokenBalance(coin, user, (eth(1) * 995n) / 1005n);
    });

    it("rounds the fee up, once for the call", async () => {
      const small = async (wei) => sell(dollar, 1, [await rfq(dollar, 1, weth, wei)]);
      for (const [proceeds, fee] of [
        [[200], 1],
        [[201], 2],
        [[100, 100], 1],
      ]) {
        const trades = [];
        for (const wei of proceeds) trades.push(await small(wei));
        await expect(rebalance(trades)).to.changeEtherBalance(f.defaultAffiliate, fee);
      }
    });

    it("adds an affiliate's percentage to the protocol's, and refuses an unregistered one", async () => {
      const { affiliate } = await f.rebalances.registerAffiliate(f.carol.address, eth("0.001"));

      const tx = await rebalance([await sale()], 7n, { affiliate });
      await expect(tx).to.changeEtherBalances([user, affiliate, f.defaultAffiliate], [eth("0.994"), eth("0.006"), 0]);
      await refuses(rebalance([await sale()], 0n, { affiliate: f.carol.address }), "InvalidAffiliate");
    });
  });

  describe("limits", () => {
    it("accepts exactly the least rate of a sale", async () => {
      // 1e18 wei for 2e9 units is 5e26 for each 1e18.
      const rate = 5n * 10n ** 26n;

      await refuses(rebalance([await sale({ minimumExchangeRate: rate + 1n })]), "RateTooLow", usd(2000), eth(1));
      expect(await preview([await sale({ minimumExchangeRate: rate })])).to.deep.equal([[usd(2000), eth(1)]]);
    });

    it("accepts exactly the least rate of a purchase, whatever its fill", async () => {
      const at = async (minimumExchangeRate) => [
        await purchase({ minimumExchangeRate, minimumAcceptableTokenAmount: 0 }),
      ];

      await refuses(rebalance(await at(eth(2000) + 1n), eth(1)), "RateTooLow");
      expect(await preview(await at(eth(2000)), eth(1))).to.deep.equal([[eth(1000), eth("0.5")]]);
    });

    it("accepts exactly the least fill, and returns what was not sold", async () => {
      const part = async (least) => [await sale({ tokenAmount: usd(3000), minimumAcceptableTokenAmount: least })];

      await refuses(rebalance(await part(usd(2000) + 1n)), "FillTooSmall", usd(2000), usd(2000) + 1n, "0x");
      await expect(rebalance(await part(usd(2000)))).to.changeTokenBalance(dollar, user, usd(-2000));
      await f.expectEmpty();
    });

    it("counts a least fill of zero as one", async () => {
      await refuses(rebalance([sell(dollar, 5, [], { minimumAcceptableTokenAmount: 0 })]), "FillTooSmall", 0, 1, "0x");
    });

    it("runs in the second of its deadline, and not after", async () => {
      const [trades, deadline] = [[await sale()], (await time.latest()) + 100];

      await atSecond(deadline);
      await expect(rebalance(trades, 0n, { deadline })).to.emit(rebalancer, "Rebalanced");
      await refuses(rebalance(trades, 0n, { deadline }), "DeadlinePassed");
    });

    it("names a malformed trade, even an optional one", async () => {
      const valid = await sale({ optionalTrade: true });
      for (const changes of [
        { tokenAddress: weth.target },
        { tokenAddress: ZeroAddress },
        { tokenAmount: 0, minimumAcceptableTokenAmount: 0 },
        { minimumExchangeRate: 0 },
        { minimumAcceptableTokenAmount: usd(2000) + 1n },
      ])
        await refuses(rebalance([valid, { ...valid, ...changes }]), "InvalidTrade", 1);
    });

    it("refuses no trades, 11 trades and 6 orders", async () => {
      const trade = sell(dollar, 1, Array(6).fill(broken));
      for (const length of [0, 11, 1]) await refuses(rebalance(Array(length).fill(trade)), "InvalidBatchSize");
    });

    it("[bound] fills 10 trades of 5 orders each in one transaction", async () => {
      const trades = [];
      for (const isSell of times(10, (index) => index < 5)) {
        const path = isSell ? [dollar, weth] : [weth, coin];
        const part = isSell ? usd(200) : eth(200);
        const terms = isSell ? [dollar, part, weth, eth("0.1")] : [weth, eth("0.1"), coin, part];
        const orders = [await rfq(...terms), await f.sub(...terms), f.v2(path, part), f.v3(path, part), f.v3(path)];
        trades.push(isSell ? sell(dollar, 5n * part, orders) : buy(coin, 5n * part, orders));
      }

      const tx = await rebalance(trades, eth(1), { gasLimit: 16_777_216 });
      await expect(tx).to.changeTokenBalance(dollar, user, usd(-5000));
      await expect(tx).to.changeTokenBalance(coin, user, eth(5000));
    });
  });

  describe("failures", () => {
    /** It fills a quote for 2,000 dollars, and then falls short of 3,000. */
    const short = (optionalTrade) =>
      sale({ tokenAmount: usd(3000), minimumAcceptableTokenAmount: usd(3000), optionalTrade });

    it("undoes an optional trade that fails, quote and all, and charges nothing for it", async () => {
      const [failing, next] = [await short(true), sell(coin, eth(1000), [await f.sub(coin, eth(1000), weth, eth(2))])];
      expect(await preview([failing, next])).to.deep.equal([
        [0, 0],
        [eth(1000), eth(2)],
      ]);

      const tx = await rebalance([failing, next]);
      await expect(tx).to.changeTokenBalances(dollar, [user, f.maker], [0, 0]);
      await expect(tx).to.changeEtherBalance(user, eth(2) - feeOn(eth(2)));
      expect(await f.quotes.contract.lastNonce(f.maker, f.venues.rfqTrader, user)).to.equal(0);
    });

    it("returns all the ETH when every trade is optional and fails", async () => {
      const optional = { optionalTrade: true };
      const tx = await rebalance([buy(coin, 1, [broken], optional), sell(dollar, usd(10 ** 9), [], optional)], eth(1));

      await expect(tx).to.changeEtherBalance(user, 0);
      await expect(tx).to.emit(rebalancer, "Rebalanced").withArgs(user, f.defaultAffiliate, 0, 0);
    });

    it("undoes earlier trades when a required one fails, and passes on the last venue's reason", async () => {
      const before = await dollar.balanceOf(user);

      await refuses(rebalance([await sale(), buy(coin, 5, [broken])]), "FillTooSmall", 0, 5, "0xdeadbeef");
      expect(await dollar.balanceOf(user)).to.equal(before);
    });

    it("sells a token that returns nothing, and refuses one that charges for transfers", async () => {
      const odd = await hre.ethers.deployContract("OddToken", [6]);
      await fund(odd, user, 2000n, f.proxy);
      await odd.setAnswer(1);
      const trade = async () => [sell(odd, 1000, [await rfq(odd, 1000, weth, 200)])];
      await expect(rebalance(await trade())).to.changeEtherBalance(user, 199);

      await odd.setTransferFeeBps(100);
      await refuses(rebalance(await trade()), "InexactTransfer", odd, 1000, 990);
    });
  });
});
