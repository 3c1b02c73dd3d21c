import type { Block } from "ethers";
import type { NodeProvider } from "../../../sdk/node";

/** Notices a node that answers, but has no new blocks. */
export class Pulse {
  private highest = -1;
  private roseAt = Date.now();
  private movedOnAt = 0;

  /** @param frozenMs 0 for a chain that makes blocks only on demand. */
  constructor(
    private readonly provider: NodeProvider,
    private readonly frozenMs: number,
  ) {}

  /** How long ago the last new block came. */
  get quietMs(): number {
    return Date.now() - this.roseAt;
  }

  get isFrozen(): boolean {
    return this.frozenMs > 0 && this.quietMs > this.frozenMs;
  }

  /** Takes each answer for the latest block. The next node is tried well before this one counts as frozen. */
  note({ number, timestamp }: Block): void {
    const now = Date.now();
    // A restart must not hide it, so the first block is as old as it says.
    if (number > this.highest) this.roseAt = this.highest < 0 ? Math.min(now, 1000 * timestamp) : now;
    this.highest = Math.max(this.highest, number);

    if (this.frozenMs === 0 || now - Math.max(this.roseAt, this.movedOnAt) < this.frozenMs / 4) return;
    this.movedOnAt = now;
    this.provider.nextNode();
  }
}
