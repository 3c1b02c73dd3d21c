import { randomUUID } from "node:crypto";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import type { CrossChainDesk } from "../../crosschain/desk";
import { requireKey } from "../../http/dialect";
import type { PaymentRules } from "../../http/paymentFields";
import { route } from "../../http/route";
import type { EngineOf } from "../../swaps/engine";
import type { SwapOrderStore } from "../../swaps/intake";
import { crossChain } from "../chains";
import { approvalFor, approvalRequest, type Permit2Choice } from "./approvals";
import { bridgeApproval, buildBridge, quoteBridge } from "./bridge";
import {
  limitQuoteRequest,
  orderAnswer,
  orderQuoteRequest,
  orderRequest,
  postOrder,
  quoteLimit,
  quoteOrder,
} from "./orders";
import { quoteAnswer, quoteRequest, quoteTrade } from "./quote";
import { dialect, transaction } from "./schemas";
import { buildSwap, swapRequest } from "./swap";

const requestId = z.string();
const pays: PaymentRules<{ swapper: string; recipient?: string | null }> = {
  payee: ({ swapper, recipient }) => recipient ?? swapper,
  also: ["orderDeadline"],
};

export function uniswapRoutes(
  server: FastifyInstance,
  engineOf: EngineOf,
  store: SwapOrderStore,
  desk?: CrossChainDesk,
): void {
  const bridgeOf = (): CrossChainDesk => {
    if (desk) return desk;
    engineOf();
    throw crossChain();
  };

  route(server, "POST /uniswap/v1/check_approval", {
    summary: "The approval that a wallet must send before it swaps a token, or null",
    dialect,
    body: approvalRequest,
    answer: z.object({ requestId, approval: transaction.nullable(), cancel: transaction.nullable() }),
    async handle({ body }, request) {
      const [asked, isBridge] = [withHeaders(body, request), (body.tokenOutChainId ?? body.chainId) !== body.chainId];
      return withId(await (isBridge ? bridgeApproval(bridgeOf(), asked) : approvalFor(engineOf(), asked)));
    },
  });

  route(server, "POST /uniswap/v1/quote", {
    summary: "A route over v2, v3 or v4 pools, a wrap or an unwrap, an auction order to sign, or a bridge",
    ...{ dialect, isQuote: true },
    body: quoteRequest,
    pays,
    answer: quoteAnswer.extend({ requestId }),
    async handle({ body }, request) {
      const asked = withHeaders(body, request);
      if (body.tokenInChainId === body.tokenOutChainId) return withId(await quoteTrade(engineOf(), asked));
      return withId(await quoteBridge(bridgeOf(), asked, requireKey(request).name));
    },
  });

  route(server, "POST /uniswap/v1/order_quote", {
    summary: "An order to sign at the market's price, of the routing type that is named",
    ...{ dialect, isQuote: true },
    body: orderQuoteRequest,
    pays,
    answer: orderAnswer.extend({ requestId }),
    handle: async ({ body }) => withId(await quoteOrder(engineOf(), body)),
  });

  route(server, "POST /uniswap/v1/limit_order_quote", {
    summary: "An order to sign that rests at a limit. One below the market falls to its limit from there",
    ...{ dialect, isQuote: true },
    body: limitQuoteRequest,
    pays: { ...pays, isFirm: true },
    answer: orderAnswer.extend({ requestId }),
    handle: async ({ body }) => withId(await quoteLimit(engineOf(), body)),
  });

  route(server, "POST /uniswap/v1/swap", {
    summary: "The transaction for a quote, whose answer is spread into the body",
    dialect,
    body: swapRequest,
    answer: z.object({ requestId, swap: transaction }),
    async handle({ body }, request) {
      const { quote, ...asked } = withHeaders(body, request);
      if ("bridgeInfo" in quote) return withId({ swap: await buildBridge(bridgeOf(), { ...asked, quote }) });
      return withId({ swap: await buildSwap(engineOf(), { ...asked, quote }) });
    },
  });

  route(server, "POST /uniswap/v1/order", {
    summary: "Posts the order of a quote, with the signature of its permitData",
    dialect,
    body: orderRequest,
    answer: z.object({ requestId, orderId: z.string(), orderStatus: z.string() }),
    async handle({ body }, _, reply) {
      const { report, created } = await postOrder(engineOf(), store, body);
      void reply.code(created ? 201 : 200);
      return withId({ orderId: report.id, orderStatus: report.status });
    },
  });
}

function withId<Answer>(answer: Answer): Answer & { requestId: string } {
  return { requestId: randomUUID(), ...answer };
}

function withHeaders<Body>(body: Body, { headers }: FastifyRequest): Body & Permit2Choice {
  return { ...body, isPermit2Disabled: `${headers["x-permit2-disabled"]}`.toLowerCase() === "true" };
}
