import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { MIN_AMOUNT } from "../../../../sdk/core";
import type { Indexer } from "../../chain/indexer";
import { route } from "../../http/route";
import { account, address, baseUnits, word } from "../../http/schemas";
import type { EngineOf } from "../../swaps/engine";
import { slippageBps } from "../../swaps/routes/schemas";
import type { Sources } from "../depth";
import { quoteBet } from "../quote";

export function quoteRoutes(server: FastifyInstance, sources: Sources, indexer: Indexer, engineOf: EngineOf): void {
  route(server, "POST /v1/bets/quote", {
    summary: "The better of the book and the AMM for a bet, with the transaction to send",
    isFresh: true,
    body: z.object({
      matchId: word,
      token: address,
      side: z.enum(["long", "short"]),
      amount: baseUnits(MIN_AMOUNT),
      taker: account,
      integrator: address.optional(),
      slippageBps: slippageBps.optional(),
      payWith: address.optional().describe("Another token to pay with, or the zero address for ETH"),
    }),
    answer: z.object({
      venue: z.enum(["book", "amm"]),
      payout: word,
      minPayout: word,
      cost: word,
      fee: word,
      payment: z.object({ token: address, amount: word, expiry: word }).optional(),
      approvalTarget: address,
      transaction: z.object({ to: address, data: z.string(), value: word.optional() }),
      shortfall: z
        .object({
          account: address,
          token: address,
          spender: address,
          balance: word,
          allowance: word,
          held: word,
          needed: word,
        })
        .optional(),
    }),
    async handle({ body }, request, reply) {
      if (body.payWith) await server.countQuote(request, reply);
      return quoteBet(sources, indexer.view, engineOf, body, request.apiKey?.name);
    },
  });
}
