import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { Indexer } from "../../chain/indexer";
import { route } from "../../http/route";
import { address, word } from "../../http/schemas";
import { warn } from "../../http/warnings";
import type { EngineOf } from "../../swaps/engine";
import { quoteCashOut } from "../cashOut";
import type { Sources } from "../depth";
import { quoteBet } from "../quote";
import { betRequest, cashOutRequest, pricedBet, pricedCashOut } from "./quoteSchemas";

const transaction = z.object({ to: address, data: z.string() });
const shortfall = z
  .object({
    account: address,
    token: address,
    spender: address,
    balance: word,
    allowance: word,
    held: word,
    needed: word,
  })
  .optional();

export function quoteRoutes(server: FastifyInstance, sources: Sources, indexer: Indexer, engineOf: EngineOf): void {
  route(server, "POST /v1/bets/quote", {
    summary: "The best of the book, the AMM and both for a bet, with the transaction to send",
    isFresh: true,
    pays: { payee: ({ taker }) => taker },
    body: betRequest.safeExtend({
      payWith: address.optional().describe("Another token to pay with, or the zero address for ETH"),
    }),
    answer: pricedBet.extend({
      payment: z.object({ token: address, amount: word, expiry: word }).optional(),
      approvalTarget: address,
      transaction: transaction.extend({ value: word.optional() }),
      shortfall,
    }),
    async handle({ body }, request, reply) {
      if (body.payWith) await server.countQuote(request, reply);
      const quote = await quoteBet(sources, indexer.view, engineOf, body, request.apiKey?.name);
      warn(request, ...(quote.warnings ?? []));
      return quote;
    },
  });

  route(server, "POST /v1/bets/cash-out", {
    summary: "What closing a position or selling shares brings, with the transaction to send",
    isFresh: true,
    pays: { payee: ({ account }) => account },
    body: cashOutRequest,
    answer: pricedCashOut.extend({ transaction, shortfall }),
    async handle({ body }, request) {
      const quote = await quoteCashOut(sources, indexer.view, body);
      warn(request, ...(quote.warnings ?? []));
      return quote;
    },
  });
}
