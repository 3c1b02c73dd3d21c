import { pruneOrders } from "./bets/queries/pruning";
import type { Indexer } from "./chain/indexer";
import type { Database } from "./store/database";
import { pruneSwapOrders } from "./swaps/queries/orders";

/** Deletes the orders of every kind that have been closed for this many days, by the chain's clock. */
export async function prune(db: Database, indexer: Indexer, keptDays: number): Promise<void> {
  if (!indexer.isReady) return;
  const now = BigInt(indexer.view.block.timestamp);
  const before = now - BigInt(keptDays * 86_400);
  await pruneOrders(db, now, before);
  await pruneSwapOrders(db, now, before);
}
