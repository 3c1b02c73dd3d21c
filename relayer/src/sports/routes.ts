import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { ListedEvent } from "../../../sdk/relayer";
import { LINE_KINDS } from "../../../sdk/sports";
import { prices } from "../bets/routes/schemas";
import type { Indexer } from "../chain/indexer";
import { Refusal } from "../core/refusal";
import { readLastGood, route } from "../http/route";
import {
  address,
  filterText,
  hash,
  nextAfter,
  pageOf,
  paging,
  period,
  seconds,
  signature,
  uint,
  word,
} from "../http/schemas";
import type { Database } from "../store/database";
import type { Events } from "./events";
import { isIndexed, listEvents, listLeagues, publishEvent } from "./queries";
import { addRuling, tallyOf } from "./rulings";

const named = z.object({ eventId: hash });
const status = z.enum(["open", "suspended", "started", "abandoned", "scored", "voided", "settled", "refunded"]);
const token = address.optional().describe("Of the prices. By default the first in /v1/config");

const event = named.extend({
  status,
  ...{ sport: z.string(), league: z.string(), home: z.string(), away: z.string() },
  startsAt: word.describe("The kick-off, at which its lines close"),
  deadline: word.describe("After this, an event with no score is refunded"),
  score: z.object({ home: z.int(), away: z.int() }).optional(),
  settlesAt: word.optional().describe("The end of the correction window"),
  token: address,
  lines: z.array(
    prices.extend({ kind: z.enum(LINE_KINDS), points: z.number().optional(), name: z.string(), matchId: word }),
  ),
  ...{ lister: address, firstStartsAt: word, graders: z.array(address), quorum: word, window: word, revision: word },
});

const goals = z.int().min(0).max(65_535);
const ruling = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("score"), home: goals, away: goals }),
  z.object({ kind: z.literal("void") }),
  z.object({ kind: z.literal("schedule"), startsAt: seconds, deadline: seconds }),
]);
const tally = named.extend({
  revision: word,
  quorum: word,
  rulings: z.array(z.object({ ruling, graders: z.array(address), hasQuorum: z.boolean() })),
});

export function eventRoutes(server: FastifyInstance, db: Database, indexer: Indexer, events: Events): void {
  const read = async (eventId: string, asked?: string, view = indexer.view): Promise<ListedEvent> => {
    return (await events.withPrices(view, [await events.get(view, eventId)], asked))[0];
  };

  route(server, "GET /v1/events", {
    summary: "The sports events that the operator has published, soonest first. Each line's match takes orders",
    isDated: true,
    query: z.object({
      ...{ status: status.optional(), sport: filterText, league: filterText, ...period, token },
      search: filterText.describe("Words that its teams, league or sport must have"),
      ...paging(/^\d{1,13}-\d{1,15}$/),
    }),
    answer: pageOf(event),
    handle: ({ query: { cursor, limit, token: asked, ...filter } }, request, reply) =>
      readLastGood(request, reply, async (view) => {
        const rows = await listEvents(db, view.now, filter, {
          after: cursor?.split("-") as [string, string] | undefined,
          limit,
        });
        return {
          items: await events.withPrices(view, await Promise.all(rows.map((row) => events.read(view, row))), asked),
          next: nextAfter(rows, limit, ({ startsAt, seq }) => `${startsAt}-${seq}`),
        };
      }),
  });

  route(server, "GET /v1/leagues", {
    summary: "The leagues that have open events, with how many",
    isDated: true,
    answer: z.object({ items: z.array(z.object({ sport: z.string(), league: z.string(), events: z.int() })) }),
    handle: async () => ({ items: await listLeagues(db, indexer.view.now) }),
  });

  route(server, "GET /v1/events/:eventId", {
    summary: "One published event",
    isDated: true,
    params: named,
    query: z.object({ token }),
    answer: event,
    handle: ({ params, query }, request, reply) =>
      readLastGood(request, reply, (view) => read(params.eventId, query.token, view)),
  });

  route(server, "POST /v1/events", {
    summary: "Publishes an event that is listed on chain: 201 if it is new, and 200 if it was there",
    operatorOnly: true,
    isFresh: true,
    body: named,
    answer: event,
    async handle({ body: { eventId } }, _, reply) {
      const [{ address: resolver }, { view }] = [events.sports, indexer];
      if (!(await isIndexed(db, eventId)))
        throw new Refusal("UNKNOWN_EVENT", `The relayer has seen no listing of this event at ${resolver}.`, {
          eventId,
        });

      void reply.code((await publishEvent(db, eventId, await events.onChain(view, eventId))) ? 201 : 200);
      return read(eventId);
    },
  });

  route(server, "GET /v1/events/:eventId/rulings", {
    summary: "Which graders have signed what, for the event's present revision",
    isDated: true,
    params: named,
    answer: tally,
    handle: async ({ params }) => tallyOf(db, await events.get(indexer.view, params.eventId), indexer.view.now),
  });

  route(server, "POST /v1/events/:eventId/rulings", {
    summary:
      "Stores a grader's signed score, void or new date, in place of its last. The keeper submits what a quorum agrees on",
    isFresh: true,
    params: named,
    body: z.object({ ruling, revision: uint(32), signature }),
    answer: tally,
    async handle({ params, body }) {
      const { view } = indexer;
      const ruled = await events.get(view, params.eventId);
      await addRuling(db, events.sports.domain, ruled, view.now, body);
      return tallyOf(db, ruled, view.now);
    },
  });
}
