import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { argsOf, INTEGRATOR, orderFrom } from "../../support/auctions";
import { atSecond } from "../../support/chain";
import { deployed } from "../../support/deployed";
import { reentryFails } from "../../support/nfts";
import { POOL, poolOut, setUpRouting } from "../../support/routing";
import { eth, usd } from "../../support/swaps";
import { refusalsOf } from "../../support/treasury";

describe("AuctionFiller", () => {
  const FOR_ONE_ETH = poolOut(eth(1), POOL.eth, POOL.dollars);
  let f, filler, settlement, user, stranger, dollar, coin, weth, start, tokens;
  beforeEach(async () => {
    f = await setUpRouting();
    ({ user, stranger, dollar, coin, weth } = f);
    [filler, settlement] = [(await deployed("AuctionFiller")).connect(stranger), f.auctions.contract];
    [start, tokens] = [BigInt(await time.latest()), [weth, dollar, coin]];
  });
  afterEach(async () => {
    const left = tokens.flatMap((token) => [
      ...[filler, f.swapAndBet].map((holder) => token.balanceOf(holder)),
      ...[f.proxy, f.swapAndBet, settlement].map((spender) => token.allowance(filler, spender)),
    ]);
    expect((await Promise.all([...left, hre.ethers.provider.getBalance(filler)])).filter(Boolean)).to.deep.equal([]);
    await f.expectEmpty();
  });

  /** By default the user sells 1 WETH for 1,900 dollars, at a price that does not move. */
  const create = (terms = {}) =>
    orderFrom({
      ...{ settlement, maker: user, sell: weth, buy: dollar, making: eth(1), taking: usd(1_900), start },
      ...{ curve: { initialRateBump: 0 }, ...terms },
    });
  const fillArgs = async (order, venues = [f.v2([weth, dollar])], amount = MaxUint256) => [
    ...argsOf(order),
    ...[await f.auctions.withRunner(user).sign(order), amount, venues],
  ];
  const fill = async (...args: Parameters<typeof fillArgs>) => filler.fill(...(await fillArgs(...args)));
  const offer = (...terms) => f.rfq(...terms, { effectiveTrader: filler.target });
  const pays = (tx, token, toUser, toCaller) =>
    expect(tx).to.changeTokenBalances(token, [user, stranger], [toUser, toCaller]);
  async function oddToken() {
    const token = await hre.ethers.deployContract("OddToken", [6]);
    for (const account of [user, f.maker]) await fund(token, account, 1_000n, f.proxy);
    tokens.push(token);
    return token;
  }

  it("pays the maker from a pool, and gives the rest to a caller that had nothing", async () => {
    const order = create();
    const surplus = FOR_ONE_ETH - usd(1_900);
    expect(await filler.fill.staticCall(...(await fillArgs(order)))).to.equal(surplus);

    const tx = await fill(order);

    await pays(tx, weth, -eth(1), 0);
    await pays(tx, dollar, usd(1_900), surplus);
    await expect(tx).to.emit(settlement, "OrderFilled").withArgs(order.getOrderHash(31337), filler, eth(1), usd(1_900));
  });

  it("fills from the second in which the price has fallen to the pool's", async () => {
    // From 2,090, by 1.90 a second. The pool pays 1,984.11.
    const order = create({ curve: {} });

    await atSecond(start + 55n);
    await refusalsOf(f.swapAndBet)(fill(order), "FillTooSmall", FOR_ONE_ETH, usd(1_985.5), "0x");
    await atSecond(start + 56n);
    await pays(await fill(order), dollar, usd(1_983.6), FOR_ONE_ETH - usd(1_983.6));
  });

  it("fills with no surplus, and not a unit short", async () => {
    await refusalsOf(f.swapAndBet)(fill(create({ taking: FOR_ONE_ETH + 1n })), "FillTooSmall");
    await pays(await fill(create({ taking: FOR_ONE_ETH })), dollar, FOR_ONE_ETH, 0);
  });

  it("fills a part, then only what is left, then nothing", async () => {
    const order = create();

    await pays(await fill(order, undefined, eth(0.25)), weth, -eth(0.25), 0);
    await pays(await fill(order), weth, -eth(0.75), 0);
    await refusalsOf(settlement)(fill(order), "OrderClosed");
  });

  it("passes over a venue that fails, and gives the caller what no venue took", async () => {
    const tx = await fill(create(), [f.broken, await offer(weth, eth(0.9), dollar, usd(1_901))]);

    await pays(tx, weth, -eth(1), eth(0.1));
    await pays(tx, dollar, usd(1_900), usd(1));
  });

  it("pays the order's fees out of the swap", async () => {
    const tx = await fill(create({ fees: { integrator: 100 } }));

    await pays(tx, dollar, usd(1_900), FOR_ONE_ETH - usd(1_919));
    await expect(tx).to.changeTokenBalance(dollar, INTEGRATOR, usd(19));
  });

  it("fills an order funded in ETH, and one paid in ETH, whose surplus stays WETH", async () => {
    const native = create({ native: true });
    await f.auctions.withRunner(user).fund(native);
    const unsigned = await filler.fill(...argsOf(native), "0x", MaxUint256, [f.v2([weth, dollar])]);
    await pays(unsigned, dollar, usd(1_900), FOR_ONE_ETH - usd(1_900));

    const terms = { sell: coin, buy: weth, making: eth(2_100), taking: eth(1), extra: { unwrapWETH: true } };
    const tx = await fill(create(terms), [f.v2([coin, weth])]);
    await expect(tx).to.changeEtherBalance(user, eth(1));
    await pays(tx, weth, 0, poolOut(eth(2_100), POOL.coins, POOL.eth) - eth(1));
  });

  it("does not spend stray tokens on the price, and gives them to the next caller", async () => {
    await dollar.mint(filler, usd(500));

    await refusalsOf(f.swapAndBet)(fill(create({ taking: usd(2_000) })), "FillTooSmall");
    await refusalsOf(f.swapAndBet)(fill(create({ taking: 1n }), []), "FillTooSmall", 0, 1, "0x");
    await pays(await fill(create()), dollar, usd(1_900), FOR_ONE_ETH - usd(1_400));
  });

  it("does not stand in for a whitelisted caller, or for a signature", async () => {
    await refusalsOf(settlement)(fill(create({ resolvers: [[stranger, 0]] })), "ResolverNotAllowed");
    await refusalsOf(settlement)(fill(create({ maker: f.maker })), "InvalidOrderSignature");
  });

  it("takes the callback only from the settlement, and no ETH", async () => {
    await refusalsOf(filler)(filler.onAuctionFill(create().build(), 1, 1, "0x"), "NotSettlement");
    await expect(stranger.sendTransaction({ to: filler, value: 1 })).to.be.revertedWithoutReason();
  });

  it("sells and buys a token that returns nothing", async () => {
    const odd = await oddToken();
    await odd.setAnswer(1);
    const amounts = { making: 100n, taking: 200n };

    await pays(await fill(create({ ...amounts, sell: odd }), [await offer(odd, 90, dollar, 210)]), odd, -100, 10);
    await pays(await fill(create({ ...amounts, buy: odd }), [await offer(weth, 90, odd, 210)]), odd, 200, 10);
  });

  it("fails whole on a token that takes a fee, or that blocks the caller", async () => {
    const odd = await oddToken();
    const amounts = { making: 100n, taking: 200n };
    await odd.setBlocked(stranger, true);
    await refusalsOf(odd)(fill(create({ ...amounts, buy: odd }), [await offer(weth, 100, odd, 210)]), "Blocked");

    await odd.setTransferFeeBps(100);
    const selling = fill(create({ ...amounts, sell: odd }), [await offer(odd, 100, dollar, 210)]);
    await refusalsOf(f.approvals.contract)(selling, "TransferFailed");
  });

  it("cannot be entered again during a fill", async () => {
    const odd = await oddToken();
    await odd.callOnNextTransfer(filler, filler.interface.encodeFunctionData("fill", await fillArgs(create())));

    const order = create({ sell: odd, making: 100n, taking: 200n });
    await reentryFails(fill(order, [await offer(odd, 100, dollar, 200)]), odd, filler);
  });
});
