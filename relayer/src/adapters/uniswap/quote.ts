import { ZeroAddress } from "ethers";
import { z } from "zod";
import { gasFor, type Work } from "../../chain/gasSchedule";
import { Refusal } from "../../core/refusal";
import { quoteAuction } from "../../swaps/auctions";
import type { Engine } from "../../swaps/engine";
import { PROTOCOLS, type Route } from "../../swaps/pools";
import { boundsOf, venueWork, WRAP_WORK, wrapTransaction } from "../../swaps/transactions";
import type { Swap } from "../../swaps/types";
import { requireChain } from "../chains";
import { permitFor, permitOptions, type PermitOptions } from "./approvals";
import { bridgeQuote } from "./bridge";
import { requirePayable } from "./fields";
import { showRoute } from "./hops";
import { answerOf, obstacleTo, termsOf } from "./orders";
import { auctionQuote, bpsOf, directQuote, transaction, typedData, v4Quote } from "./schemas";
import { marketRequest, recipientOf, tradeOf } from "./trade";

const HOOKS = { V4_HOOKS_INCLUSIVE: undefined, V4_HOOKS_ONLY: true, V4_NO_HOOKS: false };

export const quoteRequest = marketRequest.extend({
  protocols: z
    .array(z.enum(["V2", "V3", "V4", "UNISWAPX_V2", "UNISWAPX_V3"]))
    .min(1)
    .max(5)
    .optional(),
  routingPreference: z.enum(["BEST_PRICE", "FASTEST", "CLASSIC"]).optional(),
  hooksOptions: z.enum(["V4_HOOKS_INCLUSIVE", "V4_HOOKS_ONLY", "V4_NO_HOOKS"]).nullish(),
  ...permitOptions.shape,
});

export const quoteAnswer = z.object({
  routing: z.enum(["CLASSIC", "WRAP", "UNWRAP", "DUTCH_V2", "BRIDGE"]),
  quote: z.union([directQuote, auctionQuote, v4Quote, bridgeQuote]),
  permitData: typedData.nullable(),
  permitTransaction: transaction.optional().describe("To send before the swap, in place of signing permitData"),
});

type Request = z.output<typeof quoteRequest> & PermitOptions;
type Answer = z.output<typeof quoteAnswer>;

export async function quoteTrade(engine: Engine, request: Request): Promise<Answer> {
  const { contracts, pools, tokens } = engine;
  const { tokenIn, tokenOut, protocols } = request;
  requireChain(engine.chain.chainId, request.tokenInChainId, request.tokenOutChainId);

  const swap: Swap = {
    tokenIn,
    tokenOut,
    exact: request.type === "EXACT_INPUT" ? "in" : "out",
    amount: request.amount,
  };
  await tokens.requirePair(swap);
  if (wrapTransaction(contracts, swap)) return asWrap(engine, request);

  const allowed = PROTOCOLS.filter((protocol) => protocols?.some((each) => each.toLowerCase() === protocol) !== false);
  const route = await pools.best(swap, allowed, HOOKS[request.hooksOptions ?? "V4_HOOKS_INCLUSIVE"]);
  const answer =
    (await asAuction(engine, request, route)) ?? (route && (await asClassic(engine, request, swap, route)));
  if (answer) return answer;
  const lacksV4 = protocols?.includes("V4") && (await pools.v4Tiers()).length === 0;
  const cause = lacksV4 ? " protocols names V4, which this deployment's operator has not set up." : "";
  throw new Refusal("NO_LIQUIDITY", `No route was found for this pair and amount.${cause}`);
}

/** WETH pays only its caller, so for another recipient it goes through the router, and needs what a swap does. */
async function asWrap(engine: Engine, request: Request): Promise<Answer> {
  const { swapper, tokenIn, amount } = request;
  const isDirect = recipientOf(engine, request) === swapper;
  const routing = tokenIn === ZeroAddress ? "WRAP" : "UNWRAP";
  const quote = {
    ...tradeOf(engine, request, { amountIn: amount, amountOut: amount }),
    ...{ slippage: 0, route: [], ...(await gasOf(engine, isDirect ? WRAP_WORK : venueWork())) },
  };
  return isDirect ? { routing, quote, permitData: null } : throughRouter(engine, request, { routing, quote }, amount);
}

async function asClassic(engine: Engine, request: Request, { exact }: Swap, route: Route): Promise<Answer> {
  const quote = {
    ...tradeOf(engine, request, route),
    ...{ route: await showRoute(engine, route), ...(await gasOf(engine, venueWork(route.hops))) },
  } as z.output<typeof directQuote | typeof v4Quote>;
  const { maxAmountIn } = boundsOf(exact, route, bpsOf(quote.slippage));
  return throughRouter(engine, request, { routing: "CLASSIC", quote }, maxAmountIn);
}

async function throughRouter(
  engine: Engine,
  request: Request,
  { routing, quote }: { routing: Answer["routing"]; quote: z.output<typeof directQuote | typeof v4Quote> },
  amount: bigint,
): Promise<Answer> {
  const { swapper: wallet, tokenIn: token } = request;
  requirePayable(engine, wallet, recipientOf(engine, request));
  const permit = await permitFor(engine, { wallet, token, amount }, request);
  const needsNoSignature = request.isPermit2Disabled || permit.permitTransaction;
  return { routing, quote: { ...quote, ...(needsNoSignature && { approvesByTransaction: true }) }, ...permit };
}

/** Only for a client that has shown that it expects one, and only if no pool pays as much as a resolver promises. */
async function asAuction(engine: Engine, request: Request, route?: Route): Promise<Answer | undefined> {
  const { protocols, routingPreference } = request;
  const isNamed = protocols?.some((each) => each.startsWith("UNISWAPX"));
  const isWanted = routingPreference === "BEST_PRICE" ? isNamed !== false : routingPreference === undefined && isNamed;
  if (!isWanted || (route ? engine.resolvers.isEmpty : !isNamed)) return undefined;

  const obstacle = await obstacleTo(engine, request);
  if (obstacle && route) return undefined;
  if (obstacle) throw new Refusal("INVALID_REQUEST", obstacle);

  const quoted = await quoteAuction(engine, termsOf(engine, request), true);
  if (route && (quoted.exclusive?.amountIn !== request.amount || quoted.amountOut <= route.amountOut)) return undefined;
  return { routing: "DUTCH_V2", ...answerOf(engine, request, quoted) };
}

async function gasOf(engine: Engine, work: Work): Promise<{ gasUseEstimate: bigint; gasFee: bigint }> {
  const gas = await gasFor(engine.chain.provider, work);
  return { gasUseEstimate: gas, gasFee: gas * (await engine.gasPrice()) };
}
