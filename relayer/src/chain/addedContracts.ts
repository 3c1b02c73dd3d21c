// An operator can add a part to a deployment that is already indexed. Its logs so far must not be missed.
import type { Provider } from "ethers";
import type { Database } from "../store/database";
import { listCheckpoints, rewind } from "../store/history";
import { indexedContracts } from "../store/schema";

/** Takes the store back to before the first of these contracts that it has not indexed. Returns whether it did. */
export async function rewindForAdded(
  db: Database,
  provider: Provider,
  addresses: string[],
  startBlock: number,
): Promise<boolean> {
  const known = (await db.select().from(indexedContracts)).map(({ address }) => address);
  const added = addresses.filter((address) => !known.includes(address));
  if (added.length === 0) return false;

  const [tip] = await listCheckpoints(db, 1);
  // A node that keeps no old state cannot say, and then everything is read again.
  const before = tip && (await lastBlockWithout(provider, added, startBlock, tip.block).catch(() => undefined));
  const isNeeded = tip !== undefined && before?.number !== tip.block;
  if (isNeeded)
    while (!(await rewind(db, (await listCheckpoints(db, 1))[0], before?.number ?? -1, before?.hash ?? undefined)));

  await db
    .insert(indexedContracts)
    .values(added.map((address) => ({ address })))
    .onConflictDoNothing();
  return isNeeded;
}

async function lastBlockWithout(
  provider: Provider,
  addresses: string[],
  first: number,
  last: number,
): Promise<{ number: number; hash: string | null } | undefined> {
  const hasAny = async (block: number): Promise<boolean> =>
    (await Promise.all(addresses.map((address) => provider.getCode(address, block)))).some((code) => code !== "0x");
  let [without, withOne] = [first - 1, last + 1];
  while (withOne - without > 1) {
    const middle = Math.floor((without + withOne) / 2);
    if (await hasAny(middle)) withOne = middle;
    else without = middle;
  }
  return without < first ? undefined : ((await provider.getBlock(without)) ?? undefined);
}
