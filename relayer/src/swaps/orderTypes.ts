// Auction orders on other terms than a falling price: a contest of priority fees, and a limit.
import { withTypedErrors } from "../../../sdk/core";
import type { AuctionQuote } from "../../../sdk/relayer";
import { fusion } from "../../../sdk/swap";
import { LOCAL_CHAIN_ID } from "../core/config";
import { Refusal } from "../core/refusal";
import { DEFAULT_SECONDS, floorOf, marketFor, type OrderRequest, orderOf, quoteOf } from "./auctions";
import type { Engine } from "./engine";

const { AuctionDetails, rateBumpFor, Whitelist } = fusion;

/** Optimism, Base and Unichain, each with its testnet. Elsewhere a higher fee does not buy an earlier place. */
const ORDERED_BY_FEE = [10, 11_155_420, 8_453, 84_532, 130, 1_301, LOCAL_CHAIN_ID];
/** Time for the trader to sign, and for fillers to see the order before any of them can fill it. */
const BLOCKS_TO_START = 10;
/** A thousandth of a gwei adds 0.1%, so that nearly all of a bid goes to the trader and not to the chain. */
const BUMP_PER_GWEI = 10_000_000n;

/** It asks its floor, and more as the filler's priority fee passes the node's usual one. */
export async function quotePriorityOrder(engine: Engine, request: OrderRequest): Promise<AuctionQuote> {
  const { chainId, provider } = engine.chain;
  if (!ORDERED_BY_FEE.includes(chainId))
    throw new Refusal("INVALID_REQUEST", `PRIORITY needs a chain that orders by priority fee. ${chainId} does not.`);
  const market = await marketFor(engine, request);
  const floor = floorOf(request, market);

  const { now, block } = engine.view;
  const baselinePriorityFee = BigInt(await withTypedErrors(() => provider.send("eth_maxPriorityFeePerGas", [])));
  const duration = BigInt(request.duration ?? DEFAULT_SECONDS);
  const order = orderOf(engine, request, floor, {
    auction: new AuctionDetails({ startTime: now, duration, initialRateBump: 0, points: [] }),
    whitelist: Whitelist.new(now, []),
    priority: { startBlock: BigInt(block.number + BLOCKS_TO_START), baselinePriorityFee, bumpPerGwei: BUMP_PER_GWEI },
  });
  return quoteOf(engine, order, market?.amountOut ?? floor);
}

/**
 * It rests at its limit until `expiry`. A filler keeps all that the market pays above an order's price, so a limit
 * below the market is reached only by falling from there.
 */
export async function quoteLimitOrder(
  engine: Engine,
  request: OrderRequest & { minAmountOut: bigint; expiry: bigint },
): Promise<AuctionQuote> {
  const { minAmountOut: limit, expiry } = request;
  const market = (await marketFor(engine, request))?.amountOut ?? 0n;
  if (limit < market / 2n)
    throw new Refusal("INVALID_REQUEST", `The limit asks ${limit}, which is under half of the market's ${market}.`);

  const { now } = engine.view;
  const duration = BigInt(Math.min(DEFAULT_SECONDS, Number(expiry - now)));
  const initialRateBump = market > limit ? rateBumpFor(limit, market) : 0;
  const details = {
    auction: new AuctionDetails({ startTime: now, duration, initialRateBump, points: [] }),
    whitelist: Whitelist.new(now, []),
  };
  const order = orderOf(engine, request, limit, details, expiry - now - duration);
  return quoteOf(engine, order, fusion.takerAmountAt(limit, initialRateBump));
}
