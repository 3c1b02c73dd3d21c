import { useCallback, useSyncExternalStore } from "react";
import { MAX_PRICE, type OrderBook, type Prices, stakeAt } from "../../../sdk";
import { useFeed } from "../core/context";
import type { Selection, Side } from "../core/subjects";

/** What a taker can have at one price. */
export interface Level {
  /** The long side's, whose odds are shown for both sides. */
  price: bigint;
  /** The most that the taker can stake. */
  stake: bigint;
}

export function useBook({ matchId, token }: Selection): OrderBook | undefined {
  const feed = useFeed();
  const subscribe = useCallback(
    (listener: () => void) => feed.watchBook({ matchId, token }, listener),
    [feed, matchId, token],
  );
  return useSyncExternalStore(subscribe, () => feed.bookOf({ matchId, token }));
}

/** Turns the long side's price into a side's own, and back. */
export function ownPrice(price: bigint, side: Side): bigint {
  return side === "long" ? price : MAX_PRICE - price;
}

/** Best first. */
export function levelsOf(book: OrderBook, side: Side): Level[] {
  const levels = book.levels[side === "long" ? "short" : "long"];
  return levels.map(({ price, size }) => ({ price, stake: stakeAt(size, ownPrice(price, side)) }));
}

/** The best on the book or at the AMM. Until the live book has come, it is the one that was listed. */
export function useBestPrice(selection: Selection, side: Side, listed: Prices & { price?: bigint }): Partial<Level> {
  const [book, { subject }] = [useBook(selection), selection];
  const own = side === "long" ? listed.longPrice : listed.shortPrice;
  const best: Partial<Level> = book ? (levelsOf(book, side)[0] ?? {}) : { price: own && ownPrice(own, side) };

  // The AMM only sells outcomes, so it takes a lay only where one other outcome is all that is left.
  const hasAmm =
    subject.kind === "market" && subject.market.isOpen && (side === "long" || subject.market.outcomes.length === 2);
  if (!hasAmm || !listed.price) return best;
  return best.price && ownPrice(best.price, side) <= ownPrice(listed.price, side) ? best : { price: listed.price };
}
