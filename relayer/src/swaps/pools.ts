import { Contract, type Provider, ZeroAddress } from "ethers";
import { RevertError, withTypedErrors } from "../../../sdk/core";
import type { V4Tier, VenueOrder } from "../../../sdk/swap";
import { gasFor, type Work } from "../chain/gasSchedule";
import type { Indexer } from "../chain/indexer";
import type { SwapContracts } from "./contracts";
import { type Amounts, byPrice, type Swap } from "./types";
import { V4Pools } from "./v4Pools";

export const PROTOCOLS = ["v2", "v3", "v4"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** Only on v4 does it have `tickSpacing` and `hooks`. There `pool` is an id, and a token can be ETH. */
export interface Hop extends Amounts, Partial<V4Tier> {
  pool: string;
  tokenIn: string;
  tokenOut: string;
  /** In millionths. */
  fee: number;
  gas: bigint;
}

type Leg = Omit<Hop, keyof Amounts | "gas">;
type Pool = Omit<Leg, "tokenIn" | "tokenOut">;

export interface Route extends Amounts {
  protocol: Protocol;
  hops: Hop[];
}

const FEE_TIERS = [100, 500, 3_000, 10_000];
const V2_FEE = 3_000;
/** A v2 swap creates no slot but the balance that it pays into. */
const V2_WORK: Work = { gas: 90_000n, newSlots: 1n };
const MAX_RESERVE = 2n ** 112n - 1n;
/** Two hops of this fit the gas that the routers give a venue. It also bounds the search of an empty pool. */
const MOST_HOP_WORK: Work = { gas: 800_000n, newSlots: 1n };
/** Where a v3 swap stops once it has used up the pool. */
const PRICE_LIMITS = [4_295_128_740n, 1_461_446_703_485_210_103_287_273_052_203_988_822_378_723_970_341n];
const SINGLE = "((address,address,uint256,uint24,uint160)) returns (uint256,uint160,uint32,uint256)";
const ABI = [
  "function getPair(address,address) view returns (address)",
  "function getReserves() view returns (uint112,uint112,uint32)",
  "function factory() view returns (address)",
  "function getPool(address,address,uint24) view returns (address)",
  `function quoteExactInputSingle${SINGLE}`,
  `function quoteExactOutputSingle${SINGLE}`,
];

/** Prices swaps on Uniswap's v2, v3 and v4 pools, at the node's latest block. */
export class Pools {
  private readonly reader: Contract;
  private readonly v4Pools: V4Pools;

  constructor(
    private readonly provider: Provider,
    private readonly indexer: Indexer,
    private readonly contracts: SwapContracts,
  ) {
    this.reader = new Contract(ZeroAddress, ABI, provider);
    this.v4Pools = new V4Pools(provider, contracts);
  }

  /**
   * The best route that is direct or through WETH, within one protocol. Gas is not weighed.
   * @param isHooked Whether each v4 pool must have a hook, or must have none.
   */
  async best(swap: Swap, protocols: readonly Protocol[] = PROTOCOLS, isHooked?: boolean): Promise<Route | undefined> {
    const { weth, wrapped } = this.contracts;
    const ends = [swap.tokenIn, swap.tokenOut].map(wrapped);
    if (ends[0] === ends[1]) return undefined;

    const paths = ends.includes(weth) ? [ends] : [ends, [ends[0], weth, ends[1]]];
    const routes = await Promise.all(
      paths.flatMap((path) =>
        protocols.flatMap((each) => this.formsOf(each, path).map((form) => this.along(each, form, swap, isHooked))),
      ),
    );
    return routes.filter((route) => route !== undefined).sort(byPrice)[0];
  }

  /** Whether a token has a pool with WETH, however shallow. */
  async hasPool(token: string): Promise<boolean> {
    const found = await Promise.all(
      PROTOCOLS.flatMap((protocol) =>
        this.formsOf(protocol, [this.contracts.weth]).map(([ether]) => this.find(protocol, token, ether)),
      ),
    );
    return found.flat().length > 0;
  }

  /** None where the deployment does not trade on v4. */
  v4Tiers(): Promise<V4Tier[]> {
    return this.v4Pools.tiers(this.indexer.view);
  }

  orderFor({ protocol, hops }: { protocol: Protocol; hops: Omit<Leg, "pool">[] }): VenueOrder {
    const [path, fees] = [[hops[0].tokenIn, ...hops.map((hop) => hop.tokenOut)], hops.map((hop) => hop.fee)];
    if (protocol === "v4") return this.contracts.venues.uniswapV4(path, hops as V4Tier[]);
    return protocol === "v2" ? this.contracts.venues.uniswapV2(path) : this.contracts.venues.uniswapV3(path, fees);
  }

  /** On v4, a path through WETH has a twin through ETH. */
  private formsOf(protocol: Protocol, path: string[]): string[][] {
    const { weth } = this.contracts;
    if (protocol !== "v4" || !path.includes(weth)) return [path];
    return [path, path.map((token) => (token === weth ? ZeroAddress : token))];
  }

  /** More in always brings more out, so the best pool for each hop in turn makes the best route. */
  private async along(
    protocol: Protocol,
    path: string[],
    { exact, amount }: Swap,
    isHooked?: boolean,
  ): Promise<Route | undefined> {
    const pairs = path.slice(1).map((tokenOut, index) => ({ tokenIn: path[index], tokenOut }));
    const hops: Hop[] = [];
    for (const pair of exact === "in" ? pairs : pairs.reverse()) {
      const pools = (await this.find(protocol, pair.tokenIn, pair.tokenOut)).filter(
        ({ hooks }) => !hooks || isHooked === undefined || isHooked === (hooks !== ZeroAddress),
      );
      const priced = await Promise.all(pools.map((pool) => this[protocol]({ ...pool, ...pair }, exact, amount)));
      const [hop] = priced.filter((each) => each !== undefined).sort(byPrice);
      if (!hop || hop.amountOut === 0n) return undefined;
      hops[exact === "in" ? "push" : "unshift"](hop);
      amount = exact === "in" ? hop.amountOut : hop.amountIn;
    }
    return { protocol, hops, amountIn: hops[0].amountIn, amountOut: hops[hops.length - 1].amountOut };
  }

  private find(protocol: Protocol, a: string, b: string): Promise<Pool[]> {
    const { view } = this.indexer;
    const { v2Factory, v3Quoter } = this.contracts;
    return view.ask(`pools ${protocol} ${[a, b].sort()}`, async () => {
      if (protocol === "v4") return this.v4Pools.find(view, a, b);
      const found: Pool[] = [];
      if (protocol === "v2" && v2Factory) found.push({ pool: await this.at(v2Factory).getPair(a, b), fee: V2_FEE });
      if (protocol === "v3" && v3Quoter) {
        const factory = this.at(await view.ask("v3 factory", () => this.at(v3Quoter).factory()));
        found.push(
          ...(await Promise.all(FEE_TIERS.map(async (fee) => ({ pool: await factory.getPool(a, b, fee), fee })))),
        );
      }
      return found.filter(({ pool }) => pool !== ZeroAddress);
    });
  }

  private async v2(hop: Leg, exact: Swap["exact"], amount: bigint): Promise<Hop | undefined> {
    const [first, second]: bigint[] = await withTypedErrors(() => this.at(hop.pool).getReserves());
    const [held, offered] = BigInt(hop.tokenIn) < BigInt(hop.tokenOut) ? [first, second] : [second, first];
    if (held === 0n || (exact === "out" && amount >= offered)) return undefined;

    const amountIn = exact === "in" ? amount : (held * amount * 1000n) / ((offered - amount) * 997n) + 1n;
    const amountOut = exact === "out" ? amount : (amount * 997n * offered) / (held * 1000n + amount * 997n);
    if (held + amountIn > MAX_RESERVE) return undefined;
    return { ...hop, amountIn, amountOut, gas: await gasFor(this.provider, V2_WORK) };
  }

  private async v3(hop: Leg, exact: Swap["exact"], amount: bigint): Promise<Hop | undefined> {
    const quoter = this.at(this.contracts.v3Quoter as string);
    const method = exact === "in" ? quoter.quoteExactInputSingle : quoter.quoteExactOutputSingle;
    const gasLimit = await gasFor(this.provider, MOST_HOP_WORK);
    try {
      const [other, priceAfter, , gas]: bigint[] = await withTypedErrors(() =>
        method.staticCall([hop.tokenIn, hop.tokenOut, amount, hop.fee, 0], { gasLimit }),
      );
      if (PRICE_LIMITS.includes(priceAfter)) return undefined;
      const [amountIn, amountOut] = exact === "in" ? [amount, other] : [other, amount];
      return { ...hop, amountIn, amountOut, gas };
    } catch (error) {
      // The pool is not initialised, or is too shallow.
      if (error instanceof RevertError) return undefined;
      throw error;
    }
  }

  private async v4(hop: Leg, exact: Swap["exact"], amount: bigint): Promise<Hop | undefined> {
    const gasLimit = await gasFor(this.provider, MOST_HOP_WORK);
    const quoted = await this.v4Pools.quote(hop as V4Tier, { ...hop, exact, amount }, gasLimit);
    if (!quoted) return undefined;
    const [other, gas] = quoted;
    return {
      ...hop,
      gas,
      ...(exact === "in" ? { amountIn: amount, amountOut: other } : { amountIn: other, amountOut: amount }),
    };
  }

  private at(address: string): Contract {
    return this.reader.attach(address) as Contract;
  }
}
