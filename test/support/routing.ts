import { expect } from "chai";
import { AbiCoder, MaxUint256, toBeHex, ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { connectSwaps } from "../../scripts/local/swaps";
import { openPools } from "../../scripts/local/uniswap";
import { encodeArguments, signTokenOrder, tokenOrderDomain } from "../../sdk";
import { deployed } from "./deployed";
import { setUpExchange } from "./exchange";
import { eth, FAR, usd } from "./swaps";

/** What each pool holds as it opens. A v3 pool spans every price, so it follows v2's formula to within a millionth. */
export const POOL = { eth: eth(200), dollars: usd(400_000), coins: eth(400_000) };

/** A constant-product pool that charges 0.3%: what an input brings, and what an output costs. */
export const poolOut = (amount, from, to) => (amount * 997n * to) / (from * 1000n + amount * 997n);
export const poolIn = (amount, from, to) => (from * amount * 1000n) / ((to - amount) * 997n) + 1n;

/** 0.5%, rounded up. */
export const feeOn = (value) => (value + 199n) / 200n;

export const encode = (types, values) => AbiCoder.defaultAbiCoder().encode(types, values);

/** One of the deployment's published contracts, connected to the first account. */
export async function outside(name) {
  const { abi, address } = await hre.deployments.get(name);
  return hre.ethers.getContractAt(abi, address);
}

/** What a `ScriptedVenue` is to do. Each call is `[contract, method, ...args]`. */
export const script = (...calls) =>
  encode(
    ["(address,bytes)[]"],
    [
      calls.map(([contract, method, ...args]) => [
        contract.target,
        contract.interface.encodeFunctionData(method, args),
      ]),
    ],
  );

/**
 * The exchange's fixture, with pools of the dollar and the coin. The user and the maker each have 100,000 more of
 * both and 100 WETH, and have approved the proxy. The stranger has only ETH. `rogue` is an allowed `ScriptedVenue`.
 */
export const setUpRouting = hre.deployments.createFixture(async () => {
  const local = await setUpExchange();
  const swaps = await connectSwaps(hre);
  const { alice: maker, bob: user, token6: dollar, token18: coin } = local;
  const { venues, quotes, gateway } = swaps;
  const proxy = swaps.approvals.address;
  const weth = await outside("WETH");
  const [rebalancer, swapAndBet] = [swaps.rebalances, swaps.swapBets].map(({ contract }) => contract.connect(user));
  const [registry, tokenOrders, ...handlers] = await Promise.all(
    ["AffiliateRegistry", "TokenOrders", "UniswapVenue", "RfqVenue", "SubContractVenue"].map(deployed),
  );
  const universalRouter = await outside("UniversalRouter");

  for (const token of [dollar, coin]) await openPools(hre, token.target);
  for (const account of [maker, user]) {
    await fund(dollar, account, usd(100_000), proxy);
    await fund(coin, account, eth(100_000), proxy);
    await weth.connect(account).deposit({ value: eth(100) });
    await weth.connect(account).approve(proxy, MaxUint256);
  }
  const rogue = await hre.ethers.deployContract("ScriptedVenue");
  for (const router of [rebalancer, swapAndBet]) await router.connect(local.owner).setHandler(rogue, true);

  const domain = tokenOrderDomain(quotes.domain.chainId, tokenOrders.target);
  const makerArguments = (await gateway.argumentsOf(tokenOrders.target)).maker;
  const addresses = (tokens) => tokens.map((token) => token.target);
  let nonce = 0;

  /** A trade that is required, all or nothing, and at any rate. */
  const trade =
    (isSell) =>
    (token, tokenAmount, orders, changes = {}) => ({
      ...{ isSell, tokenAddress: token.target, tokenAmount, orders, optionalTrade: false },
      ...{ minimumExchangeRate: 1, minimumAcceptableTokenAmount: tokenAmount, ...changes },
    });
  const scripted = (...calls) => ({
    exchangeHandler: rogue.target,
    amount: MaxUint256,
    genericPayload: script(...calls),
  });

  return {
    ...{
      ...local,
      ...swaps,
      maker,
      user,
      dollar,
      coin,
      weth,
      proxy,
      rebalancer,
      swapAndBet,
      registry,
      handlers,
      rogue,
    },
    ...{ universalRouter, sell: trade(true), buy: trade(false), scripted },
    defaultAffiliate: await registry.defaultAffiliate(),
    v2: (path, cap = undefined) => venues.uniswapV2(addresses(path), cap),
    v3: (path, cap = undefined) => venues.uniswapV3(addresses(path), Array(path.length - 1).fill(3000), cap),
    /** Opens a v2 and a v3 pool of 400,000 dollars and as many coins. */
    openCrossPools: async () => {
      const supply = async (to) => {
        await dollar.mint(to, POOL.dollars);
        await coin.mint(to, POOL.coins);
      };
      const [v2, v3] = [await outside("UniswapV2Factory"), await outside("UniswapV3Factory")];
      await v2.createPair(dollar, coin);
      const pair = await hre.ethers.getContractAt(["function mint(address)"], await v2.getPair(dollar, coin));
      await supply(pair);
      await pair.mint(maker);

      await v3.createPool(dollar, coin, 3000);
      const pool = await hre.ethers.getContractAt(
        ["function initialize(uint160)"],
        await v3.getPool(dollar, coin, 3000),
      );
      // A dollar's base unit is worth 1e12 of the coin's. The pool takes the root of that, times 2^96.
      await pool.initialize(
        BigInt(dollar.target) < BigInt(coin.target) ? 2n ** 96n * 10n ** 6n : 2n ** 96n / 10n ** 6n,
      );
      const liquidity = await hre.ethers.deployContract("V3Liquidity");
      await supply(liquidity);
      await liquidity.provide(pool, POOL.dollars * 999_999n);
    },
    /** The maker's firm quote to the user, of which any part can be filled. */
    rfq: async (tokenIn, amountIn, tokenOut, amountOut, changes = {}) =>
      venues.rfq(
        await quotes.withRunner(maker).sign({
          ...{ trader: venues.rfqTrader, effectiveTrader: user.address, quoteExpiry: FAR, nonce: ++nonce },
          ...{ baseToken: tokenIn.target, baseTokenAmount: amountIn, minBaseTokenAmount: 1 },
          ...{ quoteToken: tokenOut.target, quoteTokenAmount: amountOut, ...changes },
        }),
      ),
    /** The same offer as a `TokenOrders` order. */
    sub: async (tokenIn, takerAmount, tokenOut, makerAmount, { expiry = FAR, ...changes } = {}) => {
      const terms = { takerToken: tokenIn.target, takerAmount, makerToken: tokenOut.target, makerAmount, expiry };
      const makerData = encodeArguments(makerArguments, await signTokenOrder(maker, domain, terms));
      const takerData = [toBeHex(takerAmount, 32)];
      return venues.subContract({ subContract: tokenOrders.target, makerData, takerData, ...changes });
    },
    /** An order that reverts with `0xdeadbeef`. */
    broken: scripted([rogue, "fail", "0xdeadbeef", 4]),
    rebalance: (trades, value = 0n, { affiliate = ZeroAddress, deadline = FAR, ...overrides } = {}) =>
      rebalancer.performRebalance(trades, affiliate, deadline, { value, ...overrides }),
    /** The results of a rebalance, as `[tokenAmount, ethAmount]`, without sending it. */
    preview: async (trades, value = 0n) =>
      (await rebalancer.performRebalance.staticCall(trades, ZeroAddress, FAR, { value })).results.toArray(true),
    /** A `Swap` of ETH, unless `changes` name a token. */
    payment: (amountIn, orders, changes = {}) => ({
      ...{ tokenIn: ZeroAddress, amountIn, minAmountOut: 0, orders, deadline: FAR, permit: "0x", ...changes },
    }),
    /** Expects that nothing is left in a router or a venue, and that no venue can draw on a router. */
    expectEmpty: async () => {
      const routers = [rebalancer, swapAndBet];
      const left = [...routers, ...handlers, universalRouter].flatMap((holder) => [
        hre.ethers.provider.getBalance(holder),
        ...[weth, dollar, coin].map((token) => token.balanceOf(holder)),
      ]);
      const allowed = routers.flatMap((router) =>
        [...handlers, rogue].flatMap((venue) => [weth, dollar].map((token) => token.allowance(router, venue))),
      );
      expect((await Promise.all([...left, ...allowed])).filter(Boolean)).to.deep.equal([]);
    },
  };
});
