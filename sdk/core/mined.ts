// The blocks of this program's own transactions, so that no node or relayer is believed on an earlier state.

/** By then any node has the block, or a reorg has taken it away. */
const REMEMBERED_MS = 60_000;

export interface Mined {
  block: number;
  /** The accounts that sent them. */
  senders: Set<string>;
}

const latest = new Map<bigint, Mined & { at: number }>();

export function noteMined(chainId: bigint, block: number, sender?: string): void {
  const { block: highest = 0, senders = new Set<string>() } = lastMined(chainId) ?? {};
  if (sender) senders.add(sender);
  latest.set(chainId, { block: Math.max(block, highest), senders, at: Date.now() });
}

export function lastMined(chainId: bigint): Mined | undefined {
  const mined = latest.get(chainId);
  return mined && Date.now() - mined.at < REMEMBERED_MS ? mined : undefined;
}

/** For a local chain that has been wound back. */
export function forgetMined(chainId: bigint): void {
  latest.delete(chainId);
}

/** As `chainId:block`, for each chain. */
export function recentlyMined(): string[] {
  return [...latest].flatMap(([chainId, { block }]) => (lastMined(chainId) ? `${chainId}:${block}` : []));
}
