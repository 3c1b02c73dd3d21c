import { ZeroAddress } from "ethers";
import { z } from "zod";
import { gasFor, type Work } from "../../chain/gasSchedule";
import { Refusal } from "../../core/refusal";
import { account, address } from "../../http/schemas";
import { quoteAuction } from "../../swaps/auctions";
import type { Engine } from "../../swaps/engine";
import { PROTOCOLS, type Route } from "../../swaps/pools";
import { amount } from "../../swaps/routes/schemas";
import { boundsOf, POOL_SECONDS, venueWork, WRAP_WORK, wrapTransaction } from "../../swaps/transactions";
import type { Amounts, Swap } from "../../swaps/types";
import { chainId, requireChain } from "../chains";
import { permitFor, stepFor } from "./approvals";
import { auctionQuote, bpsOf, directQuote, percent, tradeType } from "./schemas";

const DEFAULT_SLIPPAGE = 0.5;
const FAST_SECONDS = 60;

export const quoteRequest = z.object({
  ...{ swapper: account, tokenIn: address, tokenOut: address, tokenInChainId: chainId, tokenOutChainId: chainId },
  ...{ amount, type: tradeType, slippageTolerance: percent.optional() },
  autoSlippage: z.union([z.boolean(), z.literal("DEFAULT")]).optional(),
  protocols: z
    .array(z.enum(["V2", "V3", "V4", "UNISWAPX_V2", "UNISWAPX_V3"]))
    .min(1)
    .max(5)
    .optional(),
  routingPreference: z.enum(["BEST_PRICE", "FASTEST", "CLASSIC"]).optional(),
  urgency: z.enum(["normal", "fast", "urgent"]).optional(),
});

export const quoteAnswer = z.object({
  routing: z.enum(["CLASSIC", "WRAP", "UNWRAP", "DUTCH_V2"]),
  quote: z.union([directQuote, auctionQuote]),
  permitData: z.object({ domain: z.unknown(), types: z.unknown(), values: z.unknown() }).nullable(),
});

type Request = z.output<typeof quoteRequest>;
type Answer = z.output<typeof quoteAnswer>;

export async function quoteTrade(engine: Engine, request: Request): Promise<Answer> {
  const { contracts, pools, tokens } = engine;
  const { tokenIn, tokenOut, protocols } = request;
  const swap: Swap = {
    tokenIn,
    tokenOut,
    exact: request.type === "EXACT_INPUT" ? "in" : "out",
    amount: request.amount,
  };
  requireChain(engine.chain.chainId, request.tokenInChainId, request.tokenOutChainId);
  await tokens.requirePair(swap);

  if (wrapTransaction(contracts, swap)) {
    const trade = tradeOf(engine, request, { amountIn: swap.amount, amountOut: swap.amount });
    const quote = { ...trade, slippage: 0, route: [], ...(await gasOf(engine, WRAP_WORK)) };
    return { routing: tokenIn === ZeroAddress ? "WRAP" : "UNWRAP", quote, permitData: null };
  }

  const allowed = PROTOCOLS.filter((protocol) => protocols?.some((each) => each.toLowerCase() === protocol) !== false);
  const route = await pools.best(swap, allowed);
  const answer =
    (await asAuction(engine, request, route)) ?? (route && (await asClassic(engine, request, swap, route)));
  if (answer) return answer;
  throw new Refusal("NO_LIQUIDITY", "No route was found for this pair and amount.");
}

