// What every request for a quote names, and every quote repeats.
import { z } from "zod";
import { account, address } from "../../http/schemas";
import type { Engine } from "../../swaps/engine";
import { amount } from "../../swaps/routes/schemas";
import { POOL_SECONDS } from "../../swaps/transactions";
import type { Amounts } from "../../swaps/types";
import { chainId } from "../chains";
import { checkRecipient, recipient, unsupported } from "./fields";
import { type auctionQuote, percent, tradeType } from "./schemas";

const DEFAULT_SLIPPAGE = 0.5;

export const tradeRequest = z.object({
  ...{ swapper: account, tokenIn: address, tokenOut: address, tokenInChainId: chainId, tokenOutChainId: chainId },
  ...{ amount, type: tradeType, recipient, ...unsupported },
});

export const marketRequest = tradeRequest.extend({
  slippageTolerance: percent.optional(),
  autoSlippage: z.union([z.boolean(), z.literal("DEFAULT")]).optional(),
  urgency: z.enum(["normal", "fast", "urgent"]).optional(),
  spreadOptimization: z.enum(["EXECUTION", "PRICE"]).nullish(),
});

export type MarketRequest = z.output<typeof marketRequest>;

export function tradeOf(
  engine: Engine,
  request: MarketRequest,
  { amountIn, amountOut }: Amounts,
): Omit<z.output<typeof auctionQuote>, "orderId" | "orderInfo"> {
  return {
    ...{ chainId: request.tokenInChainId, swapper: request.swapper, tradeType: request.type },
    input: { token: request.tokenIn, amount: amountIn },
    // It is named only if it was asked for, so that a client which changes the swapper does not pay the old one.
    output: { token: request.tokenOut, amount: amountOut, recipient: request.recipient ?? undefined },
    slippage: slippageOf(request),
    deadline: Number(engine.view.now + POOL_SECONDS),
  };
}

export function recipientOf(engine: Engine, request: Pick<MarketRequest, "swapper" | "recipient">): string {
  return request.recipient ? checkRecipient(engine, request.recipient) : request.swapper;
}

export function slippageOf({ autoSlippage, slippageTolerance = DEFAULT_SLIPPAGE }: MarketRequest): number {
  return autoSlippage ? DEFAULT_SLIPPAGE : slippageTolerance;
}
