import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { MatchStatus, toSbetError } from "../../../../sdk/core";
import { buildMatch, type Match } from "../../../../sdk/exchange";
import { MarketStatus } from "../../../../sdk/markets";
import type { ListedMatch } from "../../../../sdk/relayer";
import type { Indexer } from "../../chain/indexer";
import { Refusal } from "../../core/refusal";
import { route } from "../../http/route";
import { address, hash, nextAfter, pageOf, paging, word } from "../../http/schemas";
import type { Database } from "../../store/database";
import { addMatch, listMarketIds, listMatches } from "../queries/listings";

const terms = z.object({
  details: z.string().max(4_096),
  graders: z.array(address).max(32),
  quorum: word,
  graderFee: word.optional(),
  recoveryDeadline: word,
  recoveryPrice: word.optional(),
});
const listed = terms.required().extend({
  matchId: word,
  witness: hash,
  status: z.enum(MatchStatus).describe("0 open, 1 and 2 a result is pending, 3 final"),
  finalPrice: word.optional(),
});
const market = z.object({
  marketId: word,
  status: z.enum(MarketStatus),
  question: z.string(),
  category: z.string(),
  token: address,
  resolutionTime: word,
  outcomes: z.array(z.object({ label: z.string(), matchId: word, price: word.optional() })),
  winningOutcome: z.int().optional(),
});
const page = z.object(paging(/^\d{1,15}$/));

export function listingRoutes(server: FastifyInstance, db: Database, indexer: Indexer): void {
  const withState = async (match: Match): Promise<ListedMatch> => {
    const state = await indexer.view.match(match.matchId);
    const status: MatchStatus = Number(state.status);
    return { ...match, status, finalPrice: status === MatchStatus.Finalized ? state.price : undefined };
  };

  route(server, "GET /v1/matches", {
    summary: "The matches that the operator has listed, oldest first",
    query: page,
    answer: pageOf(listed),
    async handle({ query: { cursor, limit } }) {
      const rows = await listMatches(db, Number(cursor ?? 0), limit);
      return {
        items: await Promise.all(rows.map(({ match }) => withState(match))),
        next: nextAfter(rows, limit, (row) => row.seq),
      };
    },
  });

  route(server, "POST /v1/matches", {
    summary: "Lists a match whose recovery terms are committed on chain",
    operatorOnly: true,
    body: terms.extend({ matchId: word.optional().describe("If given, the terms must lead to it") }),
    answer: listed,
    async handle({ body }, _, reply) {
      const match = buildMatch(body);
      const { matchId } = match;
      if (body.matchId !== undefined && body.matchId !== matchId)
        throw new Refusal("INVALID_REQUEST", "The terms lead to another matchId.", {
          field: "matchId",
          expected: matchId,
        });
      if (!(await indexer.view.match(matchId)).committed)
        await indexer.sync().catch((error) => Promise.reject(toSbetError(error)));
      if (!(await indexer.view.match(matchId)).committed)
        throw new Refusal("MATCH_NOT_COMMITTED", "Call commitRecovery first, so that stakes have a way out.", {
          matchId,
        });

      void reply.code((await addMatch(db, match)) ? 201 : 200);
      return withState(match);
    },
  });

  route(server, "GET /v1/markets", {
    summary: "The prediction markets, oldest first. Each outcome's match takes orders",
    query: page,
    answer: pageOf(market),
    async handle({ query: { cursor, limit } }) {
      const { view } = indexer;
      const ids = await listMarketIds(db, BigInt(cursor ?? -1), limit);
      const items = (await Promise.all(ids.map((id) => view.market(id)))).map(
        ({ marketId, status, question, category, token, resolutionTime, outcomes, winningOutcome }) => ({
          marketId,
          status,
          question,
          category,
          token,
          resolutionTime,
          outcomes,
          winningOutcome,
        }),
      );
      return { items, next: nextAfter(ids, limit, (id) => id) };
    },
  });
}