async function asClassic(engine: Engine, request: Request, { exact }: Swap, route: Route): Promise<Answer> {
  const trade = tradeOf(engine, request, route);
  const describe = async (token: string): Promise<z.output<typeof directQuote>["route"][0][0]["tokenIn"]> => {
    const { symbol, decimals } = await engine.tokens.get(token);
    return { address: token, chainId: trade.chainId, symbol, decimals: `${decimals}` };
  };
  const hops = route.hops.map(async ({ pool, fee, amountIn, amountOut, tokenIn, tokenOut }) => ({
    ...{ type: `${route.protocol}-pool` as const, address: pool, fee: BigInt(fee), amountIn, amountOut },
    ...{ tokenIn: await describe(tokenIn), tokenOut: await describe(tokenOut) },
  }));
  const { maxAmountIn } = boundsOf(exact, route, bpsOf(trade.slippage));
  return {
    routing: "CLASSIC",
    quote: { ...trade, route: [await Promise.all(hops)], ...(await gasOf(engine, venueWork(route.hops))) },
    permitData: await permitFor(engine, { wallet: request.swapper, token: request.tokenIn, amount: maxAmountIn }),
  };
}

/** Only for a client that has shown that it expects one, and only if no pool pays as much as a resolver promises. */
async function asAuction(engine: Engine, request: Request, route?: Route): Promise<Answer | undefined> {
  const { swapper, tokenIn, tokenOut, amount: amountIn, protocols, routingPreference } = request;
  const isNamed = protocols?.some((each) => each.startsWith("UNISWAPX"));
  const isWanted = routingPreference === "BEST_PRICE" ? isNamed !== false : routingPreference === undefined && isNamed;
  if (!isWanted || (route ? engine.resolvers.isEmpty : !isNamed)) return undefined;

  const obstacle = await obstacleTo(engine, request);
  if (obstacle && route) return undefined;
  if (obstacle) throw new Refusal("INVALID_REQUEST", obstacle);

  const duration = (request.urgency ?? "normal") === "normal" ? undefined : FAST_SECONDS;
  const terms = { tokenIn, tokenOut, amountIn, trader: swapper, slippageBps: bpsOf(slippageOf(request)), duration };
  const { id, order, extension, domain, types, exclusive, amountOut, minAmountOut, expiry } = await quoteAuction(
    engine,
    terms,
    true,
  );
  if (route && (exclusive?.amountIn !== amountIn || amountOut <= route.amountOut)) return undefined;

  const orderInfo = { order, extension, minAmountOut, exclusiveFiller: exclusive?.address ?? ZeroAddress };
  const quote = {
    ...tradeOf(engine, request, { amountIn, amountOut }),
    deadline: Number(expiry),
    orderId: id,
    orderInfo,
  };
  return { routing: "DUTCH_V2", quote, permitData: { domain, types, values: order } };
}

async function obstacleTo(
  engine: Engine,
  { type, swapper: wallet, tokenIn: token, amount }: Request,
): Promise<string | undefined> {
  if (type !== "EXACT_INPUT" || token === ZeroAddress) return "An auction sells an exact amount of a token.";
  if ((await stepFor(engine, { wallet, token, amount })) === "none") return undefined;
  return `An auction needs the swapper's approval of ${engine.contracts.approvals.address} first.`;
}

function tradeOf(
  engine: Engine,
  request: Request,
  { amountIn, amountOut }: Amounts,
): Omit<z.output<typeof auctionQuote>, "orderId" | "orderInfo"> {
  return {
    ...{ chainId: request.tokenInChainId, swapper: request.swapper, tradeType: request.type },
    ...{ input: { token: request.tokenIn, amount: amountIn }, output: { token: request.tokenOut, amount: amountOut } },
    slippage: slippageOf(request),
    deadline: Number(engine.view.now + POOL_SECONDS),
  };
}

function slippageOf({ autoSlippage, slippageTolerance = DEFAULT_SLIPPAGE }: Request): number {
  return autoSlippage ? DEFAULT_SLIPPAGE : slippageTolerance;
}

async function gasOf(engine: Engine, work: Work): Promise<{ gasUseEstimate: bigint; gasFee: bigint }> {
  const gas = await gasFor(engine.chain.provider, work);
  return { gasUseEstimate: gas, gasFee: gas * (await engine.gasPrice()) };
}
