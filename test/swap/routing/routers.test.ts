import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { packOrder } from "../../../sdk";
import { POOL, poolOut, script, setUpRouting } from "../../support/routing";
import { eth, FAR, usd } from "../../support/swaps";
import { refusalsOf } from "../../support/treasury";

describe("Both routers", () => {
  let f, rebalancer, swapAndBet, user, dollar, weth, rogue, sell, v2, scripted, rebalance, preview, refuses, bet;
  beforeEach(async () => {
    f = await setUpRouting();
    ({ rebalancer, swapAndBet, user, dollar, weth, rogue, sell, v2, scripted, rebalance, preview } = f);
    refuses = refusalsOf(rebalancer);
    bet = [f.matchId, dollar.target, MaxUint256, [packOrder(await f.order(f.maker))], 0, ZeroAddress];
  });

  const FROM_POOL = [[usd(2000), poolOut(usd(2000), POOL.dollars, POOL.eth)]];
  const sale = (orders, changes = {}) => sell(dollar, usd(2000), orders, changes);
  const betThrough = (orders) => swapAndBet.swapAndTrade(f.payment(eth(1), orders), bet, { value: eth(1) });
  const errorOf = (name, ...args) => rebalancer.interface.encodeErrorResult(name, args);
  /** Expects each router to undo an order, for this reason. */
  const bothFail = async (order, reason) => {
    await refuses(rebalance([sale([order])]), "FillTooSmall", 0, usd(2000), reason);
    await refuses(betThrough([order]), "FillTooSmall", 0, 1, reason);
  };

  describe("wiring", () => {
    it("lets only the owner allow a venue, which must be a contract", async () => {
      for (const router of [rebalancer, swapAndBet]) {
        const asOwner = router.connect(f.owner);
        await refuses(router.setHandler(rogue, false), "OwnableUnauthorizedAccount", user);
        await refuses(asOwner.setHandler(user, true), "HandlerNotAllowed", user);
        await expect(asOwner.setHandler(rogue, false)).to.emit(router, "HandlerSet").withArgs(rogue, false);
      }

      await bothFail(scripted(), errorOf("HandlerNotAllowed", rogue.target));
    });

    it("keeps its inner steps to itself, and takes ETH only from WETH", async () => {
      await refuses(rebalancer.runTrade(sale([]), 0, f.maker, 0), "NotSelf");
      for (const router of [rebalancer, swapAndBet]) {
        await refuses(router.runOrder(scripted(), [user.address, dollar.target, weth.target, 1, 0]), "NotSelf");
        await refuses(user.sendTransaction({ to: router, value: 1 }), "UnexpectedETH");
        expect([await router.proxy(), await router.weth()]).to.deep.equal([f.proxy, weth.target]);
      }
    });

    it("cannot be deployed without the contracts that it calls", async () => {
      for (const [name, ...args] of [
        ["Rebalancer", user],
        ["SwapAndBet", user, f.sbet],
        ["SwapAndBet", f.sbet, user],
      ])
        await refuses(hre.ethers.deployContract(name, [user, f.proxy, weth, ...args]), "InvalidWiring");
    });
  });

  for (const kind of ["venue", "SubContract"]) {
    describe(`with a hostile ${kind}`, () => {
      /** An order that makes these calls. */
      const hostile = async (...calls) => {
        if (kind === "venue") return scripted(...calls);
        await rogue.setScript(script(...calls));
        return f.venues.subContract({ subContract: rogue.target, spender: rogue.target, makerData: [], takerData: [] });
      };
      const payer = () => (kind === "venue" ? rebalancer : f.handlers[2]).target;
      const take = (amount) => [dollar, "transferFrom", payer(), rogue.target, amount];
      const give = (amount) => [weth, "transfer", payer(), amount];
      beforeEach(() => weth.connect(user).transfer(rogue, eth(5)));

      it("undoes an order that keeps the input, and goes on to the next", async () => {
        const order = await hostile(take(usd(2000)));

        await refuses(rebalance([sale([order])]), "FillTooSmall", 0, usd(2000), errorOf("NothingReceived"));
        expect(await preview([sale([order, v2([dollar, weth])])])).to.deep.equal(FROM_POOL);
      });

      it("holds one that pays a pittance to the least rate", async () => {
        const trade = sale([await hostile(take(usd(2000)), give(1))], { minimumExchangeRate: eth(1) });

        await refuses(rebalance([trade]), "RateTooLow", usd(2000), 1);
      });

      it("lets it take no more than its part, and leaves it no allowance", async () => {
        const part = async (amount) => [
          { ...(await hostile(take(amount), give(eth(1)))), amount: usd(500) },
          v2([dollar, weth]),
        ];

        await expect(rebalance([sale(await part(usd(500) + 1n))])).to.changeTokenBalance(dollar, rogue, 0);
        await expect(rebalance([sale(await part(usd(100)))])).to.changeTokenBalance(dollar, rogue, usd(100));
        expect(await dollar.allowance(payer(), rogue)).to.equal(0);
        await f.expectEmpty();
      });

      it("refuses its re-entry into the router that called it", async () => {
        const reentered = errorOf("ReentrancyGuardReentrantCall");
        const again = await hostile([rebalancer, "performRebalance", [], ZeroAddress, FAR]);
        await refuses(rebalance([sale([again])]), "FillTooSmall", 0, usd(2000), reentered);

        for (const call of [
          [swapAndBet, "swapAndTrade", f.payment(0, []), bet],
          [swapAndBet, "swapAndBuy", f.payment(0, []), [0, 0, 1, 0, ZeroAddress]],
        ])
          await refuses(betThrough([await hostile(call)]), "FillTooSmall", 0, 1, reentered);
      });

      it("gives it nothing of the user's when it enters the other router", async () => {
        const paying = f.payment(usd(2000), [], { tokenIn: dollar.target });
        const unfunded = f.approvals.contract.interface.encodeErrorResult("TransferFailed", [
          dollar.target,
          rogue.target,
          usd(2000),
        ]);

        const intoBet = await hostile([swapAndBet, "swapAndTrade", paying, bet]);
        await refuses(rebalance([sale([intoBet])]), "FillTooSmall", 0, usd(2000), unfunded);
        const intoRebalance = await hostile([rebalancer, "performRebalance", [sale([])], ZeroAddress, FAR]);
        await refuses(betThrough([intoRebalance]), "FillTooSmall", 0, 1, unfunded);
      });

      it("goes on past one that burns all its gas, or reverts at great length", async () => {
        for (const call of [
          [rogue, "burn", MaxUint256],
          [rogue, "fail", "0xdeadbeef", 200_000],
          [rogue, "fail", errorOf("InsufficientGas"), 4],
        ])
          expect(await preview([sale([await hostile(call), v2([dollar, weth])])])).to.deep.equal(FROM_POOL);
      });
    });
  }

  it("refuses a SubContract's entry into its own venue through the other router", async () => {
    const order = f.venues.subContract({ subContract: rogue.target, makerData: [], takerData: [] });
    await dollar.mint(rogue, usd(2000));
    await rogue.setScript(
      script(
        [dollar, "approve", f.proxy, usd(2000)],
        [rebalancer, "performRebalance", [sale([order])], ZeroAddress, FAR],
      ),
    );

    const inner = errorOf("FillTooSmall", 0, usd(2000), errorOf("ReentrancyGuardReentrantCall"));
    await refuses(betThrough([order]), "FillTooSmall", 0, 1, inner);
  });

  describe("gas", () => {
    /** It burns 1,500,000 gas and then sells a dollar for 1 ETH, so that skipping it would be much cheaper. */
    const costly = async () => {
      await weth.connect(user).transfer(rogue, eth(1));
      return scripted(
        [rogue, "burn", 1_500_000],
        [dollar, "transferFrom", rebalancer.target, rogue.target, usd(1)],
        [weth, "transfer", rebalancer.target, eth(1)],
      );
    };
    const atEstimate = async (method, ...args) => {
      const overrides = args.pop();
      return method(...args, { ...overrides, gasLimit: await method.estimateGas(...args, overrides) });
    };
    const send = (trades) => atEstimate(rebalancer.performRebalance, trades, ZeroAddress, FAR, {});

    it("[gas] runs a costly order at the node's estimate, though a cheap one could stand in", async () => {
      const tx = await send([sell(dollar, usd(1), [await costly(), v2([dollar, weth])])]);

      await expect(tx).to.changeEtherBalance(user, eth("0.995"));
    });

    it("[gas] runs a costly optional trade at the node's estimate", async () => {
      const tx = await send([sell(dollar, usd(1), [await costly()], { optionalTrade: true })]);

      await expect(tx).to.changeEtherBalance(user, eth("0.995"));
    });

    it("[gas] runs an optional trade through each real venue at the node's estimate", async () => {
      const terms = [dollar, usd(2000), weth, eth(1)];
      for (const order of [v2([dollar, weth]), f.v3([dollar, weth]), await f.rfq(...terms), await f.sub(...terms)])
        await expect(send([sale([order], { optionalTrade: true })])).to.changeTokenBalance(dollar, user, usd(-2000));
    });

    it("[gas] runs a bet's last order at the node's estimate, though the first is enough", async () => {
      const payment = f.payment(eth(2), [v2([weth, dollar], eth(1)), await f.sub(weth, eth(1), dollar, usd(2000))]);

      await expect(atEstimate(swapAndBet.swapAndTrade, payment, bet, { value: eth(2) })).to.changeEtherBalance(
        user,
        eth(-2),
      );
    });

    it("says so when the transaction's gas starves an order or an optional trade", async () => {
      const order = await costly();
      for (const optionalTrade of [false, true]) {
        const trades = [sell(dollar, usd(1), [order, v2([dollar, weth])], { optionalTrade })];
        await refuses(rebalance(trades, 0n, { gasLimit: 1_500_000 }), "InsufficientGas");
      }
    });

    it("[gas] passes over an order that fails cheaply, however little gas the transaction has", async () => {
      const trades = [sale([f.broken], { optionalTrade: true }), sale([f.broken, v2([dollar, weth])])];

      await expect(rebalance(trades, 0n, { gasLimit: 900_000 })).to.changeTokenBalance(dollar, user, usd(-2000));
    });

    it("[bound] goes on past an optional trade whose 5 orders all burn their gas", async () => {
      const burners = Array(5).fill(scripted([rogue, "burn", MaxUint256]));
      const trades = [sale(burners, { optionalTrade: true }), sale([v2([dollar, weth])])];

      await expect(rebalance(trades, 0n, { gasLimit: 16_777_216 })).to.changeTokenBalance(dollar, user, usd(-2000));
    });
  });
});
