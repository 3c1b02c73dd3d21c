import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { batch } from "../../sdk";
import { addressFor, atSecond, stub, times } from "../support/chain";
import { callTo, eth, FAR, setUpBatches, usd } from "../support/swaps";

const ETH = batch.BUY_ETH_ADDRESS;

describe("BatchSettlement's trades", () => {
  let batches, settlement, proxy, permit2, treasury, coin, dollar, weth, solver, alice, bob, carol;
  let executor, order, uidOf, encode, settle, settleAltered;
  beforeEach(async () => {
    const context = await setUpBatches();
    ({ batches, settlement, proxy, permit2, treasury, coin, dollar, weth, solver, alice, bob, carol } = context);
    ({ executor, order, uidOf, encode, settle, settleAltered } = context);
  });

  const refuses = (tx, error) => expect(tx).revertedWithCustomError(settlement, error);
  const priced = (coinPrice, dollarPrice) => ({ [coin.target]: coinPrice, [dollar.target]: dollarPrice });

  it("cross a sale of 1 WETH for 3,000 dollars with a purchase, and send the fee of 0.001 to the treasury", async () => {
    const sale = order({ sellToken: weth.target, sellAmount: eth(1), buyAmount: usd(3000), feeAmount: eth(0.001) });
    const purchase = order({
      kind: "buy",
      sellToken: dollar.target,
      buyToken: weth.target,
      sellAmount: usd(3100),
      buyAmount: eth(1),
    });
    const prices = { [weth.target]: usd(3000), [dollar.target]: eth(1) };

    const tx = await (await batches.settle(await encode([sale, { ...purchase, owner: bob }], prices))).getTransaction();

    await expect(tx).changeTokenBalances(weth, [alice, bob, treasury, executor], [-eth(1.001), eth(1), eth(0.001), 0]);
    await expect(tx).changeTokenBalances(dollar, [alice, bob, executor], [usd(3000), -usd(3000), 0]);
    await expect(tx)
      .emit(settlement, "Trade")
      .withArgs(alice, weth, dollar, eth(1.001), usd(3000), eth(0.001), uidOf(sale));
    await expect(tx).emit(settlement, "Trade").withArgs(bob, dollar, weth, usd(3000), eth(1), 0, uidOf(purchase, bob));
    await expect(tx).emit(settlement, "Settlement").withArgs(solver);
  });

  // A coin is worth 7/3 of a dollar. The order is 100 for 200 with a fee of 10, and a partial fill is of 25.
  for (const [kind, partiallyFillable, sold, bought, fee, filled] of [
    ["sell", false, 100, 234, 10, 100], // 100 × 7/3 = 233.3
    ["buy", false, 85, 200, 10, 200], // 200 × 3/7 = 85.7
    ["sell", true, 25, 59, 2, 25], // 25 × 7/3 = 58.3, and 10 × 25/100 = 2.5
    ["buy", true, 10, 25, 1, 25], // 25 × 3/7 = 10.7, and 10 × 25/200 = 1.25
  ])
    it(`round a ${partiallyFillable ? "partial" : "fill-or-kill"} ${kind} order and its fee in the owner's favour`, async () => {
      const terms = order({ kind, partiallyFillable, feeAmount: 10 });

      const tx = await settle([{ ...terms, executedAmount: 25 }], priced(7, 3));

      await expect(tx).changeTokenBalances(coin, [alice, executor, treasury, settlement], [-sold - fee, sold, fee, 0]);
      await expect(tx).changeTokenBalance(dollar, alice, bought);
      expect(await settlement.filledAmount(uidOf(terms))).to.equal(filled);
    });

  for (const [kind, whole] of [
    ["sell", 100],
    ["buy", 200],
  ]) {
    it(`fill a ${kind} order at its limit and no worse, whole, and once`, async () => {
      const terms = order({ kind });

      await refuses(settle([terms], priced(1_999_999, 1_000_000)), "LimitPriceNotRespected");
      await refuses(settle([terms, terms]), "OrderFilled");
      await expect(settleAltered(terms, { executedAmount: 1 }))
        .emit(settlement, "Trade")
        .withArgs(alice, coin, dollar, 100, 200, 0, uidOf(terms));
      await refuses(settle([terms]), "OrderFilled");
    });

    it(`fill a ${kind} order in parts up to its amount`, async () => {
      const part = (executedAmount) => ({ ...order({ kind, partiallyFillable: true }), executedAmount });

      await settle([part(40), part(20)]);
      await refuses(settle([part(whole - 59)]), "OrderFilled");
      await settle([part(whole - 60)]);

      await refuses(settle([part(1)]), "OrderFilled");
      expect([await coin.balanceOf(alice), await dollar.balanceOf(alice)]).to.deep.equal([
        eth(100) - 100n,
        usd(100_000) + 200n,
      ]);
    });
  }

  it("give orders with different limits the same price, and pay a named receiver", async () => {
    const tx = await settle([order({ receiver: carol.address }), order({ buyAmount: 1, owner: bob })], priced(3, 1));

    await expect(tx).changeTokenBalances(dollar, [alice, carol, bob], [0, 300, 300]);
  });

  it("pay 1 ETH for 3,000 dollars, unwrapping only what the executor lacks", async () => {
    const buy = order({ sellToken: dollar.target, buyToken: ETH, sellAmount: usd(3000), buyAmount: eth(1) });
    const sell = order({ sellToken: weth.target, sellAmount: eth(1), buyAmount: usd(3000), owner: bob });
    const prices = { [ETH]: usd(3000), [weth.target]: usd(3000), [dollar.target]: eth(1) };
    await expect(settle([{ ...buy, receiver: await stub("reverts") }, sell], prices)).revertedWithCustomError(
      executor,
      "EthTransferFailed",
    );

    for (const [appData, [held, unwrapped]] of [
      [0, 1],
      [0.25, 0.75],
      [1, 0],
    ].entries()) {
      await solver.sendTransaction({ to: executor, value: eth(held) });
      const tx = await settle(
        [
          { ...buy, appData },
          { ...sell, appData },
        ],
        prices,
      );

      await expect(tx).changeEtherBalances([alice, executor, settlement], [eth(1), -eth(held), 0]);
      await expect(tx).changeTokenBalance(weth, executor, eth(1 - unwrapped));
    }
  });

  it("settle up to the second of validTo", async () => {
    await atSecond(FAR);
    await expect(settle([order()])).emit(settlement, "Trade");
    await refuses(settle([order({ appData: 1 })]), "OrderExpired");
  });

  it("fail whole if an owner cannot pay, or cannot be paid", async () => {
    await expect(settle([order(), order({ owner: carol })]))
      .revertedWithCustomError(proxy, "TransferFailed")
      .withArgs(coin, carol, 100);
    await expect(settle([order({ sellAmount: 501 })])).revertedWithCustomError(dollar, "ERC20InsufficientBalance");
  });

  it("refuse Balancer balances by name, and other terms that cannot be met", async () => {
    for (const [changes, error] of [
      ...[0b100, 0b1000, 0b1100, 0b10000].map((flags) => [{ flags }, "BalancerBalancesNotSupported"]),
      [{ receiver: settlement }, "InvalidRecipient"],
      [{ sellAmount: 0 }, "ZeroAmount"],
      [{ buyAmount: 0 }, "ZeroAmount"],
      [{ executedAmount: 0 }, "ZeroAmount"],
      [{ sellTokenIndex: 2 }, "InvalidPrices"],
      [{ buyTokenIndex: 2 }, "InvalidPrices"],
    ])
      await refuses(settleAltered(order({ partiallyFillable: true, executedAmount: 1 }), changes), error);

    const [, prices, trades, calls] = await encode([order()]);
    await refuses(settlement.settle([ETH, dollar], prices, trades, calls), "CannotSellETH");
  });

  it("need exactly one price, above zero, for each token", async () => {
    for (const [tokens, prices] of [
      [[coin], []],
      [[coin], [1, 1]],
      [[coin], [0]],
      [[ZeroAddress], [1]],
      [
        [coin, dollar, coin],
        [1, 1, 2],
      ],
    ])
      await refuses(settlement.settle(tokens, prices, [], [[], [], []]), "InvalidPrices");
  });

  it("refuse a 33rd token, a 65th trade, and a 33rd interaction in any stage", async () => {
    const [tokens, prices, [trade], none] = await encode([order()]);
    const calls = times(33, () => ({ target: carol.address, value: 0, callData: "0x" }));

    for (const args of [
      [times(33, addressFor), times(33, () => 1), [], none],
      [tokens, prices, times(65, () => trade), none],
      ...times(3, (stage) => [[], [], [], none.with(stage, calls)]),
    ])
      await refuses(settlement.settle(...args), "SettlementTooLarge");
  });

  it("[bound] settle 64 orders with fees in 32 tokens through Permit2, with 96 interactions", async () => {
    const code = await hre.ethers.provider.getCode(coin);
    const tokens = times(32, (i) => coin.attach(addressFor(`token ${i}`)));
    for (const token of tokens) {
      await setCode(token.target, code);
      await fund(token, carol, 1000n, permit2.target);
      await permit2.connect(carol).approve(token, proxy, 1000, FAR);
    }
    const trades = times(64, (i) =>
      order({
        ...{ sellToken: tokens[i % 32].target, buyToken: tokens[(i + 1) % 32].target, receiver: addressFor(i) },
        ...{ buyAmount: 100, feeAmount: 1, owner: carol },
      }),
    );
    const calls = times(96, (i) => callTo(coin, "mint", [addressFor(i), 1], { stage: i % 3 }));
    const encoded = await encode(trades, Object.fromEntries(tokens.map(({ target }) => [target, 1])), calls);

    await settlement.settle(...encoded, { gasLimit: 16_777_216 });

    expect([await tokens[0].balanceOf(addressFor(63)), await coin.balanceOf(addressFor(95))]).to.deep.equal([100, 1]);
  });
});
