import { z } from "zod";
import { engineOf, type Services } from "../services";
import { tokenOf } from "./book";
import { parse } from "./route";
import { address, word } from "./schemas";
import type { AddSocket } from "./sockets";

const query = z.object({
  matchId: word,
  token: address.optional(),
  feed: z.string().max(64).optional(),
  seq: z.coerce.number().int().min(0).optional(),
});

/** The streams that clients read. docs/relayer.md and docs/quotes.md describe their messages. */
export function streamRoutes(add: AddSocket, services: Services): void {
  add(
    "/v1/stream",
    "A WebSocket with one book's snapshot and updates. Query: matchId, token, and feed and seq to resume",
    async ({ socket, request, send, keepAlive }) => {
      const { matchId, token, feed, seq } = parse(query, request.query);
      const resume = feed === undefined || seq === undefined ? undefined : { feed, seq };
      const { heartbeat, leave } = await services.feeds.subscribe(
        matchId,
        await tokenOf(services, matchId, token),
        send,
        resume,
      );
      if (socket.readyState !== socket.OPEN) return leave();

      socket.once("close", leave);
      keepAlive(() => send(heartbeat()));
    },
  );

  add("/v1/prices", "A WebSocket with every maker's levels, and each change to them", ({ socket, send, keepAlive }) => {
    const { hub } = engineOf(services).rfq;
    send({ type: "snapshot", makers: hub.levels });
    socket.once("close", hub.subscribe(send));
    keepAlive(() => send({ type: "heartbeat" }));
  });
}
