import { randomUUID } from "node:crypto";
import { ZeroAddress } from "ethers";
import { max } from "../../../sdk/core";
import type { AuctionQuote, AuctionRequest } from "../../../sdk/relayer";
import { fusion, FusionOrder } from "../../../sdk/swap";
import { LIMITS } from "../core/limits";
import { Refusal } from "../core/refusal";
import type { Engine } from "./engine";
import type { Bid } from "./resolvers";
import { boundsOf, DEFAULT_SLIPPAGE_BPS } from "./transactions";
import { type Amounts, byPrice } from "./types";

const { Address, AuctionDetails, rateBumpFor, takerAmountAt, Whitelist } = fusion;

export const DEFAULT_SECONDS = 180;

/** The `receiver` is the trader by default. */
export type OrderRequest = AuctionRequest & { receiver?: string };

/**
 * An auction order to sign. Its price falls from the market's to the floor. If a resolver promises at least the
 * market's price less gas, it holds at that resolver's price for an exclusive period first.
 */
export async function quoteAuction(
  engine: Engine,
  request: OrderRequest,
  askResolvers: boolean,
): Promise<AuctionQuote> {
  const { amountIn } = request;
  const market = await marketFor(engine, request);
  const floor = floorOf(request, market);

  const marketBump = rateBumpFor(floor, market?.amountOut ?? floor);
  const bid = askResolvers ? await bestBid(engine, request, floor, marketBump) : undefined;
  const { now } = engine.view;
  const until = bid ? now + BigInt(LIMITS.exclusiveSeconds) : now;
  const initialRateBump = bid?.initialRateBump ?? marketBump;
  const admitted = bid && [
    { address: new Address(bid.resolver.address), allowFrom: now },
    { address: Address.ZERO_ADDRESS, allowFrom: until },
  ];
  const order = orderOf(engine, request, floor, {
    auction: new AuctionDetails({
      startTime: until,
      duration: BigInt(request.duration ?? DEFAULT_SECONDS),
      initialRateBump,
      // What the resolver leaves unfilled is offered at the market's price at once.
      points: initialRateBump > marketBump ? [{ coefficient: marketBump, delay: 1 }] : [],
    }),
    whitelist: Whitelist.new(now, admitted ?? []),
  });

  const promised = bid?.makerAmount ?? amountIn;
  const [first, later] = [initialRateBump, Math.min(initialRateBump, marketBump)].map((bump) =>
    takerAmountAt(floor, bump),
  );
  const quote = quoteOf(engine, order, (first * promised + later * (amountIn - promised)) / amountIn);

  const exclusive = bid && {
    resolver: bid.resolver.name,
    address: bid.resolver.address,
    amountIn: bid.makerAmount,
    until,
  };
  if (exclusive) await engine.resolvers.promise({ ...exclusive, orderId: quote.id, amount: exclusive.amountIn });
  return { ...quote, exclusive };
}

/** The better of the pools and the makers' levels. It throws for a pair that no order can trade. */
export async function marketFor(engine: Engine, request: AuctionRequest): Promise<Amounts | undefined> {
  const { contracts, pools, rfq, tokens } = engine;
  const { tokenIn, tokenOut, amountIn } = request;
  await tokens.requirePair(request);
  if (tokenIn === ZeroAddress || tokenIn === contracts.wrapped(tokenOut))
    throw new Refusal("INVALID_REQUEST", "An auction sells one token for another. Wrap ETH first.", {
      field: "tokenIn",
    });

  const swap = { tokenIn, tokenOut, exact: "in", amount: amountIn } as const;
  return [await pools.best(swap), rfq.listed(swap).at(0)].filter((each) => each !== undefined).sort(byPrice)[0];
}

export function floorOf(
  { minAmountOut, slippageBps = DEFAULT_SLIPPAGE_BPS }: AuctionRequest,
  market?: Amounts,
): bigint {
  const asked = minAmountOut ?? (market && boundsOf("in", market, slippageBps).minAmountOut);
  if (asked === undefined) throw new Refusal("NO_LIQUIDITY", "Nothing prices this swap. Give a minAmountOut.");
  // A bump has 24 bits, so from a much lower floor the auction could not start as high as the market.
  return max(asked, (market?.amountOut ?? 0n) / 2n);
}

/** @param orderExpirationDelay How long it rests at its floor. */
export function orderOf(
  { contracts }: Engine,
  { trader, receiver = trader, tokenIn, tokenOut, amountIn }: OrderRequest,
  floor: bigint,
  details: Parameters<typeof FusionOrder.new>[2],
  orderExpirationDelay?: bigint,
): FusionOrder {
  const info = {
    ...{ maker: new Address(trader), receiver: new Address(receiver) },
    ...{ makerAsset: new Address(tokenIn), takerAsset: new Address(contracts.wrapped(tokenOut)) },
    ...{ makingAmount: amountIn, takingAmount: floor },
  };
  const extra = { unwrapWETH: tokenOut === ZeroAddress, orderExpirationDelay };
  return FusionOrder.new(new Address(contracts.auctions.address), info, details, extra);
}

export function quoteOf(
  { chain: { chainId }, contracts }: Engine,
  order: FusionOrder,
  amountOut: bigint,
): AuctionQuote {
  const { domain, types } = order.getTypedData(chainId);
  return {
    ...{ id: order.getOrderHash(chainId), order: order.build(), extension: order.extension.encode() },
    ...{ domain: domain as AuctionQuote["domain"], types: { Order: types.Order } },
    ...{ amountOut, minAmountOut: order.takingAmount, expiry: order.deadline },
    approvalTarget: contracts.approvals.address,
  };
}

async function bestBid(
  engine: Engine,
  request: AuctionRequest,
  floor: bigint,
  marketBump: number,
): Promise<Bid | undefined> {
  if (engine.resolvers.isEmpty) return undefined;
  const [takerAsset, gasPriceEstimate] = [engine.contracts.wrapped(request.tokenOut), await engine.gasPrice()];
  const gasBump = rateBumpFor(floor, floor + (await engine.fillCostIn(takerAsset)));

  const question = {
    chainId: engine.chain.chainId,
    ...{ makerAsset: request.tokenIn, takerAsset, makerAmount: request.amountIn, minTakerAmount: floor },
    ...{ makerAddress: request.trader, quoteId: randomUUID(), gasBumpEstimate: BigInt(gasBump), gasPriceEstimate },
  };
  return engine.resolvers.bestBid(question, Math.max(0, marketBump - gasBump));
}
