import { expect } from "chai";
import { Contract, MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { published } from "../../scripts/local/published";
import { callbackOf, deployUniswap, encodeCall, setUpAuctions } from "../support/auctions";
import { reads } from "../support/modules";
import { eventsOf } from "../support/nfts";
import { refusalsOf } from "../support/treasury";

describe("AuctionSettlement: resolvers with a callback", () => {
  let settlement, proxy, sell, buy, maker, taker, create, fill, fillArgs, fails, resolver;
  beforeEach(async () => {
    ({ settlement, proxy, sell, buy, maker, taker, create, fill, fillArgs, fails } = await setUpAuctions());
    resolver = await hre.ethers.deployContract("TestResolver");
    await resolver.execute(...encodeCall(buy, "approve", proxy.target, MaxUint256));
  });
  const resolve = async (order, options) =>
    resolver.execute(...encodeCall(settlement, "fillOrder", ...(await fillArgs(order, options))));

  it("fills from a Uniswap v2 pair with no funds of its own, and keeps the difference", async () => {
    const factory = await deployUniswap("UniswapV2Factory", taker, ZeroAddress);
    await factory.createPair(sell, buy);
    const pair = new Contract(
      await factory.getPair(sell, buy),
      published("@uniswap/v2-core/build/UniswapV2Pair.json").abi,
      taker,
    );
    await sell.mint(pair, 100_000);
    await buy.mint(pair, 250_000);
    await pair.mint(taker);
    // 250,000 * 997 / (100,000 + 997), after the pair's 0.3%.
    const bought = 2_467;
    const outputs = (await pair.token0()) === buy.target ? [bought, 0] : [0, bought];
    const data = callbackOf(
      encodeCall(sell, "transfer", pair.target, 1_000),
      encodeCall(pair, "swap", ...outputs, resolver.target, "0x"),
    );

    const tx = await resolve(create({ resolvers: [[resolver, 0]] }), { data });
    await expect(tx).to.changeTokenBalances(sell, [maker, pair, resolver], [-1_000, 1_000, 0]);
    await expect(tx).to.changeTokenBalances(buy, [maker, pair, resolver], [2_200, -bought, bought - 2_200]);
  });

  it("calls back only when given data, after paying, with the real size and the price with fees", async () => {
    await buy.mint(resolver, 2_222);
    const order = create({ fees: { resolver: 100 } });
    await expect(resolve(order, { amount: 500 })).to.not.emit(resolver, "Resolving");
    await eventsOf(resolver)(resolve(order, { data: callbackOf() }), "Resolving", maker, 500, 1_111, 1_000);
  });

  it("undoes the fill of a resolver that is one unit short, or withdraws its approval", async () => {
    const order = create();
    const unpaid = (...calls) =>
      refusalsOf(proxy)(resolve(order, { data: callbackOf(...calls) }), "TransferFailed", buy, resolver, 2_200);
    await unpaid(encodeCall(buy, "mint", resolver.target, 2_199));
    await unpaid(encodeCall(buy, "mint", resolver.target, 2_200), encodeCall(buy, "approve", proxy.target, 0));
    await reads(sell.balanceOf(maker), 10_000);
    await reads(settlement.remainingAmount(order.build()), 1_000);
  });

  it("refuses every way back in during the callback", async () => {
    await buy.mint(resolver, 10_000);
    const order = create();
    for (const call of [
      ["fillOrder", ...(await fillArgs(order))],
      ["cancelOrder", order.build()],
      ["depositForOrder", order.build()],
      ["refundOrder", order.build()],
      ["withdrawUnpaid", ZeroAddress, taker.address],
      ["pushUnpaid", ZeroAddress, taker.address],
    ])
      await fails(
        resolve(order, { amount: 500, data: callbackOf(encodeCall(settlement, ...call)) }),
        "ReentrancyGuardReentrantCall",
      );
  });

  it("gives the callback no use of other people's approvals", async () => {
    const data = callbackOf(encodeCall(proxy, "transferFrom", buy.target, taker.address, resolver.target, 2_200));
    await refusalsOf(proxy)(resolve(create(), { data }), "NotACaller");
  });

  it("refuses callback data from a taker with no code", async () => {
    await expect(fill(create(), { data: "0x01" })).to.be.revertedWithoutReason();
  });
});
