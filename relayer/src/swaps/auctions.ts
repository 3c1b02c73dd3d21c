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
import { byPrice } from "./types";

const { Address, AuctionDetails, rateBumpFor, takerAmountAt, Whitelist } = fusion;

const DEFAULT_SECONDS = 180;

/**
 * An auction order to sign. Its price falls from the market's to the floor. If a resolver promises at least the
 * market's price less gas, it holds at that resolver's price for an exclusive period first.
 */
export async function quoteAuction(
  engine: Engine,
  request: AuctionRequest,
  askResolvers: boolean,
): Promise<AuctionQuote> {
  const { contracts, pools, rfq, tokens } = engine;
  const { tokenIn, tokenOut, amountIn, slippageBps = DEFAULT_SLIPPAGE_BPS } = request;
  await tokens.requirePair(request);
  if (tokenIn === ZeroAddress || tokenIn === contracts.wrapped(tokenOut))
    throw new Refusal("INVALID_REQUEST", "An auction sells one token for another. Wrap ETH first.", {
      field: "tokenIn",
    });

  const swap = { tokenIn, tokenOut, exact: "in", amount: amountIn } as const;
  const [market] = [await pools.best(swap), rfq.listed(swap).at(0)].filter((each) => each !== undefined).sort(byPrice);
  const asked = request.minAmountOut ?? (market && boundsOf("in", market, slippageBps).minAmountOut);
  if (asked === undefined) throw new Refusal("NO_LIQUIDITY", "Nothing prices this swap. Give a minAmountOut.");
  // A bump has 24 bits, so from a much lower floor the auction could not start as high as the market.
  const floor = max(asked, (market?.amountOut ?? 0n) / 2n);

  const marketBump = rateBumpFor(floor, market?.amountOut ?? floor);
  const bid = askResolvers ? await bestBid(engine, request, floor, marketBump) : undefined;
  const { now } = engine.view;
  const until = bid ? now + BigInt(LIMITS.exclusiveSeconds) : now;
  const initialRateBump = bid?.initialRateBump ?? marketBump;
  const admitted = bid && [
    { address: new Address(bid.resolver.address), allowFrom: now },
    { address: Address.ZERO_ADDRESS, allowFrom: until },
  ];
  const order = FusionOrder.new(
    new Address(contracts.auctions.address),
    {
      maker: new Address(request.trader),
      makerAsset: new Address(tokenIn),
      takerAsset: new Address(contracts.wrapped(tokenOut)),
      makingAmount: amountIn,
      takingAmount: floor,
    },
    {
      auction: new AuctionDetails({
        startTime: until,
        duration: BigInt(request.duration ?? DEFAULT_SECONDS),
        initialRateBump,
        // What the resolver leaves unfilled is offered at the market's price at once.
        points: initialRateBump > marketBump ? [{ coefficient: marketBump, delay: 1 }] : [],
      }),
      whitelist: Whitelist.new(now, admitted ?? []),
    },
    { unwrapWETH: tokenOut === ZeroAddress },
  );

  const promised = bid?.makerAmount ?? amountIn;
  const [first, later] = [initialRateBump, Math.min(initialRateBump, marketBump)].map((bump) =>
    takerAmountAt(floor, bump),
  );
  const amountOut = (first * promised + later * (amountIn - promised)) / amountIn;

  const { chainId } = engine.chain;
  const [id, { domain, types }] = [order.getOrderHash(chainId), order.getTypedData(chainId)];
  const exclusive = bid && {
    resolver: bid.resolver.name,
    address: bid.resolver.address,
    amountIn: bid.makerAmount,
    until,
  };
  if (exclusive) await engine.resolvers.promise({ ...exclusive, orderId: id, amount: exclusive.amountIn });
  return {
    ...{ id, order: order.build(), extension: order.extension.encode() },
    ...{ domain: domain as AuctionQuote["domain"], types: { Order: types.Order } },
    ...{ amountOut, minAmountOut: floor, expiry: order.deadline },
    approvalTarget: contracts.approvals.address,
    exclusive,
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
