// The blocks of this program's own transactions, so that a relayer is never believed on an earlier state.

/** By then any relayer has the block, or a reorg has taken it away. */
const REMEMBERED_MS = 60_000;

const latest = new Map<bigint, { block: number; at: number }>();

export function noteMined(chainId: bigint, block: number): void {
  latest.set(chainId, { block, at: Date.now() });
}

/** As `chainId:block`, for each chain. */
export function recentlyMined(): string[] {
  const recent = [...latest].filter(([, { at }]) => Date.now() - at < REMEMBERED_MS);
  return recent.map(([chainId, { block }]) => `${chainId}:${block}`);
}
