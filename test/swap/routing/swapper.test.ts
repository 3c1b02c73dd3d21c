import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { atSecond, stub } from "../../support/chain";
import { reentryFails } from "../../support/nfts";
import { POOL, poolIn, poolOut, setUpRouting } from "../../support/routing";
import { deployUniswap, eth, FAR, usd } from "../../support/swaps";
import { refusalsOf } from "../../support/treasury";

const ETH = { target: ZeroAddress };

describe("Swapper", () => {
  let f, swapper, user, dollar, coin, weth, v2, refuses;
  beforeEach(async () => {
    f = await setUpRouting();
    ({ swapAndBet: swapper, user, dollar, coin, weth, v2 } = f);
    refuses = refusalsOf(swapper);
  });
  afterEach(() => f.expectEmpty());

  const argsOf = (tokenIn, amountIn, tokenOut, minAmountOut, orders, changes = {}) => [
    f.payment(amountIn, orders, { tokenIn: tokenIn.target, minAmountOut, ...changes }),
    tokenOut.target,
    { value: tokenIn === ETH ? amountIn : 0n },
  ];
  const sell = (...terms: Parameters<typeof argsOf>) => swapper.swapExactIn(...argsOf(...terms));
  const buy = (...terms: Parameters<typeof argsOf>) => swapper.swapExactOut(...argsOf(...terms));

  /** Expects the user's balance of each asset to change by the amount beside it. */
  async function changes(tx, ...pairs) {
    for (const [asset, amount] of pairs)
      await (asset === ETH
        ? expect(tx).to.changeEtherBalance(user, amount)
        : expect(tx).to.changeTokenBalance(asset, user, amount));
  }
  async function oddToken() {
    const token = await hre.ethers.deployContract("OddToken", [6]);
    for (const account of [user, f.maker]) await fund(token, account, 1_000n, f.proxy);
    return token;
  }

  describe("swapExactIn", () => {
    it("sells ETH with no fee, and returns and logs both amounts", async () => {
      const out = poolOut(eth(1), POOL.eth, POOL.dollars);
      const args = argsOf(ETH, eth(1), dollar, out, [v2([weth, dollar])]);
      expect([...(await swapper.swapExactIn.staticCall(...args))]).to.deep.equal([eth(1), out]);

      const tx = await swapper.swapExactIn(...args);

      await changes(tx, [ETH, -eth(1)], [dollar, out]);
      await expect(tx).to.emit(swapper, "Swapped").withArgs(user, ZeroAddress, dollar, eth(1), out);
    });

    it("pays ETH or WETH, whichever is asked for, and logs WETH", async () => {
      for (const [asked, other, token, amount, reserve] of [
        [ETH, weth, dollar, usd(2_000), POOL.dollars],
        [weth, ETH, coin, eth(2_000), POOL.coins],
      ]) {
        const out = poolOut(amount, reserve, POOL.eth);
        const tx = await sell(token, amount, asked, 0, [v2([token, weth])]);

        await changes(tx, [token, -amount], [asked, out], [other, 0]);
        await expect(tx).to.emit(swapper, "Swapped").withArgs(user, token, weth, amount, out);
      }
    });

    it("passes over an order that fails, and returns what no order takes in the form that it came", async () => {
      for (const paid of [ETH, weth]) {
        const orders = [f.broken, await f.rfq(weth, 30, dollar, 60), await f.sub(weth, 20, dollar, 50)];
        await changes(await sell(paid, 100, dollar, 110, orders), [paid, -50], [dollar, 110]);
      }
    });

    it("wraps, unwraps and hands back the same asset, running no order", async () => {
      await changes(await sell(ETH, 100, weth, 100, [f.broken]), [ETH, -100], [weth, 100]);
      await changes(await sell(weth, 100, ETH, 100, [f.broken]), [weth, -100], [ETH, 100]);
      for (const same of [ETH, dollar]) await changes(await sell(same, 100, same, 100, []), [same, 0], [weth, 0]);
    });
  });

  describe("swapExactOut", () => {
    it("buys with ETH, returns the change, and returns and logs both amounts", async () => {
      const cost = poolIn(usd(1_000), POOL.eth, POOL.dollars);
      const args = argsOf(ETH, eth(1), dollar, usd(1_000), [v2([weth, dollar])]);
      expect([...(await swapper.swapExactOut.staticCall(...args))]).to.deep.equal([cost, usd(1_000)]);

      const tx = await swapper.swapExactOut(...args);

      await changes(tx, [ETH, -cost], [dollar, usd(1_000)]);
      await expect(tx).to.emit(swapper, "Swapped").withArgs(user, ZeroAddress, dollar, cost, usd(1_000));
    });

    it("buys ETH for exactly its cost, and not for a unit less", async () => {
      const cost = poolIn(eth(1), POOL.dollars, POOL.eth);
      const within = (budget) => buy(dollar, budget, ETH, eth(1), [v2([dollar, weth])]);

      await refuses(within(cost - 1n), "FillTooSmall");
      // A v2 pool pays for all of the rounded-up cost.
      await changes(await within(cost), [dollar, -cost], [ETH, poolOut(cost, POOL.dollars, POOL.eth)]);
    });

    it("takes from each order in turn, and none after it has enough", async () => {
      const orders = [await f.rfq(coin, 10, dollar, 40), await f.rfq(coin, 100, dollar, 200), v2([coin, weth, dollar])];

      // 40 for 10, then 60 at 2 each.
      await changes(await buy(coin, eth(1), dollar, 100, orders), [coin, -40], [dollar, 100]);
    });

    it("buys one unit when asked for none, and does not sell all", async () => {
      const tx = await buy(coin, 100, dollar, 0, [await f.rfq(coin, 100, dollar, 50)]);
      await changes(tx, [coin, -2], [dollar, 1]);
    });

    it("wraps and unwraps", async () => {
      await changes(await buy(ETH, 100, weth, 100, []), [ETH, -100], [weth, 100]);
      await changes(await buy(weth, 100, ETH, 100, []), [weth, -100], [ETH, 100]);
    });
  });

  for (const [name, swap] of Object.entries({ swapExactIn: sell, swapExactOut: buy }))
    describe(`${name}'s guards`, () => {
      it("refuse too little, nothing, and 6 orders", async () => {
        await refuses(swap(coin, 10, dollar, 21, [await f.rfq(coin, 10, dollar, 20)]), "FillTooSmall", 20, 21, "0x");
        await refuses(swap(coin, 10, dollar, 0, [f.broken]), "FillTooSmall", 0, 1, "0xdeadbeef");
        await refuses(swap(ETH, 0, weth, 0, []), "FillTooSmall", 0, 1, "0x");
        await refuses(swap(ETH, 10, weth, 11, []), "FillTooSmall", 10, 11, "0x");
        await refuses(swap(coin, 10, dollar, 0, Array(6).fill(f.broken)), "InvalidBatchSize");
      });

      it("allow the second of the deadline, and not the next", async () => {
        const deadline = (await time.latest()) + 100;
        await atSecond(deadline);
        await expect(swap(ETH, 1, weth, 1, [], { deadline })).to.emit(swapper, "Swapped");
        await refuses(swap(ETH, 1, weth, 1, [], { deadline }), "DeadlinePassed");
      });

      it("refuse the wrong ETH, and a caller that will not take ETH", async () => {
        for (const [token, value] of [ETH, ETH, dollar].map((each, index) => [each, 9 + 2 * index])) {
          const [terms, tokenOut] = argsOf(token, 10, weth, 0, []);
          await refuses(swapper[name](terms, tokenOut, { value }), "IncorrectETHValue");
        }
        await stub("reverts", user.address);
        await refuses(swap(weth, 10, ETH, 10, []), "EthTransferFailed");
      });

      it("need the caller's approval, or its permit", async () => {
        const token = await deployUniswap("ERC20", user, 1_000);
        const permit = await f.approvals
          .withRunner(user)
          .signPermit({ token: token.target, amount: 1_000, deadline: FAR });
        const orders = [await f.rfq(token, 1_000, dollar, 500)];

        await refusalsOf(f.approvals.contract)(swap(token, 1_000, dollar, 500, orders), "TransferFailed");
        await changes(await swap(token, 1_000, dollar, 500, orders, { permit }), [token, -1_000], [dollar, 500]);
      });

      it("let through a token that returns nothing, and leave no venue an allowance of it", async () => {
        const odd = await oddToken();
        await odd.setAnswer(1);

        await changes(await swap(odd, 100, coin, 80, [await f.rfq(odd, 40, coin, 80)]), [odd, -40], [coin, 80]);
        await changes(await swap(coin, 100, odd, 80, [await f.rfq(coin, 40, odd, 80)]), [coin, -40], [odd, 80]);
        const left = [odd.balanceOf(swapper), ...f.handlers.map((venue) => odd.allowance(swapper, venue))];
        expect(await Promise.all(left)).to.deep.equal([0n, 0n, 0n, 0n]);
      });

      it("refuse a token that takes a fee, or that will not pay the caller", async () => {
        const odd = await oddToken();
        await odd.setTransferFeeBps(100);
        await refuses(swap(odd, 100, odd, 1, []), "InexactTransfer", odd, 100, 99);

        await odd.setTransferFeeBps(0);
        await odd.setBlocked(user, true);
        const orders = [await f.rfq(coin, 40, odd, 80)];
        await refusalsOf(odd)(swap(coin, 40, odd, 80, orders), "Blocked", user);
        await odd.setAnswer(2);
        await refuses(swap(coin, 40, odd, 80, orders), "SafeERC20FailedOperation", odd);
      });

      it("keep out a call from inside a swap, and a venue from more than its part", async () => {
        const odd = await oddToken();
        const [inner, tokenOut] = argsOf(odd, 0, odd, 0, []);
        await odd.callOnNextTransfer(swapper, swapper.interface.encodeFunctionData(name, [inner, tokenOut]));
        await reentryFails(swap(odd, 10, odd, 10, []), odd, swapper);

        const greedy = f.scripted([odd, "transferFrom", swapper.target, f.rogue.target, 11]);
        const failure = odd.interface.encodeErrorResult("ERC20InsufficientAllowance", [f.rogue.target, 10, 11]);
        await refuses(swap(odd, 10, dollar, 1, [greedy]), "FillTooSmall", 0, 1, failure);
      });
    });

  it("pays a recipient what it buys, and its caller the change", async () => {
    const to = (recipient, isExactOut, ...terms: Parameters<typeof argsOf>) => {
      const [swap, tokenOut, overrides] = argsOf(...terms);
      return swapper.swapTo(swap, tokenOut, isExactOut, recipient, overrides);
    };
    const sale = await to(f.stranger, false, coin, eth(2000), ETH, 1, [v2([coin, weth])]);
    await changes(sale, [coin, -eth(2000)], [ETH, 0]);
    await expect(sale).to.changeEtherBalance(f.stranger, poolOut(eth(2000), POOL.coins, POOL.eth));

    const purchase = await to(f.stranger, true, ETH, eth(3), dollar, usd(2000), [v2([weth, dollar])]);
    await changes(purchase, [ETH, -poolIn(usd(2000), POOL.eth, POOL.dollars)], [dollar, 0]);
    await expect(purchase).to.changeTokenBalance(dollar, f.stranger, usd(2000));

    for (const nobody of [ZeroAddress, swapper])
      await refuses(to(nobody, false, ETH, 1n, weth, 1, []), "InvalidRecipient");
  });
});
