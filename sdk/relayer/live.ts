import { chunks } from "../core/chunks";
import { address, uint } from "../core/input";
import type { HistoryEntry } from "./accountTypes";
import type { AccountMessage, BookMessage, LiveMessage } from "./messages";
import { keepConnected, type Link, type SocketClass, type Watch } from "./socket";
import { advanced, type BookState, optionsOf } from "./stream";
import type { OrderBook, OrderReport } from "./types";
import { RelayerError } from "./wire";

export interface BookId {
  matchId: bigint;
  token: string;
}

export interface Topics {
  books?: readonly BookId[];
  accounts?: readonly string[];
}

export interface LiveWatch extends Watch, Topics {
  /** The whole book, at each change. */
  onBook?(book: OrderBook): void;
  /** An account's open orders, at the start and after each reconnection. */
  onOrders?(account: string, orders: OrderReport[]): void;
  /** An order was posted, filled, delisted or cancelled, or a block came after its expiry. */
  onOrder?(report: OrderReport): void;
  /** Each fill and payout, once and in order. Those made while the connection was down follow when it is back. */
  onEntry?(entry: HistoryEntry): void;
  /** Some entries were undone by a reorg, or too many were missed. Read the account's history again. */
  onGap?(account: string): void;
  /** One book or account cannot be followed. The others go on. By default it goes to `onError`. */
  onRefused?(error: RelayerError, topic: Partial<BookId> & { account?: string }): void;
}

/** Entries up to this one have been passed on. Without `logIndex`, so have all of its block. */
type Seen = { block: number; logIndex?: number };

const TOPICS_TO_A_MESSAGE = 200;

const keyOf = ({ matchId, token }: BookId): string => `${matchId} ${token}`;

/** One connection that follows many books and accounts, and comes back until it is stopped. */
export class Live {
  private readonly books = new Map<string, BookId & { state?: BookState }>();
  private readonly accounts = new Map<string, Seen | undefined>();
  private readonly link: Link;

  constructor(
    private readonly watch: LiveWatch,
    { url, apiKey, Socket }: { url: string; apiKey?: string; Socket: SocketClass },
  ) {
    this.add(watch);
    this.link = keepConnected<LiveMessage>(Socket, {
      ...optionsOf(watch),
      url: () => url,
      onOpen: () => {
        if (apiKey) this.link.send({ type: "hello", apiKey });
        this.ask([...this.books.values()], [...this.accounts.keys()]);
      },
      onMessage: (message) => this.receive(message),
    });
  }

  follow(topics: Topics): void {
    this.ask(...this.add(topics));
  }

  unfollow(topics: Topics): void {
    const [books, accounts] = checked(topics);
    for (const book of books) this.books.delete(keyOf(book));
    for (const account of accounts) this.accounts.delete(account);
    this.send(
      "unfollow",
      books,
      accounts.map((account) => ({ account })),
    );
  }

  stop(): void {
    this.link.stop();
  }

  /** Gives those that are new. */
  private add(topics: Topics): [BookId[], string[]] {
    const [books, accounts] = checked(topics);
    return [
      books.filter((book) => !this.books.has(keyOf(book)) && this.books.set(keyOf(book), book)),
      accounts.filter((account) => !this.accounts.has(account) && this.accounts.set(account, undefined)),
    ];
  }

  private ask(books: (BookId & { state?: BookState })[], accounts: string[]): void {
    const afterBlock = (seen?: Seen): number | undefined => seen && seen.block - Number(seen.logIndex !== undefined);
    this.send(
      "follow",
      books.map(({ matchId, token, state }) => ({ matchId, token, feed: state?.feed, seq: state?.seq })),
      accounts.map((account) => ({ account, afterBlock: afterBlock(this.accounts.get(account)) })),
    );
  }

  private send(type: string, books: object[], accounts: object[]): void {
    for (const some of chunks(accounts, TOPICS_TO_A_MESSAGE)) this.link.send({ type, accounts: some });
    for (const some of chunks(books, TOPICS_TO_A_MESSAGE)) this.link.send({ type, books: some });
  }

  private receive(message: LiveMessage): void {
    if (message.type === "refused") {
      const { matchId, token, account } = message;
      const error = new RelayerError(message.error);
      this.books.delete(`${matchId} ${token}`);
      this.accounts.delete(`${account}`);
      if (this.watch.onRefused) this.watch.onRefused(error, { matchId, token, account });
      else this.watch.onError?.(error);
    } else if ("feed" in message) this.receiveBook(message);
    else if ("account" in message && this.accounts.has(message.account)) this.receiveAccount(message);
  }

  private receiveBook(message: BookMessage): void {
    const followed = this.books.get(keyOf(message));
    // What was on its way when the book was last unfollowed can come ahead of the new snapshot.
    if (!followed || (!followed.state && message.type !== "snapshot")) return;
    followed.state = advanced(followed.state, message);
    if (followed.state) this.watch.onBook?.(followed.state.book);
    else this.ask([followed], []);
  }

  private receiveAccount(message: AccountMessage): void {
    const { account } = message;
    if (message.type === "order") return this.watch.onOrder?.(message.report);
    if (message.type === "entry") {
      const [seen, { block, logIndex }] = [this.accounts.get(account), message.entry];
      if (seen && (block < seen.block || (block === seen.block && logIndex <= (seen.logIndex ?? Infinity)))) return;
      this.accounts.set(account, { block, logIndex });
      return this.watch.onEntry?.(message.entry);
    }
    this.accounts.set(account, { block: message.block });
    if (message.type === "gap") this.watch.onGap?.(account);
    else this.watch.onOrders?.(account, message.orders);
  }
}

function checked({ books = [], accounts = [] }: Topics): [BookId[], string[]] {
  return [
    books.map(({ matchId, token }) => ({ matchId: uint("matchId", matchId), token: address("token", token) })),
    accounts.map((account) => address("account", account)),
  ];
}
