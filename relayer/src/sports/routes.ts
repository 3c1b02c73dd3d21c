import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { toSbetError } from "../../../sdk/core";
import { asOf, LINE_KINDS, readEvent, type Sports, type SportsEvent } from "../../../sdk/sports";
import type { Indexer } from "../chain/indexer";
import { Refusal } from "../core/refusal";
import { route } from "../http/route";
import { address, hash, nextAfter, pageOf, paging, word } from "../http/schemas";
import type { Database } from "../store/database";
import { isIndexed, isPublished, listEvents, publishEvent } from "./queries";

const named = z.object({ eventId: hash });

const event = named.extend({
  status: z.enum(["open", "suspended", "started", "abandoned", "scored", "voided", "settled", "refunded"]),
  ...{ sport: z.string(), league: z.string(), home: z.string(), away: z.string() },
  startsAt: word.describe("The kick-off, at which its lines close"),
  deadline: word.describe("After this, an event with no score is refunded"),
  score: z.object({ home: z.int(), away: z.int() }).optional(),
  settlesAt: word.optional().describe("The end of the correction window"),
  lines: z.array(
    z.object({ kind: z.enum(LINE_KINDS), points: z.number().optional(), name: z.string(), matchId: word }),
  ),
  ...{ lister: address, firstStartsAt: word, graders: z.array(address), quorum: word, window: word, revision: word },
});

/** @param sportsOf Refuses if the deployment has no SportsResolver. */
export function eventRoutes(server: FastifyInstance, db: Database, indexer: Indexer, sportsOf: () => Sports): void {
  const read = async (eventId: string): Promise<SportsEvent> => {
    const { view } = indexer;
    const at = { blockTag: view.block.number };
    return asOf(await view.ask(`event ${eventId}`, () => readEvent(sportsOf().contract, eventId, at)), view.now);
  };

  route(server, "GET /v1/events", {
    summary: "The sports events that the operator has published, soonest first. Each line's match takes orders",
    query: z.object({ status: z.literal("open").optional(), ...paging(/^\d{1,13}-\d{1,15}$/) }),
    answer: pageOf(event),
    async handle({ query: { status, cursor, limit } }) {
      const { now } = indexer.view;
      const after = cursor?.split("-") as [string, string] | undefined;
      const rows = await listEvents(db, { after, openAt: status && now, limit });
      return {
        items: await Promise.all(rows.map(({ eventId }) => read(eventId))),
        next: nextAfter(rows, limit, ({ startsAt, seq }) => `${startsAt}-${seq}`),
      };
    },
  });

  route(server, "GET /v1/events/:eventId", {
    summary: "One published event",
    params: named,
    answer: event,
    async handle({ params: { eventId } }) {
      sportsOf();
      if ((await isPublished(db, eventId)) && (await isIndexed(db, eventId))) return read(eventId);
      throw new Refusal("UNKNOWN_EVENT", "The event is not in /v1/events.", { eventId });
    },
  });

  route(server, "POST /v1/events", {
    summary: "Publishes an event that is listed on chain: 201 if it is new, and 200 if it was there",
    operatorOnly: true,
    body: named,
    answer: event,
    async handle({ body: { eventId } }, _, reply) {
      const { address: resolver } = sportsOf();
      await indexer.sync().catch((error) => Promise.reject(toSbetError(error)));
      if (!(await isIndexed(db, eventId)))
        throw new Refusal("UNKNOWN_EVENT", `The relayer has seen no listing of this event at ${resolver}.`, {
          eventId,
        });

      void reply.code((await publishEvent(db, eventId)) ? 201 : 200);
      return read(eventId);
    },
  });
}
