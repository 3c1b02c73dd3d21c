import { z } from "zod";
import type { Indexer } from "../../chain/indexer";
import { parse } from "../../http/route";
import { address, word } from "../../http/schemas";
import type { AddSocket } from "../../http/sockets";
import type { Database } from "../../store/database";
import type { Feeds } from "../feeds";
import { tokenOf } from "../listing";

export const streamQuery = z.object({
  matchId: word,
  token: address.optional(),
  feed: z.string().max(64).optional(),
  seq: z.coerce.number().int().min(0).optional(),
});

/** docs/relayer.md describes its messages. */
export function streamRoute(add: AddSocket, db: Database, indexer: Indexer, feeds: Feeds): void {
  add(
    "/v1/stream",
    "A WebSocket with one book's snapshot and updates. Query: matchId, token, and feed and seq to resume",
    async ({ socket, request, send, keepAlive }) => {
      const { matchId, token, feed, seq } = parse(streamQuery, request.query);
      const resume = feed === undefined || seq === undefined ? undefined : { feed, seq };
      const { heartbeat, leave } = await feeds.subscribe(
        matchId,
        await tokenOf(db, indexer.view, matchId, token),
        send,
        resume,
      );
      if (socket.readyState !== socket.OPEN) return leave();

      socket.once("close", leave);
      keepAlive(() => send(heartbeat()));
    },
  );
}
