import { randomUUID } from "node:crypto";
import { type BookMessage, type BookNews, type BookOrder, type OrderBook, toWire } from "../../../sdk/relayer";
import { Refusal, toRefusal } from "../core/refusal";

export type Subscriber = (message: string) => void;
export type BookReader = (matchId: bigint, token: string) => Promise<OrderBook>;

const KEPT_UPDATES = 256;
const MAX_FEEDS = 500;
/** How long a feed outlasts its last subscriber, for that one to resume. */
const LINGER_MS = 60_000;

/** One book's changes, numbered. The numbers mean something only with the feed's id. */
class Feed {
  readonly subscribers = new Set<Subscriber>();
  idleSince = Date.now();
  private readonly id = randomUUID();
  private readonly updates: string[] = [];
  private seq = 0;

  constructor(public book: OrderBook) {}

  /** Sends what the subscriber has missed, or a snapshot if that is no longer known. */
  join(subscriber: Subscriber, resume?: { feed: string; seq: number }): void {
    const missed = resume?.feed === this.id ? this.seq - resume.seq : -1;
    if (missed < 0 || missed > this.updates.length) subscriber(this.message({ type: "snapshot", book: this.book }));
    else [...this.updates.slice(this.updates.length - missed), this.heartbeat()].forEach(subscriber);
    this.subscribers.add(subscriber);
  }

  heartbeat(): string {
    return this.message({ type: "heartbeat" });
  }

  advance(book: OrderBook): void {
    const [before, after] = [this.book, book].map(
      ({ long, short }) => new Map([...long, ...short].map((entry) => [entry.hash, entry])),
    );
    const changed = [...after.values()].filter((entry) => !isSame(entry, before.get(entry.hash)));
    const removed = [...before.keys()].filter((hash) => !after.has(hash));
    const isNews = changed.length + removed.length > 0 || book.closed !== this.book.closed;
    this.book = book;
    if (!isNews) return;

    this.seq++;
    const { block, closed, levels } = book;
    const [long, short] = [book.long, book.short].map((side) => side.map(({ hash }) => hash));
    const update = this.message({ type: "update", block, closed, levels, changed, long, short });
    if (this.updates.push(update) > KEPT_UPDATES) this.updates.shift();
    for (const subscriber of this.subscribers) subscriber(update);
  }

  private message(news: BookNews): string {
    return toWire({ feed: this.id, seq: this.seq, ...news } satisfies BookMessage);
  }
}

export interface Subscription {
  heartbeat(): string;
  leave(): void;
}

/** The books that are being watched. Each is read again and compared, so it shows what any instance has changed. */
export class Feeds {
  private readonly feeds = new Map<string, Feed>();

  constructor(private readonly read: BookReader) {}

  async subscribe(
    matchId: bigint,
    token: string,
    subscriber: Subscriber,
    resume?: { feed: string; seq: number },
  ): Promise<Subscription> {
    const key = `${matchId} ${token}`;
    if (!this.feeds.has(key)) {
      const book = await this.read(matchId, token);
      if (book.closed === "TOKEN_NOT_ALLOWED")
        throw new Refusal(book.closed, "Use one of the tokens in /v1/config.", { token });
      if (this.feeds.size >= MAX_FEEDS)
        throw new Refusal("RATE_LIMITED", "This instance streams all the books that it can.");
      if (!this.feeds.has(key)) this.feeds.set(key, new Feed(book));
    }
    const feed = this.feeds.get(key) as Feed;
    feed.join(subscriber, resume);
    return {
      heartbeat: () => feed.heartbeat(),
      leave() {
        feed.subscribers.delete(subscriber);
        feed.idleSince = Date.now();
      },
    };
  }

  async refresh(): Promise<void> {
    for (const [key, feed] of this.feeds) {
      if (feed.subscribers.size === 0 && Date.now() - feed.idleSince > LINGER_MS) this.feeds.delete(key);
      else
        feed.advance(await this.read(feed.book.matchId, feed.book.token).catch((error) => emptied(feed.book, error)));
    }
  }
}

function isSame(entry: BookOrder, earlier?: BookOrder): boolean {
  return entry.fillable === earlier?.fillable && entry.size === earlier.size;
}

/** A book that cannot be read must not go on looking live. */
function emptied(book: OrderBook, error: unknown): OrderBook {
  return { ...book, closed: toRefusal(error).code, long: [], short: [], levels: { long: [], short: [] } };
}
