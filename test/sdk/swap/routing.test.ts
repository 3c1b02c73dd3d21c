import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre from "hardhat";
import { buildRebalanceTrade, RevertError, ShortfallError } from "../../../sdk";
import { deadlineOf } from "../../../sdk/swap/routing/deadline";
import { failureOf } from "../../support/errors";
import { setUpRouting } from "../../support/routing";
import { eth, expectInvalid, FAR, usd } from "../../support/swaps";

describe("SDK routing", () => {
  let f, rebalances, swapBets, venues, user, dollar, coin, weth, v2;
  beforeEach(async () => {
    f = await setUpRouting();
    ({ venues, user, dollar, coin, weth, v2 } = f);
    [rebalances, swapBets] = [f.rebalances.withRunner(user), f.swapBets.withRunner(user)];
  });

  /** By default it sells 2,000 dollars, quoted at 1 ETH, on v2. */
  const build = (changes = {}) =>
    buildRebalanceTrade({
      ...{ side: "sell", token: dollar.target, amount: usd(2000), quotedEth: eth(1) },
      ...{ orders: [v2([dollar, weth])], ...changes },
    });
  const buying = (changes = {}) => build({ side: "buy", orders: [v2([weth, dollar])], ...changes });

  describe("Totle's worked example, of one token sold and one bought", () => {
    const [PROCEEDS, COST] = [3_428_358_245_615_946n, 73_153_949_999_999_993n];
    const example = async () => {
      const terms = { token: coin.target, amount: eth(1) };
      const [sale, purchase] = [await f.rfq(coin, eth(1), weth, PROCEEDS), await f.rfq(weth, COST, coin, eth(1))];
      return [
        build({ ...terms, quotedEth: PROCEEDS, orders: [sale], isOptional: true, minFillBps: 8500 }),
        buying({ ...terms, quotedEth: COST, orders: [purchase], minFillBps: 9700 }),
      ];
    };

    it("gives its least rates, 3% under the quotes, and its least fills", async () => {
      const [sale, purchase] = await example();

      // 97% of the quote ends in 467.62, which Totle rounds up and the SDK down.
      expect(sale.minimumExchangeRate).to.equal(3_325_507_498_247_468n - 1n);
      expect(purchase.minimumExchangeRate).to.be.closeTo(13_259_707_780_646_159_132n, 1);
      expect(sale).to.include({ isSell: true, optionalTrade: true, minimumAcceptableTokenAmount: eth("0.85") });
      expect(purchase).to.include({ isSell: false, optionalTrade: false, minimumAcceptableTokenAmount: eth("0.97") });
    });

    it("settles on the ETH that it sends, for 0.5% of both sides", async () => {
      const { trades, fee, receipt } = await rebalances.perform(await example(), { value: 71_817_359_507_015_568n });

      expect(trades).to.deep.equal([PROCEEDS, COST].map((ethAmount) => ({ tokenAmount: eth(1), ethAmount })));
      // 76,582,308,245,615,939 / 200, rounded up.
      expect(fee).to.equal(382_911_541_228_080n);
      await expect(receipt.getTransaction()).to.changeEtherBalance(user, PROCEEDS - COST - fee);
    });
  });

  it("sends the most that the buys can cost, with the affiliate's fee", async () => {
    const { affiliate } = await rebalances.registerAffiliate(f.carol.address, eth("0.015"));
    expect([await rebalances.feePercentage(), await rebalances.feePercentage(affiliate)]).to.deep.equal([
      eth("0.005"),
      eth("0.02"),
    ]);

    const trade = buying({ slippageBps: 0, orders: [await f.rfq(weth, eth(1), dollar, usd(2000))] });
    const { fee, receipt } = await rebalances.perform([trade], { affiliate });
    expect([fee, (await receipt.getTransaction()).value]).to.deep.equal([eth("0.02"), eth("1.02")]);
  });

  it("reports a failed optional trade, and sells what an earlier trade bought", async () => {
    await dollar.connect(f.stranger).approve(f.proxy, usd(2000));
    const unfunded = build({ token: coin.target, isOptional: true });

    const { trades } = await rebalances.withRunner(f.stranger).perform([unfunded, buying(), build()]);
    expect(trades.map((trade) => trade?.tokenAmount)).to.deep.equal([undefined, usd(2000), usd(2000)]);
  });

  it("explains a shortfall, an unknown affiliate and a venue's failure", async () => {
    const paying = { token: dollar.target, amount: 1, minAmountOut: 0, orders: [] };
    for (const action of [
      () => rebalances.withRunner(f.stranger).perform([build()]),
      () => swapBets.withRunner(f.stranger).buy(paying, { marketId: 0, outcome: 0, minShares: 0 }),
    ])
      expect(await failureOf(action))
        .to.be.instanceOf(ShortfallError)
        .and.include({ spender: f.proxy });

    for (const action of [
      () => rebalances.payout(user.address),
      () => rebalances.perform([build()], { affiliate: user.address }),
    ])
      expect(await failureOf(action))
        .to.be.instanceOf(RevertError)
        .and.include({ errorName: "InvalidAffiliate" });

    for (const [cause, order] of [
      ["QuoteExpired", await f.rfq(dollar, usd(2000), weth, eth(1), { quoteExpiry: 1 })],
      ["InvalidPayload", v2([coin, weth])],
      ["ParticipationFailed", await f.sub(dollar, usd(2000), weth, eth(1), { expiry: 1 })],
    ])
      expect((await failureOf(rebalances.perform([build({ orders: [order] })]))).message).to.contain(cause);
  });

  it("sets a deadline 20 minutes past a chain that runs ahead of the clock", async () => {
    await time.increaseTo(FAR);

    expect(await deadlineOf(hre.ethers.provider)).to.equal(FAR + 1200);
    expect(await deadlineOf(hre.ethers.provider, 5)).to.equal(5);
  });

  it("names the bad field of a trade or a rebalance", async () => {
    await expectInvalid([
      ...[
        ["side", "swap"],
        ["token", "0x12"],
        ["amount", 0],
        ["amount", 1.5],
        ["quotedEth", 0],
        ["slippageBps", 10_000],
        ["minFillBps", 10_001],
        ["orders", []],
        ["orders", Array(6).fill(f.broken)],
      ].map(([field, value]) => [field, () => build({ [field]: value })]),
      ["quotedEth", () => build({ amount: eth(2), quotedEth: 1 })],
      ["The number of trades", () => rebalances.perform([])],
      ["The number of trades", () => rebalances.perform(Array(11).fill(build()))],
      ...["affiliate", "value", "deadline"].map((field) => [
        field,
        () => rebalances.perform([build()], { [field]: -1 }),
      ]),
      ["beneficiary", () => rebalances.registerAffiliate("nobody", 1)],
      ["percentage", () => rebalances.registerAffiliate(user.address, eth("0.1") + 1n)],
    ]);
  });

  it("names the bad field of a venue's order", async () => {
    const sub = (changes) =>
      venues.subContract({ subContract: user.address, makerData: [], takerData: [], ...changes });
    await expectInvalid([
      ["path", () => v2([dollar])],
      ["path", () => v2(Array(5).fill(dollar))],
      ["path[1]", () => venues.uniswapV2([dollar.target, "ETH"])],
      ["fees", () => venues.uniswapV3([dollar.target, weth.target], [])],
      ["amount", () => v2([dollar, weth], 0)],
      ["trader", () => f.rfq(dollar, 1, weth, 1, { trader: user.address })],
      ...["subContract", "spender", "amountIndex"].map((field) => [field, () => sub({ [field]: -1 })]),
      ...["makerData", "takerData"].map((field) => [field, () => sub({ [field]: ["0x01"] })]),
    ]);
  });

  it("names the bad field of a payment or a bet", async () => {
    const order = await f.order(f.maker);
    const paying = { amount: 1, minAmountOut: 0, orders: [] };
    const trade = (payment, bet) => () =>
      swapBets.trade({ ...paying, ...payment }, { orders: [order], minFill: 0, ...bet });
    const buy = (bet) => () => swapBets.buy(paying, { marketId: 0, outcome: 0, minShares: 0, ...bet });
    await expectInvalid([
      ...["token", "amount", "minAmountOut", "permit", "deadline"].map((field) => [field, trade({ [field]: -1 }, {})]),
      ...["amount", "minFill", "integrator"].map((field) => [field, trade({}, { [field]: -1 })]),
      ...["marketId", "outcome", "minShares"].map((field) => [field, buy({ [field]: -1 })]),
      ["orders", trade({ orders: Array(6).fill(f.broken) }, {})],
      ["orders", trade({}, { orders: [order, { ...order, token: coin.target }] })],
      ["orders", trade({}, { orders: [order, { ...order, matchId: 1n }] })],
      ["The number of orders", trade({}, { orders: [] })],
    ]);
  });
});
