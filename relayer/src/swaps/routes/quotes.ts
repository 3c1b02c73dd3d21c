import { ZeroAddress } from "ethers";
import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { requireKey } from "../../http/dialect";
import { route } from "../../http/route";
import { account, address, hash, signingDomain, word } from "../../http/schemas";
import { quoteAuction } from "../auctions";
import { type EngineOf, SWAP_VENUES as VENUES } from "../engine";
import { DEFAULT_SLIPPAGE_BPS } from "../transactions";
import { amount, auctionOrder, firmQuote, ladder, origin, slippageBps, swapOf } from "./schemas";

export function swapRoutes(server: FastifyInstance, engineOf: EngineOf): void {
  route(server, "GET /v1/tokens", {
    summary: "The tokens that can be swapped, and whether each has liquidity. The zero address, for ETH, follows WETH",
    answer: z.object({
      tokens: z.array(
        z.object({ address, name: z.string(), symbol: z.string(), decimals: z.int(), isAvailable: z.boolean() }),
      ),
    }),
    handle: async () => ({ tokens: await engineOf().availability() }),
  });

  route(server, "GET /v1/levels", {
    summary: "Each maker's indicative prices. /v1/prices streams them",
    answer: z.object({
      makers: z.array(z.object({ maker: z.string(), updatedAt: z.int(), ladders: z.array(ladder) })),
    }),
    handle: async () => ({ makers: engineOf().rfq.hub.levels }),
  });

  route(server, "POST /v1/swaps/quote", {
    summary: "The best of makers and pools for a swap, with the transaction to send. Makers need an API key",
    isQuote: true,
    pays: { payee: ({ trader }) => trader, holds: ({ trader }) => ({ effectiveTrader: trader }) },
    body: z.object({
      ...{ tokenIn: address, tokenOut: address, amountIn: amount.optional(), amountOut: amount.optional() },
      ...{ trader: account, slippageBps: slippageBps.default(DEFAULT_SLIPPAGE_BPS), ...origin },
      venues: z.array(z.enum(VENUES)).min(1).max(VENUES.length).optional(),
    }),
    answer: z.object({
      ...{ venue: z.enum([...VENUES, "wrap"]), maker: z.string().optional() },
      ...{ amountIn: word, amountOut: word, maxAmountIn: word, minAmountOut: word, expiry: word },
      approvalTarget: address,
      transaction: z.object({ to: address, data: z.string(), value: word }),
      firmQuote: firmQuote.optional(),
    }),
    handle: ({ body: { tokenIn, tokenOut, amountIn, amountOut, slippageBps: slippage, ...shopper } }, { apiKey }) =>
      engineOf().quote(
        swapOf(tokenIn, tokenOut, { amountIn, amountOut }),
        { ...shopper, integrator: apiKey?.name },
        slippage,
      ),
  });

  route(server, "GET /v1/accounts/:address/restrictions", {
    summary: "The makers that take no requests from an account, and until when. It needs an API key",
    params: z.object({ address }),
    answer: z.object({ restrictions: z.array(z.object({ maker: z.string(), expiresAt: z.int() })) }),
    async handle({ params }, request) {
      requireKey(request);
      return { restrictions: await engineOf().rfq.restrictions.of(params.address) };
    },
  });

  route(server, "POST /v1/auctions/quote", {
    summary: "An auction order to sign and post. With an API key, a resolver can win its exclusive period",
    isQuote: true,
    pays: {
      payee: ({ trader }) => trader,
      also: ["amountOut", "auction", "whitelist"],
      holds: ({ tokenOut }) => ({
        allowPartialFills: true,
        allowMultipleFills: true,
        unwrapWETH: tokenOut === ZeroAddress,
      }),
    },
    body: z.object({
      ...{ tokenIn: address, tokenOut: address, amountIn: amount, trader: account },
      ...{ slippageBps: slippageBps.optional(), minAmountOut: amount.optional() },
      duration: z.int().min(10).max(86_400).optional(),
    }),
    answer: z.object({
      ...{ id: hash, order: auctionOrder.shape.order, extension: z.string(), domain: signingDomain },
      types: z.record(z.string(), z.array(z.object({ name: z.string(), type: z.string() }))),
      ...{ amountOut: word, minAmountOut: word, expiry: word, approvalTarget: address },
      exclusive: z.object({ resolver: z.string(), address, amountIn: word, until: word }).optional(),
    }),
    handle: ({ body }, { apiKey }) => quoteAuction(engineOf(), body, apiKey !== undefined),
  });

  route(server, "GET /v1/resolvers", {
    summary: "The exclusive resolvers, and their service over the last 24 hours",
    answer: z.object({
      resolvers: z.array(
        z.object({ name: z.string(), address, orders: z.int(), executed: z.int(), isSuspended: z.boolean() }),
      ),
    }),
    handle: async () => ({ resolvers: await engineOf().resolvers.reports() }),
  });
}
