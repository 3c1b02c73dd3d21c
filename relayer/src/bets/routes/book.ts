import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { LIMITS } from "../../core/limits";
import { readLastGood, route } from "../../http/route";
import { address, count, hash, word } from "../../http/schemas";
import { readBook, type Sources } from "../depth";
import { tokenOf } from "../listing";
import { order } from "./schemas";

const side = z.array(z.object({ hash, order, fillable: word, size: word }));
const levels = z.array(z.object({ price: word, size: word }));

export function bookRoute(server: FastifyInstance, sources: Sources): void {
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
    handle: ({ params: { matchId }, query: { token, depth } }, request, reply) =>
      readLastGood(request, reply, async (view) =>
        readBook(sources, view, matchId, await tokenOf(sources.db, view, matchId, token), depth),
      ),
  });
}
