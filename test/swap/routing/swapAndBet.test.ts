import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { PERMIT2 } from "../../../scripts/deploying/chains";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { packOrder } from "../../../sdk";
import { addressFor, atSecond } from "../../support/chain";
import { deployed } from "../../support/deployed";
import { COST } from "../../support/markets";
import { POOL, poolOut, setUpRouting } from "../../support/routing";
import { deployUniswap, eth, FAR, usd } from "../../support/swaps";
import { Period, refusalsOf } from "../../support/treasury";

describe("SwapAndBet", () => {
  const integrator = addressFor("integrator");
  const FOR_ONE_ETH = poolOut(eth(1), POOL.eth, POOL.dollars);
  let f, swapAndBet, sbet, user, stranger, dollar, coin, weth, v2, payment, refuses;
  beforeEach(async () => {
    f = await setUpRouting();
    ({ swapAndBet, sbet, user, stranger, dollar, coin, weth, v2, payment } = f);
    refuses = refusalsOf(swapAndBet);
  });

  const oneEth = (changes = {}) => payment(eth(1), [v2([weth, dollar])], changes);
  const valueOf = (swap) => ({ value: swap.tokenIn === ZeroAddress ? swap.amountIn : 0n });

  describe("on the order book, where 600 dollars can be staked against 400", () => {
    let order;
    beforeEach(async () => {
      await f.treasury.setProtocolFeeBps(100);
      order = await f.order(f.maker, { amount: usd(400) });
    });

    const betOn = (taken, changes = {}) => ({
      ...{ matchId: f.matchId, token: taken.token, amount: MaxUint256, packedOrders: [packOrder(taken)] },
      ...{ minFill: 0, integrator: ZeroAddress, ...changes },
    });
    const trade = (swap, changes = {}, overrides = valueOf(swap)) =>
      swapAndBet.swapAndTrade(swap, betOn(order, changes), overrides);

    it("takes an account with only ETH to a bet in one transaction, and on to its winnings", async () => {
      const hub = await deployed("IntegratorHub");
      await hub.ownerRegister(integrator, addressFor("wallet"), Period.Daily);
      expect([await dollar.balanceOf(stranger), await stranger.getNonce()]).to.deep.equal([0, 0]);

      const { size, cost, receipt } = await f.swapBets
        .withRunner(stranger)
        .trade(
          { amount: eth(1), minAmountOut: FOR_ONE_ETH, orders: [v2([weth, dollar])] },
          { orders: [order], minFill: usd(1000), integrator },
        );
      // The fee is 1% of the stake, and the integrator gets 95% of it.
      expect([size, cost, await stranger.getNonce()]).to.deep.equal([usd(1000), usd(606), 1]);
      expect(await hub.pendingOf(integrator, dollar)).to.deep.equal([usd("5.7"), usd("0.3")]);
      await expect(receipt).to.emit(swapAndBet, "Swapped").withArgs(stranger, ZeroAddress, dollar, eth(1), FOR_ONE_ETH);
      await expect(receipt).to.emit(swapAndBet, "BetPlaced").withArgs(stranger, integrator, f.matchId, size, cost);
      expect([await f.positionOf(stranger), await f.positionOf(swapAndBet)]).to.deep.equal([usd(-1000), 0]);
      await f.expectEmpty();

      await f.settle(0);
      await f.exchange.withRunner(stranger).claim(f.matchId, dollar.target);
      expect(await dollar.balanceOf(stranger)).to.equal(FOR_ONE_ETH - usd(606) + usd(1000));
    });

    it("stakes no more than the swap brought, and returns the ETH that it did not swap", async () => {
      const tx = await trade(payment(eth(1), [await f.rfq(weth, eth("0.15"), dollar, usd(303))]));

      await expect(tx).to.changeEtherBalance(user, eth("-0.15"));
      await expect(tx).to.changeTokenBalance(dollar, user, 0);
      expect(await f.positionOf(user)).to.equal(usd(-500));
    });

    it("stakes no more than the bet's amount, and leaves the exchange no allowance", async () => {
      await expect(trade(oneEth(), { amount: usd(303) })).to.changeTokenBalance(dollar, user, FOR_ONE_ETH - usd(303));
      await trade(oneEth());

      expect(await dollar.allowance(swapAndBet, sbet)).to.equal(0);
    });

    it("is paid in another token over two hops, and returns the change in both", async () => {
      const tx = await trade(payment(eth(3000), [v2([coin, weth, dollar], eth(2000))], { tokenIn: coin.target }));

      const dollars = poolOut(poolOut(eth(2000), POOL.coins, POOL.eth), POOL.eth, POOL.dollars);
      await expect(tx).to.changeTokenBalance(coin, user, eth(-2000));
      await expect(tx).to.changeTokenBalance(dollar, user, dollars - usd(606));
      await f.expectEmpty();
    });

    it("returns WETH as WETH", async () => {
      const tx = await trade(payment(eth(3), [v2([weth, dollar], eth(1))], { tokenIn: weth.target }));

      await expect(tx).to.changeTokenBalance(weth, user, eth(-1));
    });

    it("runs no order when paid in the bet's own token", async () => {
      const tx = await trade(payment(usd(700), [f.broken], { tokenIn: dollar.target }));

      await expect(tx).to.changeTokenBalance(dollar, user, usd(-606));
      await expect(tx).to.emit(swapAndBet, "Swapped").withArgs(user, dollar, dollar, usd(700), usd(700));
    });

    it("wraps ETH for a bet in WETH, and returns the change as ETH", async () => {
      if (!(await f.treasury.isTokenAllowed(weth))) await f.treasury.addAllowedToken(weth);
      await weth.connect(f.maker).approve(sbet, MaxUint256);
      order = await f.order(f.maker, { token: weth.target, amount: eth("0.4") });

      await expect(trade(payment(eth(1), []))).to.changeEtherBalance(user, eth("-0.606"));
      await f.expectEmpty();
    });

    it("takes an ERC-2612 permit in place of an approval", async () => {
      const token = await deployUniswap("ERC20", user, 1000);
      const permit = await f.approvals
        .withRunner(user)
        .signPermit({ token: token.target, amount: 1000, deadline: FAR });
      const paying = { token: token.target, amount: 1000, minAmountOut: usd(606), permit };
      const orders = [await f.rfq(token, 1000, dollar, usd(606))];

      await f.swapBets.withRunner(user).trade({ ...paying, orders }, { orders: [order], minFill: 0 });
      expect([await token.balanceOf(user), await f.positionOf(user)]).to.deep.equal([0, usd(-1000)]);
    });

    it("takes a Permit2 signature, even one that somebody has already submitted", async () => {
      await fund(dollar, stranger, usd(606), PERMIT2);
      const terms = { token: dollar.target, amount: usd(606), deadline: FAR };
      const permit = await f.approvals.withRunner(stranger).signPermit2(terms);
      const half = payment(usd(303), [], { tokenIn: dollar.target, permit });
      const place = () => swapAndBet.connect(stranger).swapAndTrade(half, betOn(order));

      await expect(place()).to.changeTokenBalance(dollar, stranger, usd(-303));
      await expect(place()).to.changeTokenBalance(dollar, stranger, usd(-303));
    });

    it("does not bet when the swap brings too little", async () => {
      await refuses(
        trade(oneEth({ minAmountOut: FOR_ONE_ETH + 1n })),
        "FillTooSmall",
        FOR_ONE_ETH,
        FOR_ONE_ETH + 1n,
        "0x",
      );
      await refuses(trade(payment(eth(1), [f.broken])), "FillTooSmall", 0, 1, "0xdeadbeef");
    });

    it("does not swap when the bet fills too little, or not at all", async () => {
      const before = await dollar.balanceOf(user);
      await refusalsOf(sbet)(trade(oneEth(), { minFill: usd(1000) + 1n }), "TradeNotOK");

      // The first is altered after signing, and the second is reserved for the caller rather than the router.
      for (order of [{ ...order, amount: usd(401) }, await f.order(f.maker, { taker: user.address })]) {
        await refusalsOf(sbet)(trade(oneEth()), "TradeNotOK");
      }
      expect([await dollar.balanceOf(user), await f.positionOf(user)]).to.deep.equal([before, 0]);
    });

    it("does not let a maker take its own order", async () => {
      order = await f.order(user);

      await refusalsOf(sbet)(trade(oneEth()), "TradeNotOK");
    });

    it("runs in the second of its deadline, and not after", async () => {
      const deadline = (await time.latest()) + 100;

      await atSecond(deadline);
      await expect(trade(oneEth({ deadline }))).to.emit(swapAndBet, "BetPlaced");
      await refuses(trade(oneEth({ deadline })), "DeadlinePassed");
    });

    it("refuses the wrong ETH, a token with no code, and 6 orders", async () => {
      for (const value of [eth(1) - 1n, eth(1) + 1n])
        await refuses(trade(oneEth(), {}, { value }), "IncorrectETHValue");
      await refuses(trade(oneEth({ tokenIn: weth.target }), {}, { value: eth(1) }), "IncorrectETHValue");
      await refuses(trade(oneEth(), { token: ZeroAddress }), "InvalidBetToken");
      await refuses(trade(payment(1n, Array(6).fill(f.broken))), "InvalidBatchSize");
    });
  });

  describe("on the AMM, with b = 100", () => {
    let amm;
    beforeEach(async () => {
      amm = f.markets.amm;
      const closesAt = (await time.latest()) + DAY;
      await f.markets.contract.connect(f.maker).createMarket({
        ...{ question: "Rain?", outcomeLabels: ["Yes", "No"], category: "Weather", resolutionSource: "The gauge" },
        ...{ resolutionTime: closesAt, expiryTime: closesAt + 10 * DAY, token: dollar, creatorFeeBps: 0 },
        ...{ initialLiquidity: 0, graders: f.graders, graderQuorum: 2, graderFee: 0 },
      });
      await dollar.connect(f.maker).approve(amm, MaxUint256);
      await amm.connect(f.maker).seedLiquidity(0, usd(70), eth(100));
    });

    const buy = (changes) =>
      swapAndBet.swapAndBuy(
        oneEth(),
        { marketId: 0, outcomeIndex: 1, amount: COST, minShares: 0, integrator, ...changes },
        { value: eth(1) },
      );

    it("buys the caller the shares that the amount pays for, and returns the rest", async () => {
      const { shares, cost, receipt } = await f.swapBets
        .withRunner(stranger)
        .buy(
          { amount: eth(1), minAmountOut: 0, orders: [v2([weth, dollar])] },
          { marketId: 0, outcome: 1, amount: COST, minShares: eth("99.999"), integrator },
        );

      expect(shares).to.be.closeTo(eth(100), eth("0.00001"));
      expect(cost).to.be.within(COST - 1n, COST);
      expect([await amm.sharesOf(0, 1, stranger), await dollar.balanceOf(stranger)]).to.deep.equal([
        shares,
        FOR_ONE_ETH - cost,
      ]);
      await expect(receipt).to.emit(swapAndBet, "SharesBought").withArgs(stranger, integrator, 0, shares, cost);
      expect(await dollar.allowance(swapAndBet, amm)).to.equal(0);
      await f.expectEmpty();
    });

    it("spends all that the swap brought by default", async () => {
      const paying = { amount: eth(1), minAmountOut: 0, orders: [await f.rfq(weth, eth(1), dollar, COST)] };
      const { shares } = await f.swapBets.withRunner(user).buy(paying, { marketId: 0, outcome: 0, minShares: 0 });

      expect(shares).to.be.closeTo(eth(100), eth("0.00001"));
    });

    it("does not swap for too few shares, an unknown outcome or a market with no pool", async () => {
      await refuses(buy({ minShares: eth("100.001") }), "TooFewShares");
      await refusalsOf(amm)(buy({ outcomeIndex: 2 }), "InvalidOutcomeIndex");
      await refuses(buy({ marketId: 1 }), "InvalidBetToken");
    });
  });
});
