import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { MIN_AMOUNT } from "../../../../sdk/core";
import type { Indexer } from "../../chain/indexer";
import { LIMITS } from "../../core/limits";
import { route } from "../../http/route";
import { account, address, count, hash, uint, word } from "../../http/schemas";
import type { EngineOf } from "../../swaps/engine";
import { slippageBps } from "../../swaps/routes/schemas";
import { readBook, type Sources } from "../depth";
import { tokenOf } from "../listing";
import { quoteBet } from "../quote";
import { order } from "./schemas";

const side = z.array(z.object({ hash, order, fillable: word, size: word }));
const levels = z.array(z.object({ price: word, size: word }));

export function bookRoutes(server: FastifyInstance, sources: Sources, indexer: Indexer, engineOf: EngineOf): void {
  route(server, "GET /v1/book/:matchId", {
    summary: "The orders that would fill now, best first, by their makers' side",
    params: z.object({ matchId: word }),
    query: z.object({ token: address.optional(), depth: count(50, LIMITS.maxBookDepth) }),
    answer: z.object({
      matchId: word,
      token: address,
      block: z.int(),
      closed: z.string().optional().describe("The code of why it does not trade"),
      long: side,
      short: side,
      levels: z.object({ long: levels, short: levels }),
    }),
    handle: async ({ params: { matchId }, query }) =>
      readBook(
        sources,
        indexer.view,
        matchId,
        await tokenOf(sources.db, indexer.view, matchId, query.token),
        query.depth,
      ),
  });

  route(server, "POST /v1/bets/quote", {
    summary: "The better of the book and the AMM for a bet, with the transaction to send",
    body: z.object({
      matchId: word,
      token: address,
      side: z.enum(["long", "short"]),
      amount: uint(128, MIN_AMOUNT),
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
