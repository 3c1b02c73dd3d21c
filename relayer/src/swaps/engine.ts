import type { SwapQuote, SwapToken, SwapVenue } from "../../../sdk/relayer";
import type { VenueOrder } from "../../../sdk/swap";
import type { Chain } from "../chain/connect";
import { gasFor, type Work } from "../chain/gasSchedule";
import type { Indexer } from "../chain/indexer";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";
import type { SwapContracts } from "./contracts";
import type { Claim } from "./live";
import { type Pools, type Protocol, PROTOCOLS, type Route } from "./pools";
import type { Resolvers } from "./resolvers";
import type { Rfq } from "./rfq";
import type { Tokens } from "./tokens";
import { boundsOf, fillTransaction, POOL_SECONDS, swapTransaction, wrapTransaction } from "./transactions";
import { type Amounts, byPrice, type Swap, type Taker } from "./types";
import type { Offer } from "./verify";

type Venue = "makers" | Protocol;

/** The better of a maker and the pools. It has `offer` only if that won, and `route` if the pools have one at all. */
export type Choice = Amounts & { venue: Venue; offer?: Offer; route?: Route; release?: Claim["release"] };

export interface Shopper extends Omit<Taker, "integrator"> {
  /** Without an API key, makers are not asked. */
  integrator?: string;
  venues?: readonly Venue[];
}

/** Gives the engine, or refuses if the deployment has no swap contracts. */
export type EngineOf = () => Engine;

/** Those that a `SwapQuote` can name, which programs rely on. So it is never over v4. */
export const SWAP_VENUES = ["makers", "v2", "v3"] as const;

/** About what a fill from a pool costs a resolver. */
const FILL_WORK: Work = { gas: 250_000n, newSlots: 2n };

/** Every API's one source of swap quotes. */
export class Engine {
  constructor(
    readonly chain: Chain,
    private readonly indexer: Indexer,
    readonly contracts: SwapContracts,
    readonly tokens: Tokens,
    readonly rfq: Rfq,
    readonly pools: Pools,
    readonly resolvers: Resolvers,
  ) {}

  get view(): View {
    return this.indexer.view;
  }

  /** A quote that its trader sends by itself. */
  async quote(swap: Swap, shopper: Shopper & { venues?: SwapVenue[] }, slippageBps: number): Promise<SwapQuote> {
    const { contracts, pools } = this;
    await this.tokens.requirePair(swap);
    const deadline = this.view.now + POOL_SECONDS;
    const shared = { expiry: deadline, approvalTarget: contracts.approvals.address };

    const wrapping = wrapTransaction(contracts, swap);
    if (wrapping) {
      const amounts = { amountIn: swap.amount, amountOut: swap.amount };
      return { venue: "wrap", ...amounts, ...boundsOf("in", amounts, 0), ...shared, transaction: wrapping };
    }

    const venues = shopper.venues ?? SWAP_VENUES;
    const { offer, route, venue, amountIn, amountOut } = await this.choose(swap, { ...shopper, venues });
    const choice = { venue: venue as SwapVenue, amountIn, amountOut };
    const bounds = boundsOf(swap.exact, choice, offer ? 0 : slippageBps);
    if (offer) {
      const { maker, quote: firmQuote } = offer;
      const transaction = fillTransaction(contracts, firmQuote);
      return { ...choice, maker, ...bounds, ...shared, expiry: firmQuote.quoteExpiry, transaction, firmQuote };
    }
    const transaction = swapTransaction(contracts, swap, {
      ...bounds,
      orders: [pools.orderFor(route as Route)],
      deadline,
    });
    return { ...choice, ...bounds, ...shared, transaction };
  }

  /** For a swap through one of the routers, which trade WETH in place of ETH. Its orders come from `ordersOf`. */
  chooseForRouter(swap: Swap, shopper: Shopper): Promise<Choice> {
    const { wrapped, venues } = this.contracts;
    return this.choose(
      { ...swap, tokenIn: wrapped(swap.tokenIn), tokenOut: wrapped(swap.tokenOut) },
      { ...shopper, trader: venues.rfqTrader, effectiveTrader: shopper.trader },
    );
  }

  /** The pools stand behind a maker, in case its quote has gone. The router holds them to the same bounds. */
  ordersOf({ offer, route }: Choice): VenueOrder[] {
    return [...(offer ? [this.contracts.venues.rfq(offer.quote)] : []), ...(route ? [this.pools.orderFor(route)] : [])];
  }

  async availability(): Promise<SwapToken[]> {
    const listed = this.rfq.hub.levels.flatMap(({ ladders }) =>
      ladders.flatMap((each) => [each.baseToken, each.quoteToken]),
    );
    const tokens = await this.tokens.list();
    const pooled = await Promise.all(tokens.map(({ address }) => this.pools.hasPool(address)));
    // WETH is the other side of every pool that counts.
    if (pooled.includes(true)) listed.push(this.contracts.weth);
    return Promise.all(
      tokens.map(async (token, index) => ({
        ...token,
        name: await this.tokens.nameOf(token),
        isAvailable: pooled[index] || listed.includes(token.address),
      })),
    );
  }

  /** In wei. */
  gasPrice(): Promise<bigint> {
    const { indexer, chain } = this;
    return indexer.view.ask("gas price", async () => BigInt(await chain.provider.send("eth_gasPrice", [])));
  }

  /** What the gas of filling an order is worth in a token, by the pools. Zero if it has none. */
  fillCostIn(token: string): Promise<bigint> {
    const read = async (): Promise<bigint> => {
      const swap = {
        tokenIn: this.contracts.weth,
        tokenOut: token,
        exact: "in",
        amount: (await gasFor(this.chain.provider, FILL_WORK)) * (await this.gasPrice()),
      } as const;
      return token === swap.tokenIn ? swap.amount : ((await this.pools.best(swap))?.amountOut ?? 0n);
    };
    return this.view.ask(`fill cost ${token}`, read, false);
  }

  async sweep(): Promise<void> {
    const { indexer } = this;
    if (!indexer.isReady || indexer.isStale) return;
    this.rfq.sweep(indexer.view.now);
    await this.resolvers.sweep(indexer.view.now);
  }

  /** A tie goes to the maker, whose price is firm. */
  private async choose(swap: Swap, { integrator, venues, ...taker }: Shopper): Promise<Choice> {
    const protocols = PROTOCOLS.filter((protocol) => venues?.includes(protocol) !== false);
    if (integrator === undefined && protocols.length === 0)
      throw new Refusal("UNAUTHORIZED", "Makers are asked only for a request with an API key.");
    const [firm, pooled] = await Promise.allSettled([
      integrator !== undefined && venues?.includes("makers") !== false
        ? this.rfq.quote(swap, { ...taker, integrator })
        : undefined,
      this.pools.best(swap, protocols),
    ]);
    const claim = firm.status === "fulfilled" ? firm.value : undefined;
    const route = pooled.status === "fulfilled" ? pooled.value : undefined;
    const offer = claim?.offers[0];

    if (offer && (!route || byPrice(offer, route) <= 0))
      return {
        venue: "makers",
        amountIn: offer.amountIn,
        amountOut: offer.amountOut,
        offer,
        route,
        release: claim.release,
      };
    claim?.release();
    if (route) return { venue: route.protocol, amountIn: route.amountIn, amountOut: route.amountOut, route };
    for (const result of [pooled, firm]) if (result.status === "rejected") throw result.reason;
    throw new Refusal("NO_LIQUIDITY", "No pool can take this swap.");
  }
}
