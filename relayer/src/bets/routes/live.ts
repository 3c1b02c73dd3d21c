import { z } from "zod";
import type { LiveMessage } from "../../../../sdk/relayer";
import { LIMITS } from "../../core/limits";
import { Refusal, STATUS_OF, toRefusal } from "../../core/refusal";
import { callerOf } from "../../http/caller";
import { parse } from "../../http/route";
import { address, word } from "../../http/schemas";
import type { AddSocket, Connection } from "../../http/sockets";
import type { Keys } from "../../store/keys";
import type { Feeds } from "../feeds";
import type { Notices } from "../notices";

const book = z.object({ matchId: word, token: address });
const listOf = <T>(item: z.ZodType<T>): z.ZodType<T[]> => z.array(item).max(LIMITS.maxFollowed).default([]);

export const FROM_FOLLOWER = {
  hello: z.object({ apiKey: z.string().max(200) }),
  follow: z.object({
    books: listOf(book.extend({ feed: z.string().max(64).optional(), seq: z.int().min(0).optional() })),
    accounts: listOf(
      z.object({
        account: address,
        afterBlock: z
          .int()
          .min(0)
          .max(2 ** 31 - 1)
          .optional(),
      }),
    ),
  }),
  unfollow: z.object({ books: listOf(book), accounts: listOf(z.object({ account: address })) }),
};

const ENVELOPE = z.looseObject({ type: z.enum(["hello", "follow", "unfollow"]) });
/** Messages that have come and are not yet dealt with. */
const MAX_QUEUED = 2_000;

interface Sources {
  feeds: Feeds;
  notices: Notices;
  keys: Keys;
}

/** docs/makers.md describes its messages. */
export function liveRoute(add: AddSocket, sources: Sources): void {
  const counts = new Map<string, number>();
  add<LiveMessage>("/v1/live", "A WebSocket that follows many books, and accounts' fills and orders", (connection) => {
    const { socket, send, refuse, keepAlive } = connection;
    const follower = new Follower(sources, connection, counts);
    let [turn, queued] = [Promise.resolve(), 0];

    socket.on("message", (data) => {
      if (++queued > MAX_QUEUED) return refuse(new Refusal("RATE_LIMITED", "Too many messages are waiting."));
      turn = turn
        .then(() => follower.receive(`${data}`))
        .catch(refuse)
        .finally(() => queued--);
    });
    socket.once("close", () => void turn.then(() => follower.leaveAll()));
    keepAlive(() => send({ type: "heartbeat" }));
  });
}

class Follower {
  private readonly followed = new Map<string, { caller: string; leave(): void }>();

  /** @param counts How much each address or key follows, over all its connections. */
  constructor(
    private readonly sources: Sources,
    private readonly connection: Connection<LiveMessage>,
    private readonly counts: Map<string, number>,
  ) {}

  async receive(text: string): Promise<void> {
    const { feeds, notices, keys } = this.sources;
    const { socket, request, send, countRequest } = this.connection;
    if (socket.readyState !== socket.OPEN) return;
    const message = parse(ENVELOPE, parseJson(text));
    await countRequest();

    if (message.type === "hello") {
      request.apiKey = keys.find(parse(FROM_FOLLOWER.hello, message).apiKey);
      if (!request.apiKey) throw new Refusal("UNAUTHORIZED", "The key is not known.");
    } else if (message.type === "unfollow") {
      const { books, accounts } = parse(FROM_FOLLOWER.unfollow, message);
      for (const { account } of accounts) this.leave(account);
      for (const { matchId, token } of books) this.leave(`${matchId} ${token}`);
    } else {
      const { books, accounts } = parse(FROM_FOLLOWER.follow, message);
      for (const { account, afterBlock } of accounts)
        await this.follow(account, { account }, () => notices.subscribe(account, send, afterBlock));
      for (const { matchId, token, feed, seq } of books)
        await this.follow(`${matchId} ${token}`, { matchId, token }, async () => {
          const resume = feed === undefined || seq === undefined ? undefined : { feed, seq };
          return (await feeds.subscribe(matchId, token, send, resume)).leave;
        });
    }
  }

  leaveAll(): void {
    for (const key of this.followed.keys()) this.leave(key);
  }

  /** One that is refused leaves the others be, unless the fault is the relayer's. */
  private async follow(
    key: string,
    named: { matchId?: bigint; token?: string; account?: string },
    subscribe: () => Promise<() => void>,
  ): Promise<void> {
    const { request, send } = this.connection;
    const [caller, limit] = [callerOf(request), request.apiKey ? LIMITS.maxFollowedWithKey : LIMITS.maxFollowed];
    this.leave(key);
    try {
      if (this.count(caller, 1) > limit)
        throw new Refusal("RATE_LIMITED", `At most ${limit} books and accounts can be followed at once.`, { limit });
      this.followed.set(key, { caller, leave: await subscribe() });
    } catch (error) {
      this.count(caller, -1);
      if (STATUS_OF[toRefusal(error).code] >= 500) throw error;
      send({ type: "refused", ...named, error: toRefusal(error) });
    }
  }

  private leave(key: string): void {
    const found = this.followed.get(key);
    if (!found) return;
    this.followed.delete(key);
    this.count(found.caller, -1);
    found.leave();
  }

  private count(caller: string, change: number): number {
    const count = (this.counts.get(caller) ?? 0) + change;
    if (count === 0) this.counts.delete(caller);
    else this.counts.set(caller, count);
    return count;
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal("INVALID_REQUEST", "A message must be JSON.");
  }
}
