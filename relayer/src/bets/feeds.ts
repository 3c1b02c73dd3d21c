import { randomUUID } from "node:crypto";
import { min } from "../../../sdk/core";
import { type BookMessage, type BookNews, type BookOrder, type OrderBook, toWire } from "../../../sdk/relayer";
import type { Indexer } from "../chain/indexer";
import type { View } from "../chain/view";
import { LIMITS } from "../core/limits";
import { Refusal, toRefusal } from "../core/refusal";
import { lastVersion } from "../store/locks";
import { readBook, type Sources } from "./depth";
import { booksChanged } from "./queries/orders";

export type Subscriber = (message: string) => void;

const KEPT_UPDATES = 256;
const MAX_FEEDS = 2_000;
/** How long a feed outlasts its last subscriber, for that one to resume. */
const LINGER_MS = 60_000;
/** A postdated order comes into force with no other change, so a book is read at least this often. */
const MAX_AGE_SECONDS = 5n;

/** One book's changes, numbered. The numbers mean something only with the feed's id. */
class Feed {
  readonly subscribers = new Set<Subscriber>();
  idleSince = Date.now();
  /** The view that `book` is of, and the last second in which it holds. Unset if it must be read again. */
  readAt?: { view: View; until: bigint };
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
    if (book === this.book) return;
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
    const { matchId, token } = this.book;
    return toWire({ matchId, token, feed: this.id, seq: this.seq, ...news } satisfies BookMessage);
  }
}

export interface Subscription {
  heartbeat(): string;
  leave(): void;
}

/** The books that are being watched. Each is read again when a block comes, or any instance changes its orders. */
export class Feeds {
  private readonly feeds = new Map<string, Feed>();

  private version?: bigint;

  constructor(
    private readonly sources: Sources,
    private readonly indexer: Indexer,
  ) {}

  async subscribe(
    matchId: bigint,
    token: string,
    subscriber: Subscriber,
    resume?: { feed: string; seq: number },
  ): Promise<Subscription> {
    const key = `${matchId} ${token}`;
    if (!this.feeds.has(key)) {
      const book = await readBook(this.sources, this.indexer.view, matchId, token, LIMITS.maxBookDepth);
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
    if (this.feeds.size === 0) return void (this.version = undefined);
    if (this.indexer.isRewound && !this.indexer.isStale) return;
    await this.noteChanges().catch(() => this.feeds.forEach((feed) => (feed.readAt = undefined)));
    for (const [key, feed] of this.feeds) {
      if (feed.subscribers.size === 0 && Date.now() - feed.idleSince > LINGER_MS) this.feeds.delete(key);
      else feed.advance(await this.present(feed).catch((error) => emptied(feed, error)));
    }
  }

  private async noteChanges(): Promise<void> {
    const { db } = this.sources;
    const [before, last] = [this.version, await lastVersion(db)];
    // With no earlier version, every feed is new, and so is read anyway.
    for (const { matchId, token } of before === undefined || before === last ? [] : await booksChanged(db, before)) {
      const feed = this.feeds.get(`${matchId} ${token}`);
      if (feed) feed.readAt = undefined;
    }
    this.version = last;
  }

  private async present(feed: Feed): Promise<OrderBook> {
    const { view } = this.indexer;
    const { now } = view;
    if (feed.readAt?.view === view && now <= feed.readAt.until) return feed.book;

    const { matchId, token } = feed.book;
    const [book, { closesAt }] = await Promise.all([
      readBook(this.sources, view, matchId, token, LIMITS.maxBookDepth),
      view.match(matchId),
    ]);
    const ends = [closesAt - 1n, ...[...book.long, ...book.short].map(({ order }) => order.expiry)];
    feed.readAt = { view, until: min(now + MAX_AGE_SECONDS, ...ends.filter((end) => end >= now)) };
    return book;
  }
}

function isSame(entry: BookOrder, earlier?: BookOrder): boolean {
  return entry.fillable === earlier?.fillable && entry.size === earlier.size;
}

/** A book that cannot be read must not go on looking live. */
function emptied(feed: Feed, error: unknown): OrderBook {
  feed.readAt = undefined;
  return { ...feed.book, closed: toRefusal(error).code, long: [], short: [], levels: { long: [], short: [] } };
}
