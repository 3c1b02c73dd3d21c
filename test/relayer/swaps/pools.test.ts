import { expect } from "chai";
import { Contract, MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { published } from "../../../scripts/local/published";
import { refused } from "../../support/book";
import { eth, openQuotes, usd } from "../../support/quotes";
import { costOf, paidFor, reserves } from "../../support/uniswapPools";

const POOL = published("@uniswap/v3-core/artifacts/contracts/UniswapV3Pool.sol/UniswapV3Pool.json");
const PAIR = published("@uniswap/v2-core/build/UniswapV2Pair.json");
const PRICE_OF_ONE = 2n ** 96n;

describe("Routes over pools", () => {
  let q, trader, v2, v3;

  const newToken = async () => {
    const token = await hre.ethers.deployContract("TestToken", ["Coin", "COIN", 18]);
    await q.treasury.addAllowedToken(token);
    await token.mint(trader, 2n ** 120n);
    await token.connect(trader).approve(q.approvals.address, MaxUint256);
    return token;
  };
  const newPool = async (a, b, fee) => {
    await v3.createPool(a, b, fee);
    return new Contract(await v3.getPool(a, b, fee), POOL.abi, trader);
  };
  /** A v3 pool with `depth` of each of two new tokens. */
  const openPool = async (a, b, fee, depth) => {
    const pool = await newPool(a, b, fee);
    await pool.initialize(PRICE_OF_ONE);
    const provider = await hre.ethers.deployContract("V3Liquidity");
    for (const token of [a, b]) await token.mint(provider, depth);
    await provider.provide(pool, depth);
  };
  const openPair = async (a, b, depth) => {
    await v2.createPair(a, b);
    const pair = new Contract(await v2.getPair(a, b), PAIR.abi, trader);
    for (const token of [a, b]) await token.mint(pair, depth);
    if (depth > 0n) await pair.mint(trader);
  };
  const quote = async (from, to, fields) => {
    await q.relayer.sync();
    const [tokenIn, tokenOut] = [from, to].map((token) => token.target ?? token);
    return { tokenIn, tokenOut, ...(await q.api.quoteSwap({ tokenIn, tokenOut, trader: trader.address, ...fields })) };
  };
  const settles = async ({ transaction, tokenIn, tokenOut, amountIn, amountOut }) =>
    expect(await q.changes(trader, transaction, [tokenIn, tokenOut])).to.deep.equal([-amountIn, amountOut]);
  const hasNoRoute = async (a, b, amount = eth(1)) => {
    for (const pair of [
      [a, b],
      [b, a],
    ])
      for (const exact of [{ amountIn: amount }, { amountOut: amount }])
        await refused(quote(pair[0], pair[1], { ...exact, venues: ["v2", "v3"] }), "NO_LIQUIDITY");
  };

  before(async () => {
    q = await openQuotes();
    trader = q.accounts[1];
    await q.enrich(trader);
    [v2, v3] = await Promise.all(
      ["UniswapV2Factory", "UniswapV3Factory"].map(async (name) => {
        const { address, abi } = await hre.deployments.get(name);
        return new Contract(address, abi, q.accounts[0]);
      }),
    );
    await v3.enableFeeAmount(100, 1);
  });
  after(() => q.close());

  describe("with several fee tiers", () => {
    // The dearer a tier, the deeper its pool.
    const DEPTHS = { 100: eth(10), 500: eth(1_000), 3_000: eth(10_000), 10_000: eth(1_000_000) };
    let a, b;
    before(async () => {
      [a, b] = [await newToken(), await newToken()];
      for (const [fee, depth] of Object.entries(DEPTHS)) await openPool(a, b, fee, depth);
    });

    // A swap loses about its fee plus its share of the pool.
    for (const [size, fee] of [
      ["0.001", 100n],
      ["1", 500n],
      ["20", 3_000n],
      ["1000", 10_000n],
    ] as const)
      it(`a swap of ${size} takes the tier of ${fee}`, async () => {
        const [amount, depth] = [eth(size), DEPTHS[Number(fee)]];
        const selling = await quote(a, b, { amountIn: amount });
        const buying = await quote(b, a, { amountOut: amount });

        expect(selling.amountOut).to.be.closeTo(paidFor(amount, depth, depth, fee), 2n);
        expect(buying.amountIn).to.be.closeTo(costOf(amount, depth, depth, fee), 2n);
        await settles(selling);
        await settles(await quote(b, a, { amountOut: amount }));
      });
  });

  it("takes the better of v2 and v3", async () => {
    const [a, b] = [await newToken(), await newToken()];
    await openPair(a, b, eth(10_000));
    await openPool(a, b, 500, eth(100));

    expect((await quote(a, b, { amountIn: eth("0.1") })).venue).to.equal("v3");
    const large = await quote(a, b, { amountIn: eth(1) });
    expect(large).to.include({ venue: "v2", amountOut: paidFor(eth(1), eth(10_000), eth(10_000)) });
    await settles(large);
  });

  it("goes direct while that pays more, and through WETH once the direct pool is too shallow", async () => {
    await v2.createPair(q.USD, q.DAI);
    const pair = new Contract(await v2.getPair(q.USD, q.DAI), PAIR.abi, trader);
    await q.token6.mint(pair, usd(1_000));
    await q.token18.mint(pair, eth(1_000));
    await pair.mint(trader);

    const [small, large] = [usd(1), usd(100)];
    const direct = await quote(q.USD, q.DAI, { amountIn: small, venues: ["v2"] });
    expect(direct.amountOut).to.equal(paidFor(small, usd(1_000), eth(1_000)));
    await settles(direct);
    const through = await quote(q.USD, q.DAI, { amountIn: large, venues: ["v2"] });
    expect(through.amountOut).to.equal(paidFor(paidFor(large, usd(400_000), eth(200)), eth(200), eth(400_000)));
    await settles(through);
  });

  it("passes over an empty pair, and v3 pools that are uninitialised or empty", async () => {
    const [a, b] = [await newToken(), await newToken()];
    await openPair(a, b, 0n);
    await newPool(a, b, 500);
    // The quoter runs out of gas in the first, and reaches the end of the prices in the second.
    for (const fee of [100, 10_000]) await (await newPool(a, b, fee)).initialize(PRICE_OF_ONE);
    await hasNoRoute(a, b);

    await openPool(a, b, 3_000, eth(100));
    const found = await quote(a, b, { amountIn: eth(1) });
    expect(found.amountOut).to.be.closeTo(paidFor(eth(1), eth(100), eth(100)), 2n);
    await settles(found);
  });

  it("refuses an amount that would exhaust a v3 pool, either way", async () => {
    const [a, b] = [await newToken(), await newToken()];
    // Over the whole range, a pool takes in about 2^64 times its depth.
    await openPool(a, b, 10_000, 1_000_000n);
    await hasNoRoute(a, b, 2n ** 90n);
    await settles(await quote(a, b, { amountIn: 1_000n }));
  });

  it("sells all but the last unit of a pair, and no more", async () => {
    const [a, b] = [await newToken(), await newToken()];
    await openPair(a, b, 1_000_000n);
    await refused(quote(a, b, { amountOut: 1_000_000n }), "NO_LIQUIDITY");

    const last = await quote(a, b, { amountOut: 999_999n });
    expect(last.amountIn).to.equal(costOf(999_999n, 1_000_000n, 1_000_000n));
    await settles(last);
  });

  it("fills a pair up to the 112 bits of its reserve, and no further", async () => {
    const [a, b] = [await newToken(), await newToken()];
    await openPair(a, b, eth(1));
    const room = 2n ** 112n - 1n - eth(1);
    await refused(quote(a, b, { amountIn: room + 1n }), "NO_LIQUIDITY");
    await settles(await quote(a, b, { amountIn: room }));
  });

  it("refuses an output past the depth of either hop, and an input that would bring nothing", async () => {
    const [, held] = await reserves(q.WETH, q.USD);
    await refused(quote(ZeroAddress, q.USD, { amountOut: usd(500_000) }), "NO_LIQUIDITY");
    // Three quarters of the USD cost 600 ETH, and the pools of DAI hold 200.
    await refused(quote(q.DAI, q.USD, { amountOut: (held * 3n) / 4n }), "NO_LIQUIDITY");
    await refused(quote(ZeroAddress, q.USD, { amountIn: 1_000n }), "NO_LIQUIDITY");
  });

  it("lists a token without a pool as not tradable, and has no route for it", async () => {
    const token = await newToken();
    await hasNoRoute(token, q.USD);
    const { tokens } = (await q.call("/totle/tokens")).body;
    expect(tokens.find(({ address }) => address === token.target).tradable).to.equal(false);
  });
});
