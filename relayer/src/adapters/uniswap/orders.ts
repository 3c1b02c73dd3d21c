// The routing types that are signed and not sent. Each is one of our auction orders.
import { parseUnits, ZeroAddress } from "ethers";
import { z } from "zod";
import { mulDivUp } from "../../../../sdk/core";
import type { AuctionQuote, SwapOrderReport } from "../../../../sdk/relayer";
import { LIMITS } from "../../core/limits";
import { Refusal } from "../../core/refusal";
import { bytes } from "../../http/schemas";
import { type OrderRequest, quoteAuction } from "../../swaps/auctions";
import type { Engine } from "../../swaps/engine";
import { submitSwapOrder, type SwapOrderStore } from "../../swaps/intake";
import { quoteLimitOrder, quotePriorityOrder } from "../../swaps/orderTypes";
import { MAX_SIGNATURE_BYTES } from "../../swaps/routes/schemas";
import { requireChain } from "../chains";
import { type Payment, stepFor } from "./approvals";
import { recipient, requireSameRecipient, unsupported } from "./fields";
import { auctionQuote, bpsOf, returned, typedData } from "./schemas";
import { marketRequest, type MarketRequest, recipientOf, slippageOf, tradeOf, tradeRequest } from "./trade";

const FAST_SECONDS = 60;
const LIMIT_SECONDS = 86_400n;
const PRICE_DECIMALS = 36;
const AT_MARKET = ["DUTCH_V2", "DUTCH_V3", "PRIORITY"] as const;

export const orderQuoteRequest = marketRequest.extend({ routing: z.enum(AT_MARKET) });

export const limitQuoteRequest = tradeRequest.extend({
  limitPrice: z
    .string("Expected whole tokenOut for one whole tokenIn, as a string")
    .regex(/^(?=.*[1-9])\d{1,30}(\.\d{1,36})?$/, 'Expected a price above zero, such as "1999.5"')
    .transform((text) => parseUnits(text, PRICE_DECIMALS)),
  orderDeadline: z.int().positive().optional(),
});

export const orderAnswer = z.object({
  routing: z.enum([...AT_MARKET, "DUTCH_LIMIT", "LIMIT_ORDER"]),
  quote: auctionQuote,
  permitData: typedData,
});

export const orderRequest = z.object({
  quote: auctionQuote.extend(returned),
  signature: bytes(MAX_SIGNATURE_BYTES),
  ...{ recipient, ...unsupported },
});

type Answer = z.output<typeof orderAnswer>;

export async function quoteOrder(engine: Engine, request: z.output<typeof orderQuoteRequest>): Promise<Answer> {
  const { routing } = request;
  await requirePair(engine, request);
  const obstacle = await obstacleTo(engine, request);
  if (obstacle) throw new Refusal("INVALID_REQUEST", obstacle);

  const terms = termsOf(engine, request);
  const quoted = await (routing === "PRIORITY" ? quotePriorityOrder(engine, terms) : quoteAuction(engine, terms, true));
  return { routing, ...answerOf(engine, request, quoted) };
}

export async function quoteLimit(engine: Engine, request: z.output<typeof limitQuoteRequest>): Promise<Answer> {
  const { tokenIn, tokenOut, amount, limitPrice, orderDeadline } = request;
  await requirePair(engine, request);
  const { now } = engine.view;
  const expiry = BigInt(orderDeadline ?? now + LIMIT_SECONDS);
  if (expiry <= now || expiry > now + BigInt(LIMITS.maxSwapOrderSeconds))
    throw new Refusal(
      "INVALID_REQUEST",
      `orderDeadline: Expected a time within ${LIMITS.maxSwapOrderSeconds} seconds.`,
    );

  // Both round for the swapper.
  const [sold, bought] = await Promise.all([engine.tokens.get(tokenIn), engine.tokens.get(tokenOut)]);
  const [gets, gives] = [limitPrice * 10n ** BigInt(bought.decimals), 10n ** BigInt(sold.decimals + PRICE_DECIMALS)];
  const [amountIn, minAmountOut] =
    request.type === "EXACT_INPUT" ? [amount, mulDivUp(amount, gets, gives)] : [(amount * gives) / gets, amount];
  if (amountIn === 0n) throw new Refusal("INVALID_REQUEST", "amount: At this limitPrice it costs under one base unit.");
  const obstacle = await unapproved(engine, { wallet: request.swapper, token: tokenIn, amount: amountIn });
  if (obstacle) throw new Refusal("INVALID_REQUEST", obstacle);

  const quoted = await quoteLimitOrder(engine, { ...termsOf(engine, request), amountIn, minAmountOut, expiry });
  return {
    routing: quoted.amountOut > minAmountOut ? "DUTCH_LIMIT" : "LIMIT_ORDER",
    ...answerOf(engine, { ...request, slippageTolerance: 0 }, quoted),
  };
}

export function postOrder(
  engine: Engine,
  store: SwapOrderStore,
  { quote, signature, recipient: named }: z.output<typeof orderRequest>,
): Promise<{ report: SwapOrderReport; created: boolean }> {
  const { order, extension } = quote.orderInfo;
  requireSameRecipient(order.receiver === ZeroAddress ? order.maker : order.receiver, named, quote.output.recipient);
  return submitSwapOrder(engine, store, { kind: "auction", order, extension, signature });
}

/** Why a request cannot have an order at the market's price, if it cannot. */
export async function obstacleTo(engine: Engine, request: MarketRequest): Promise<string | undefined> {
  const { type, swapper: wallet, tokenIn: token, amount } = request;
  if (type !== "EXACT_INPUT" || token === ZeroAddress) return "An auction sells an exact amount of a token.";
  if (request.spreadOptimization === "PRICE")
    return "spreadOptimization: PRICE is not supported. For a higher floor, lower slippageTolerance.";
  return unapproved(engine, { wallet, token, amount });
}

export function termsOf(engine: Engine, request: MarketRequest): OrderRequest {
  const { swapper: trader, tokenIn, tokenOut, amount: amountIn, urgency = "normal" } = request;
  return {
    ...{ tokenIn, tokenOut, amountIn, trader, receiver: recipientOf(engine, request) },
    ...{ slippageBps: bpsOf(slippageOf(request)), duration: urgency === "normal" ? undefined : FAST_SECONDS },
  };
}

export function answerOf(engine: Engine, request: MarketRequest, quoted: AuctionQuote): Omit<Answer, "routing"> {
  const { id, order, extension, domain, types, exclusive, amountOut, minAmountOut, expiry } = quoted;
  const orderInfo = { order, extension, minAmountOut, exclusiveFiller: exclusive?.address ?? ZeroAddress };
  const trade = tradeOf(engine, request, { amountIn: BigInt(order.makingAmount), amountOut });
  return {
    quote: { ...trade, deadline: Number(expiry), orderId: id, orderInfo },
    permitData: { domain, types, values: order },
  };
}

function requirePair(engine: Engine, request: MarketRequest): Promise<void> {
  requireChain(engine.chain.chainId, request.tokenInChainId, request.tokenOutChainId);
  return engine.tokens.requirePair(request);
}

async function unapproved(engine: Engine, payment: Payment): Promise<string | undefined> {
  if ((await stepFor(engine, payment)) === "none") return undefined;
  return `An auction needs the swapper's approval of ${engine.contracts.approvals.address} first.`;
}
