import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { MatchStatus, toSbetError } from "../../../../sdk/core";
import { buildMatch, type Match } from "../../../../sdk/exchange";
import type { ListedMatch, Prices } from "../../../../sdk/relayer";
import type { Indexer } from "../../chain/indexer";
import type { View } from "../../chain/view";
import { Refusal } from "../../core/refusal";
import { route } from "../../http/route";
import { address, hash, nextAfter, pageOf, paging, word } from "../../http/schemas";
import type { Sources } from "../depth";
import { firstToken, requireListing } from "../listing";
import { readPrices } from "../prices";
import { addMatch, findMatch, listMatches } from "../queries/listings";
import { prices } from "./schemas";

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
  status: z
    .enum(MatchStatus)
    .describe("0 open, 1 and 2 a result is pending, 3 final, 4 past its deadline with no result"),
  finalPrice: word.optional(),
  token: address,
  ...prices.shape,
});
const token = address.optional().describe("Of the prices. By default the first in /v1/config");

export function matchRoutes(server: FastifyInstance, sources: Sources, indexer: Indexer): void {
  const { db } = sources;
  const describe = async (all: Match[], asked?: string): Promise<ListedMatch[]> => {
    const { view } = indexer;
    const items = await Promise.all(all.map((match) => withState(view, match)));
    const open = items.filter(({ status }) => status === MatchStatus.Open);
    const [ids, openIds] = [items, open].map((some) => some.map(({ matchId }) => matchId));
    const priced = asked ?? (await firstToken(view));
    const found = await readPrices(sources, view, priced, ids, openIds);
    return items.map((item) => ({ ...item, token: priced, ...(found.get(item.matchId) as Prices) }));
  };

  route(server, "GET /v1/matches", {
    summary: "The matches that the operator has listed, oldest first",
    isDated: true,
    query: z.object({ ...paging(/^\d{1,15}$/), status: z.literal("open").optional(), token }),
    answer: pageOf(listed),
    async handle({ query: { cursor, limit, status, token: asked } }) {
      const rows = await listMatches(db, { afterSeq: Number(cursor ?? 0), openAt: status && indexer.view.now, limit });
      const items = await describe(
        rows.map(({ match }) => match),
        asked,
      );
      return {
        items: items.filter((item) => !status || item.status === MatchStatus.Open),
        next: nextAfter(rows, limit, (row) => row.seq),
      };
    },
  });

  route(server, "GET /v1/matches/:matchId", {
    summary: "One listed match. For an event's line or a market's outcome, the refusal has its `eventId` or `marketId`",
    isDated: true,
    params: z.object({ matchId: word }),
    query: z.object({ token }),
    answer: listed,
    async handle({ params: { matchId }, query }) {
      const match = await findMatch(db, matchId);
      if (match) return (await describe([match], query.token))[0];

      const { eventId, outcome, isPriceBet } = await requireListing(db, indexer.view, matchId);
      if (isPriceBet) throw new Refusal("NOT_FOUND", `The match is at /v1/price-bets/${matchId}.`, { isPriceBet });
      const place = eventId ? `a line of /v1/events/${eventId}` : `an outcome of /v1/markets/${outcome?.marketId}`;
      throw new Refusal("NOT_FOUND", `The match is ${place}.`, { eventId, marketId: outcome?.marketId });
    },
  });

  route(server, "POST /v1/matches", {
    summary: "Lists a match whose recovery terms are committed on chain",
    operatorOnly: true,
    isDated: true,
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
      return (await describe([match]))[0];
    },
  });
}

async function withState(view: View, match: Match): Promise<Omit<ListedMatch, keyof Prices | "token">> {
  const state = await view.match(match.matchId);
  const isExpired = Number(state.status) === MatchStatus.Open && !(await view.isOpen(match.matchId));
  const status: MatchStatus = isExpired ? MatchStatus.Expired : Number(state.status);
  return { ...match, status, finalPrice: status === MatchStatus.Finalized ? state.price : undefined };
}
