import { AbiCoder, Contract, keccak256, type Provider, ZeroAddress } from "ethers";
import { bind, RevertError, UniswapV4Venue__factory, withTypedErrors } from "../../../sdk/core";
import type { V4Tier } from "../../../sdk/swap";
import type { View } from "../chain/view";
import type { SwapContracts } from "./contracts";
import type { Swap } from "./types";

/** `pool` is its id. */
export type V4Pool = V4Tier & { pool: string };

/** Those that Uniswap's app offers. Anyone can open a pool of another tier, which the venue's owner can list. */
const USUAL_TIERS: V4Tier[] = [
  [100, 1],
  [500, 10],
  [3_000, 60],
  [10_000, 200],
].map(([fee, tickSpacing]) => ({ fee, tickSpacing, hooks: ZeroAddress }));
/** Where the PoolManager keeps its pools. The first word of each has its price, which is zero until it is opened. */
const POOLS_SLOT = 6;
/** The quoter would read a larger amount as negative, and so quote the other side. */
const MAX_AMOUNT = 2n ** 127n - 1n;
/** What the quoter's figure leaves out: the router's unlocking, wrapping and settling, and the venue's list. */
const ROUTER_GAS = 150_000n;
const KEY = "(address,address,uint24,int24,address)";
const SINGLE = `((${KEY},bool,uint128,bytes)) returns (uint256,uint256)`;
const ABI = [
  "function poolManager() view returns (address)",
  "function extsload(bytes32[]) view returns (bytes32[])",
  `function quoteExactInputSingle${SINGLE}`,
  `function quoteExactOutputSingle${SINGLE}`,
];

/** Finds and prices single Uniswap v4 pools. A pool's own ETH is the zero address. */
export class V4Pools {
  private readonly quoter: Contract;

  constructor(
    private readonly provider: Provider,
    private readonly contracts: SwapContracts,
  ) {
    this.quoter = new Contract(contracts.v4?.quoter ?? ZeroAddress, ABI, provider);
  }

  /** The tiers to search. There are none without a venue that both routers allow. */
  tiers(view: View): Promise<V4Tier[]> {
    const { v4, rebalances, swapBets } = this.contracts;
    return view.ask("v4 tiers", async () => {
      if (!v4) return [];
      const [listed, ...isAllowed] = await Promise.all([
        bind(UniswapV4Venue__factory, v4.venue, this.provider).getTiers(),
        rebalances.contract.isHandler(v4.venue),
        swapBets.contract.isHandler(v4.venue),
      ]);
      const more = listed.map(([fee, spacing, hooks]) => ({ fee: Number(fee), tickSpacing: Number(spacing), hooks }));
      return isAllowed.includes(false) ? [] : [...USUAL_TIERS, ...more];
    });
  }

  /** The open pools of a pair. */
  async find(view: View, a: string, b: string): Promise<V4Pool[]> {
    const pools = (await this.tiers(view)).map((tier) => ({ ...tier, pool: hashOf([KEY], [keyOf(a, b, tier)]) }));
    if (pools.length === 0) return [];
    const manager = this.quoter.attach(await view.ask("v4 manager", () => this.quoter.poolManager())) as Contract;
    const states: string[] = await manager.extsload(
      pools.map(({ pool }) => hashOf(["bytes32", "uint256"], [pool, POOLS_SLOT])),
    );
    return pools.filter((_, index) => BigInt(states[index]) !== 0n);
  }

  /** The other amount, and the gas. Undefined if the pool is too shallow, or its hook refuses. */
  async quote(
    tier: V4Tier,
    { tokenIn, tokenOut, exact, amount }: Swap,
    gasLimit: bigint,
  ): Promise<[other: bigint, gas: bigint] | undefined> {
    if (amount > MAX_AMOUNT) return undefined;
    const method = exact === "in" ? this.quoter.quoteExactInputSingle : this.quoter.quoteExactOutputSingle;
    const terms = [keyOf(tokenIn, tokenOut, tier), BigInt(tokenIn) < BigInt(tokenOut), amount, "0x"];
    try {
      const [other, gas]: bigint[] = await withTypedErrors(() => method.staticCall(terms, { gasLimit }));
      return [other, gas + ROUTER_GAS];
    } catch (error) {
      if (error instanceof RevertError) return undefined;
      throw error;
    }
  }
}

function keyOf(a: string, b: string, { fee, tickSpacing, hooks }: V4Tier): unknown[] {
  return [...(BigInt(a) < BigInt(b) ? [a, b] : [b, a]), fee, tickSpacing, hooks];
}

function hashOf(types: string[], values: unknown[]): string {
  return keccak256(AbiCoder.defaultAbiCoder().encode(types, values));
}
