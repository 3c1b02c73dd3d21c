import type { BookId, HistoryEntry, Live, OrderBook, Relayer } from "../../../sdk";

/** Each message counts against the relayer's rate limit, so what scrolls past is never asked for. */
const SETTLE_MS = 300;
/** The relayer lets one address follow 200, over all its tabs. The rest keep their listed prices. */
const MAX_BOOKS = 90;

interface Watched extends BookId {
  listeners: Set<() => void>;
  book?: OrderBook;
  isFollowed?: boolean;
}

export interface FeedEvents {
  onEntry?(entry: HistoryEntry): void;
  /** Something of the account's has changed, or may have. */
  onAccountChange?(): void;
  onDisconnect?(): void;
}

const keyOf = ({ matchId, token }: BookId): string => `${matchId} ${token}`;

/** One connection for the books that are on screen, and for the connected account. */
export class LiveFeed {
  events: FeedEvents = {};
  private readonly watched = new Map<string, Watched>();
  private readonly live: Live;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(relayer: Relayer) {
    const changed = (): void => this.events.onAccountChange?.();
    this.live = relayer.watch({
      onBook: (book) => this.show(this.watched.get(keyOf(book)), book),
      onEntry: (entry) => (this.events.onEntry?.(entry), changed()),
      ...{ onOrder: changed, onOrders: changed, onGap: changed },
      onDisconnect: () => {
        for (const each of this.watched.values()) if (each.book) this.show(each, undefined);
        this.events.onDisconnect?.();
      },
    });
  }

  bookOf(id: BookId): OrderBook | undefined {
    return this.watched.get(keyOf(id))?.book;
  }

  /** Each of these two gives the function that ends it. */
  watchBook(id: BookId, listener: () => void): () => void {
    const entry = this.watched.get(keyOf(id)) ?? { ...id, listeners: new Set() };
    this.watched.set(keyOf(id), entry);
    entry.listeners.add(listener);
    this.settleSoon();
    return () => {
      entry.listeners.delete(listener);
      this.settleSoon();
    };
  }

  watchAccount(account: string): () => void {
    this.live.follow({ accounts: [account] });
    return () => this.live.unfollow({ accounts: [account] });
  }

  private show(entry: Watched | undefined, book: OrderBook | undefined): void {
    if (!entry) return;
    entry.book = book;
    for (const listener of entry.listeners) listener();
  }

  private settleSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const gone = [...this.watched.values()].filter(({ listeners }) => listeners.size === 0);
      for (const entry of gone) this.watched.delete(keyOf(entry));
      this.live.unfollow({ books: gone.filter(({ isFollowed }) => isFollowed) });

      const wanted = [...this.watched.values()].slice(0, MAX_BOOKS);
      for (const entry of wanted) entry.isFollowed = true;
      this.live.follow({ books: wanted });
    }, SETTLE_MS);
  }
}
