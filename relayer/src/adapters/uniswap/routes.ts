import { randomUUID } from "node:crypto";
import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { route } from "../../http/route";
import { account, address, bytes, uint } from "../../http/schemas";
import type { EngineOf } from "../../swaps/engine";
import { submitSwapOrder, type SwapOrderStore } from "../../swaps/intake";
import { MAX_SIGNATURE_BYTES } from "../../swaps/routes/schemas";
import { chainId, requireChain } from "../chains";
import { approvalFor } from "./approvals";
import { quoteAnswer, quoteRequest, quoteTrade } from "./quote";
import { auctionQuote, dialect, transaction } from "./schemas";
import { buildSwap, swapRequest } from "./swap";

const requestId = z.string();

export function uniswapRoutes(
  server: FastifyInstance,
  engineOf: EngineOf,
  ownChain: number,
  store: SwapOrderStore,
): void {
  route(server, "POST /uniswap/v1/check_approval", {
    summary: "The approval that a wallet must send before it swaps a token, or null",
    dialect,
    body: z.object({ walletAddress: account, token: address, amount: uint(256, 1n), chainId }),
    answer: z.object({ requestId, approval: transaction.nullable(), cancel: transaction.nullable() }),
    async handle({ body: { walletAddress: wallet, token, amount, chainId: chain } }) {
      requireChain(ownChain, chain);
      await engineOf().tokens.get(token);
      return { requestId: randomUUID(), ...(await approvalFor(engineOf(), { wallet, token, amount })) };
    },
  });

  route(server, "POST /uniswap/v1/quote", {
    summary: "A route over v2 or v3 pools, a wrap or an unwrap, or an auction order to sign",
    ...{ dialect, isQuote: true },
    body: quoteRequest,
    answer: quoteAnswer.extend({ requestId }),
    handle: async ({ body }) => ({ requestId: randomUUID(), ...(await quoteTrade(engineOf(), body)) }),
  });

  route(server, "POST /uniswap/v1/swap", {
    summary: "The transaction for a quote, whose answer is spread into the body",
    dialect,
    body: swapRequest,
    answer: z.object({ requestId, swap: transaction }),
    handle: async ({ body }) => ({ requestId: randomUUID(), swap: await buildSwap(engineOf(), body) }),
  });

  route(server, "POST /uniswap/v1/order", {
    summary: "Posts the auction order of a DUTCH_V2 quote, with the signature of its permitData",
    dialect,
    body: z.object({ quote: auctionQuote, signature: bytes(MAX_SIGNATURE_BYTES) }),
    answer: z.object({ requestId, orderId: z.string(), orderStatus: z.string() }),
    async handle({ body: { quote, signature } }, _, reply) {
      const { order, extension } = quote.orderInfo;
      const { report, created } = await submitSwapOrder(engineOf(), store, {
        kind: "auction",
        order,
        extension,
        signature,
      });
      void reply.code(created ? 201 : 200);
      return { requestId: randomUUID(), orderId: report.id, orderStatus: report.status };
    },
  });
}
