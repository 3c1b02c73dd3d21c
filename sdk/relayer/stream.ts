import type { BookMessage, BookUpdate, LevelsMessage } from "./messages";
import { keepConnected, type SocketClass, type Watch } from "./socket";
import type { MakerLevels } from "./swapTypes";
import type { BookOrder, OrderBook } from "./types";
import { withQuery } from "./wire";

export interface BookWatch extends Watch {
  matchId: bigint;
  token?: string;
  onBook(book: OrderBook): void;
}

export interface LevelsWatch extends Watch {
  /** Every maker that has levels. */
  onLevels(makers: MakerLevels[]): void;
}

export interface BookState {
  feed: string;
  seq: number;
  book: OrderBook;
}

export function watchBook(url: string, Socket: SocketClass, watch: BookWatch): () => void {
  const { matchId, token } = watch;
  let state: BookState | undefined;
  let isAway = false;

  const link = keepConnected<BookMessage>(Socket, {
    ...optionsOf(watch),
    url: () => withQuery(url, { matchId, token, feed: state?.feed, seq: state?.seq }),
    onDisconnect() {
      isAway = true;
      watch.onDisconnect?.();
    },
    onMessage(message) {
      const [next, wasAway] = [advanced(state, message), isAway];
      isAway = false;
      if (!next) return link.reconnect();
      state = next;
      if (message.type !== "heartbeat" || wasAway) watch.onBook(state.book);
    },
  });
  return link.stop;
}

export function watchLevels(url: string, Socket: SocketClass, watch: LevelsWatch): () => void {
  let makers: MakerLevels[] = [];

  return keepConnected<LevelsMessage>(Socket, {
    ...optionsOf(watch),
    url: () => url,
    onMessage(message) {
      if (message.type === "heartbeat") return;
      if (message.type === "snapshot") makers = message.makers;
      else {
        const { maker, updatedAt, ladders } = message;
        makers = makers.filter((other) => other.maker !== maker);
        if (ladders.length > 0) makers.push({ maker, updatedAt, ladders });
      }
      watch.onLevels(makers);
    },
  }).stop;
}

/** The methods stay bound, as a watch may be an instance of a class. */
export function optionsOf(watch: Watch): Watch {
  return {
    silenceMs: watch.silenceMs,
    onDisconnect: () => watch.onDisconnect?.(),
    onError: (error) => watch.onError?.(error),
  };
}

/** The state after a message, or undefined if one was missed. */
export function advanced(state: BookState | undefined, message: BookMessage): BookState | undefined {
  const { feed, seq } = message;
  if (message.type === "snapshot") return { feed, seq, book: message.book };
  if (state?.feed !== feed || seq !== state.seq + Number(message.type === "update")) return undefined;
  return message.type === "update" ? { feed, seq, book: applied(state.book, message) } : state;
}

function applied(book: OrderBook, { block, closed, levels, changed, ...sides }: BookUpdate): OrderBook {
  const entries = new Map([...book.long, ...book.short, ...changed].map((entry) => [entry.hash, entry]));
  const [long, short] = [sides.long, sides.short].map((hashes) => hashes.map((hash) => entries.get(hash) as BookOrder));
  return { matchId: book.matchId, token: book.token, block, ...(closed && { closed }), long, short, levels };
}
