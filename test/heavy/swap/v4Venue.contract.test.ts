import { setBalance } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { id, MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { Venues } from "../../../sdk";
import { addressFor, times } from "../../support/chain";
import { deployed } from "../../support/deployed";
import { encode, POOL, poolIn, poolOut, setUpRouting } from "../../support/routing";
import { eth, usd } from "../../support/swaps";
import { paidFor } from "../../support/uniswapPools";
import { addV4, deployV4, HOOKED, PLAIN } from "./v4";

const ETH = ZeroAddress;

const setUp = hre.deployments.createFixture(async () => {
  const f = await setUpRouting();
  const v4 = await deployV4();
  const [USD, DAI, WETH] = [f.dollar, f.coin, f.weth].map(({ target }) => target);
  const depth = { [ETH]: POOL.eth, [WETH]: POOL.eth, [USD]: POOL.dollars, [DAI]: POOL.coins };
  const open = (tier, a, b) => v4.openPool(tier, [a, depth[a]], [b, depth[b]]);
  for (const ether of [ETH, WETH]) for (const token of [USD, DAI]) await open(PLAIN, ether, token);
  await open(HOOKED, ETH, USD);
  const venues = new Venues({ contracts: await addV4(v4.settings) });
  return { f, v4, depth, venues, venue: await deployed("UniswapV4Venue"), tokens: { ETH, USD, DAI, WETH } };
});

describe("UniswapV4Venue", () => {
  let f, v4, depth, venues, venue, tokens, USD, DAI, WETH;
  beforeEach(async () => {
    ({ f, v4, depth, venues, venue, tokens } = await setUp());
    ({ USD, DAI, WETH } = tokens);
  });

  const along = (path, tier = PLAIN) => venues.uniswapV4(path, Array(path.length - 1).fill(tier));
  const wrapped = (currency) => (currency === ETH ? WETH : currency);
  const balances = (holder) => Promise.all([f.weth, f.dollar, f.coin].map((token) => token.balanceOf(holder)));
  /** An exact input, or with `amountOut` an exact output, of tokens. Gives what the user spent and received. */
  async function swap(path, amountIn, amountOut = 0n, order = along(path)) {
    const [tokenIn, tokenOut] = [path[0], path.at(-1)].map(wrapped);
    const terms = [f.payment(amountIn, [order], { tokenIn, minAmountOut: amountOut }), tokenOut];
    const before = await balances(f.user);
    await f.swapAndBet[amountOut ? "swapExactOut" : "swapExactIn"](...terms);
    const changes = (await balances(f.user)).map((after, index) => after - before[index]);
    return [-changes[[WETH, USD, DAI].indexOf(tokenIn)], changes[[WETH, USD, DAI].indexOf(tokenOut)]];
  }
  const failsWith = (order, error, args = [], path = [USD, WETH]) =>
    expect(swap(path, 1_000n, 0n, order))
      .to.be.revertedWithCustomError(f.swapAndBet, "FillTooSmall")
      .withArgs(0, 1, venue.interface.encodeErrorResult(error, args));
  async function expectEmpty() {
    for (const holder of [venue, v4.router, f.swapAndBet])
      expect([await hre.ethers.provider.getBalance(holder), ...(await balances(holder))]).to.deep.equal([0, 0, 0, 0]);
  }

  for (const names of ["ETH USD", "USD ETH", "WETH USD", "DAI WETH", "USD ETH DAI", "DAI WETH USD", "ETH USD WETH DAI"])
    for (const isExactOut of [false, true])
      it(`trades ${names.replaceAll(" ", " to ")} at the pools' price, with an exact ${isExactOut ? "output" : "input"}`, async () => {
        const path = names.split(" ").map((name) => tokens[name]);
        const hops = path.slice(1).map((to, index) => [depth[path[index]], depth[to]]);
        const [sold, bought] = [depth[path[0]] / 200n, depth[path.at(-1)] / 200n];
        const [spent, received] = await (isExactOut ? swap(path, 2n * sold, bought) : swap(path, sold));

        const expected = isExactOut
          ? hops.reduceRight((amount, [from, to]) => poolIn(amount, from, to), bought)
          : hops.reduce((amount, [from, to]) => poolOut(amount, from, to), sold);
        expect(isExactOut ? received : spent).to.equal(isExactOut ? bought : sold);
        expect(isExactOut ? spent : received).to.be.closeTo(expected, expected / 1_000_000n);
        await expectEmpty();
      });

  it("serves the Rebalancer, and nobody but the routers", async () => {
    const tx = await f.rebalance([f.buy(f.dollar, usd(2_000), [along([ETH, USD])])], eth(2));
    await expect(tx).to.changeTokenBalance(f.dollar, f.user, usd(2_000));
    await expect(venue.swap([f.user, USD, WETH, 0, 1], "0x")).to.be.revertedWithCustomError(venue, "NotRouter");
  });

  it("spends no more on an exact output than it was given, whatever lies in the router", async () => {
    await setBalance(v4.router.target, eth(5));
    await f.dollar.mint(v4.router, usd(5_000));
    await expect(swap([ETH, USD], eth(1), usd(2_000))).to.be.revertedWithCustomError(f.swapAndBet, "FillTooSmall");
    await expect(swap([USD, ETH], usd(2_000), eth(1))).to.be.revertedWithCustomError(f.swapAndBet, "FillTooSmall");
  });

  it("gives the user what others left in the router, and does not count it as change", async () => {
    await setBalance(v4.router.target, 7);
    await f.weth.connect(f.maker).transfer(v4.router, 5);
    const terms = [f.payment(eth(1), [along([ETH, USD])]), USD, { value: eth(1) }];
    expect((await f.swapAndBet.swapExactIn.staticCall(...terms)).spent).to.equal(eth(1));
    await expect(f.swapAndBet.swapExactIn(...terms)).to.changeTokenBalance(f.weth, f.user, 12);

    await f.dollar.mint(v4.router, 3);
    expect((await swap([USD, ETH], usd(1)))[0]).to.equal(usd(1) - 3n);
    await expectEmpty();
  });

  it("trades through a hook only while its whole tier is listed", async () => {
    const [, received] = await swap([ETH, USD], eth(1), 0n, along([ETH, USD], HOOKED));
    expect(received).to.be.closeTo((paidFor(eth(1), POOL.eth, POOL.dollars, 500n) * 9_877n) / 10_000n, 100);

    const refused = (order, path = undefined) => failsWith(order, "HookNotAllowed", [HOOKED.hooks], path);
    for (const other of [{ fee: 501 }, { tickSpacing: 31 }, { hooks: addressFor("hook") }]) {
      await venue.setTiers([PLAIN, { ...HOOKED, ...other }]);
      await refused(along([USD, ETH], HOOKED));
    }
    await refused(venues.uniswapV4([DAI, ETH, USD], [PLAIN, HOOKED]), [DAI, USD]);
  });

  it("lets only its owner list tiers, and at most 16", async () => {
    await expect(venue.connect(f.user).setTiers([])).to.be.revertedWithCustomError(venue, "OwnableUnauthorizedAccount");
    await expect(venue.setTiers(Array(17).fill(HOOKED))).to.be.revertedWithCustomError(venue, "TooManyTiers");
    await expect(venue.setTiers([...Array(15).fill(PLAIN), HOOKED])).to.emit(venue, "TiersSet");
    expect(await venue.getTiers()).to.have.length(16);
    expect((await swap([ETH, USD], eth(1), 0n, along([ETH, USD], HOOKED)))[0]).to.equal(eth(1));
  });

  it("refuses a path of the wrong length, or for other tokens", async () => {
    for (const [path, hops] of [
      [[USD], 0],
      [[USD, ETH], 2],
      [[USD, ETH, DAI, USD, WETH], 4],
      [[DAI, ETH], 1],
      [[ETH, WETH], 1],
      [[USD, DAI], 1],
    ] as const) {
      const genericPayload = encode(
        ["address[]", "(uint24,int24,address)[]"],
        [path, times(hops, () => Object.values(PLAIN))],
      );
      await failsWith({ exchangeHandler: venue.target, amount: MaxUint256, genericPayload }, "InvalidPayload");
    }
  });

  it("sends swaps that a router from 2.1.1 reads with no hook data, and a least price of 320 in 1e36", async () => {
    const later = await hre.ethers.deployContract("V4HopPriceRouter", [v4.router]);
    const other = await hre.ethers.deployContract("UniswapV4Venue", [f.owner, f.rebalancer, f.swapAndBet, later, WETH]);
    await f.swapAndBet.connect(f.owner).setHandler(other, true);
    const order = { ...along([USD, WETH, DAI]), exchangeHandler: other.target };
    for (const amountOut of [0n, eth(1)]) await swap([USD, DAI], usd(2), amountOut, order);

    const read = await later.queryFilter(later.filters.HopPrice());
    expect(read.map(({ args }) => [...args])).to.deep.equal(Array(4).fill([320n, "0x"]));
  });

  it("ends empty, with all that the user paid in the pools or their hook, through 60 seeded random swaps", async () => {
    const seed = process.env.SEED ?? "v4";
    let [draws, filled] = [0, 0];
    const below = (bound) => BigInt(id(`${seed} ${draws++}`)) % BigInt(bound);
    const pick = (list) => list[Number(below(list.length))];
    /** ETH counts as WETH. The user's own ETH pays only for gas. */
    const totals = async () => {
      const held = await Promise.all([f.user, v4.manager, HOOKED.hooks].map(balances));
      const ether = await Promise.all([v4.manager, HOOKED.hooks].map((each) => hre.ethers.provider.getBalance(each)));
      return [ether[0] + ether[1], 0n, 0n].map((start, index) => held.reduce((sum, each) => sum + each[index], start));
    };
    const start = await totals();

    for (let round = 0; round < 60; round++) {
      const [ether, [token, other]] = [
        pick([ETH, WETH]),
        pick([
          [USD, DAI],
          [DAI, USD],
        ]),
      ];
      const path = pick([
        [ether, token],
        [token, ether],
        [token, ether, other],
      ]);
      const tiers = path
        .slice(1)
        .map((to, hop) =>
          [to, path[hop]].every((each) => each === ETH || each === USD) ? pick([PLAIN, HOOKED]) : PLAIN,
        );
      const scale = pick([50n, 10n ** 4n, 10n ** 11n]);
      const [amountIn, amountOut] = [1n + below(depth[path[0]] / scale), pick([0n, below(depth[path.at(-1)] / scale)])];

      await swap(path, amountIn, amountOut, venues.uniswapV4(path, tiers)).then(
        ([spent, received]) => {
          filled++;
          expect(amountOut ? received : spent, `seed ${seed}, round ${round}`).to.equal(amountOut || amountIn);
        },
        (error) => expect(Promise.reject(error)).to.be.revertedWithCustomError(f.swapAndBet, "FillTooSmall"),
      );
      await expectEmpty();
      expect(await totals(), `seed ${seed}, round ${round}`).to.deep.equal(start);
    }
    expect(filled).to.be.above(25);
  });
});
