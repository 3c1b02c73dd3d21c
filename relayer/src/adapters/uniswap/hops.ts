// A route as a quote shows it, and back.
import type { z } from "zod";
import type { VenueOrder } from "../../../../sdk/swap";
import { Refusal } from "../../core/refusal";
import type { Engine } from "../../swaps/engine";
import type { Protocol, Route } from "../../swaps/pools";
import type { Swap } from "../../swaps/types";
import type { directQuote, v4Quote } from "./schemas";

type Shown = z.output<typeof directQuote | typeof v4Quote>["route"];

export async function showRoute(engine: Engine, { protocol, hops }: Route): Promise<Shown> {
  const describe = async (token: string): Promise<Shown[0][0]["tokenIn"]> => {
    const { symbol, decimals } = await engine.tokens.get(token);
    return { address: token, chainId: engine.chain.chainId, symbol, decimals: `${decimals}` };
  };
  const shown = hops.map(async ({ pool, fee, tickSpacing, hooks, amountIn, amountOut, tokenIn, tokenOut }) => ({
    ...{ type: `${protocol}-pool`, address: pool, fee: BigInt(fee), amountIn, amountOut },
    ...(protocol === "v4" && { tickSpacing: BigInt(tickSpacing as number), hooks }),
    ...{ tokenIn: await describe(tokenIn), tokenOut: await describe(tokenOut) },
  }));
  return [await Promise.all(shown)] as Shown;
}

export async function orderAlong({ contracts, pools }: Engine, [path = []]: Shown, swap: Swap): Promise<VenueOrder> {
  const { wrapped } = contracts;
  const hops = path.map((hop) => ({
    ...{ tokenIn: hop.tokenIn.address, tokenOut: hop.tokenOut.address, fee: Number(hop.fee) },
    ...(hop.type === "v4-pool" && { tickSpacing: Number(hop.tickSpacing), hooks: hop.hooks }),
  }));
  if (
    hops.length === 0 ||
    wrapped(hops[0].tokenIn) !== wrapped(swap.tokenIn) ||
    wrapped(hops[hops.length - 1].tokenOut) !== wrapped(swap.tokenOut)
  )
    throw new Refusal("INVALID_REQUEST", "quote.route does not lead from the input to the output.");

  const protocol = path[0].type.slice(0, 2) as Protocol;
  const tiers = protocol === "v4" ? await pools.v4Tiers() : undefined;
  const isOffered = ({ fee, tickSpacing, hooks }: (typeof hops)[number]): boolean =>
    tiers?.some((tier) => tier.fee === fee && tier.tickSpacing === tickSpacing && tier.hooks === hooks) !== false;
  if (!hops.every(isOffered))
    throw new Refusal("INVALID_REQUEST", "quote.route has a v4 pool whose hook or tier this deployment does not list.");
  return pools.orderFor({ protocol, hops });
}
