// An operator can add a part to a deployment that is already indexed. Its logs so far must not be missed.
import type { Provider } from "ethers";
import type { Database } from "../store/database";
import { type DatedCheckpoint, forgetAfter, listCheckpoints, listIndexed } from "../store/history";
import { exclusively } from "../store/locks";
import { checkpoints, indexedContracts } from "../store/schema";

/** Makes these the store's contracts, and takes it back to before the first that is new to it. Returns whether it did. */
export async function rewindForAdded(
  db: Database,
  provider: Provider,
  addresses: string[],
  startBlock: number,
): Promise<boolean> {
  const known = await listIndexed(db);
  const added = addresses.filter((address) => !known.includes(address));
  if (added.length === 0 && known.length === addresses.length) return false;

  const [tip] = await listCheckpoints(db, 1);
  // A node that keeps no old state cannot say, and then everything is read again.
  const before = tip && (await lastBlockWithout(provider, added, startBlock, tip.block).catch(() => undefined));
  return exclusively(db, async (tx) => {
    // Another instance may have done this meanwhile.
    const present = await listIndexed(tx);
    const isNeeded = addresses.some((address) => !present.includes(address));
    if (isNeeded) await forgetAfter(tx, before?.block ?? -1);
    if (isNeeded && before) await tx.insert(checkpoints).values(before).onConflictDoNothing();
    await tx.delete(indexedContracts);
    await tx.insert(indexedContracts).values(addresses.map((address) => ({ address })));
    return isNeeded && tip !== undefined;
  });
}

async function lastBlockWithout(
  provider: Provider,
  addresses: string[],
  first: number,
  last: number,
): Promise<DatedCheckpoint | undefined> {
  const hasAny = async (block: number): Promise<boolean> =>
    (await Promise.all(addresses.map((address) => provider.getCode(address, block)))).some((code) => code !== "0x");
  let [without, withOne] = [first - 1, last + 1];
  while (withOne - without > 1) {
    const middle = Math.floor((without + withOne) / 2);
    if (await hasAny(middle)) withOne = middle;
    else without = middle;
  }
  const found = without < first ? null : await provider.getBlock(without);
  return found ? { block: without, hash: found.hash as string, timestamp: found.timestamp } : undefined;
}
