import type { Block, Log } from "ethers";
import type { Logger } from "pino";
import { chunks } from "../../../sdk/core";
import { coalesce } from "../core/loop";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import { appendRange, type Checkpoint, listCheckpoints, noRows, rewind, type Rows } from "../store/history";
import type { Chain } from "./connect";
import { View } from "./view";

/** A feature's contracts, and what their logs mean. */
export interface LogSource {
  addresses: string[];
  /** Adds the rows for its own logs among these. */
  read(logs: Log[], rows: Rows, timesOf: BlockTimes): Promise<void>;
}

export type BlockTimes = (blocks: number[]) => Promise<Map<number, bigint>>;

const MAX_SPAN = 10_000;
const BLOCKS_AT_ONCE = 25;

/** Follows the chain into the store. Several can share one store: each range is added by whichever is first. */
export class Indexer {
  headBlock = 0;
  indexedBlock = 0;
  reorgs = 0;
  /** Why the last attempt failed, until one succeeds. */
  failure?: "node" | "store";
  /** Called as soon as `view` is of a new block. */
  onBlock?: () => void;

  private latest?: View;
  private span = MAX_SPAN;
  private readonly passes = coalesce(() => this.catchUp());
  private stopped = false;

  constructor(
    private readonly chain: Chain,
    private readonly db: Database,
    private readonly sources: readonly LogSource[],
    private readonly startBlock: number,
    private readonly log: Logger,
  ) {}

  get isReady(): boolean {
    return this.latest !== undefined;
  }

  get viewBlock(): number | undefined {
    return this.latest?.block.number;
  }

  /** The chain as of the last indexed block. Throws while that could be stale. */
  get view(): View {
    if (this.failure) throw new Refusal("UNAVAILABLE", `The relayer has lost its ${this.failure}. Try again.`);
    if (!this.latest) throw new Refusal("UNAVAILABLE", "The relayer is still reading the chain. Try again.");
    return this.latest;
  }

  /** Catches up with the chain as it is now. Callers that arrive during one pass share the next. */
  sync(): Promise<void> {
    return this.passes.run();
  }

  /** Ends a long catch-up at its next range. */
  async stop(): Promise<void> {
    this.stopped = true;
    await this.passes.idle();
  }

  private async catchUp(): Promise<void> {
    try {
      const head = await this.advanceToHead();
      const isNew = head && this.latest?.block.hash !== head.hash;
      if (isNew)
        this.latest = new View(this.chain, {
          number: head.number,
          hash: head.hash as string,
          timestamp: head.timestamp,
        });
      this.failure = undefined;
      if (isNew) this.onBlock?.();
    } catch (error) {
      this.failure = "query" in Object(error) ? "store" : "node";
      throw error;
    }
  }

  private async advanceToHead(): Promise<Block | undefined> {
    while (!this.stopped) {
      // The tip is read first, so that another instance's progress is never taken for a reorg.
      const [tip] = await listCheckpoints(this.db, 1);
      const head = (await this.chain.provider.getBlock("latest")) as Block;
      [this.headBlock, this.indexedBlock] = [head.number, tip?.block ?? 0];
      if (tip?.hash === head.hash) return head;

      // A node that lags must not undo what another instance has indexed. Only a local chain shrinks for good.
      if (tip && head.number < tip.block && !this.chain.isLocal) throw new Error("The node is behind the store.");
      // The store has been rewound, so its orders no longer agree with the view.
      if (this.latest && (tip?.block ?? -1) < this.latest.block.number) this.latest = undefined;

      if (tip && !(await this.stands(tip))) await this.rewindFrom(tip);
      else if ((await this.indexRange(tip, head)) === head) return head;
    }
    return undefined;
  }

  /** Returns the block that it reached, if any. */
  private async indexRange(tip: Checkpoint | undefined, head: Block): Promise<Block | undefined> {
    const from = tip ? tip.block + 1 : this.startBlock;
    if (from > head.number) throw new Error(`The chain has not reached the start block, ${from}.`);
    const to = Math.min(head.number, from + this.span - 1);
    const last = to === head.number ? head : await this.chain.provider.getBlock(to);
    const logs = await this.readLogs(from, to);
    if (!last || !logs) return undefined;

    const rows = noRows();
    for (const source of this.sources) await source.read(logs, rows, (blocks) => this.timesOf(blocks, last));
    const end = { block: to, hash: last.hash as string, timestamp: last.timestamp };
    // The logs are those between the two only if both stood before and after they were read.
    if ((await Promise.all([this.stands(end), !tip || this.stands(tip)])).includes(false)) return undefined;
    if (!(await appendRange(this.db, tip, end, rows))) return undefined;
    this.indexedBlock = to;
    return last;
  }

  /** Undefined if the node refused the range, which is then halved. It grows back slowly. */
  private async readLogs(fromBlock: number, toBlock: number): Promise<Log[] | undefined> {
    const address = this.sources.flatMap(({ addresses }) => addresses);
    try {
      const logs = await this.chain.provider.getLogs({ address, fromBlock, toBlock });
      this.span = Math.min(MAX_SPAN, Math.ceil(this.span * 1.1));
      return logs;
    } catch (error) {
      if (fromBlock === toBlock) throw error;
      this.span = Math.ceil((toBlock - fromBlock) / 2);
      return undefined;
    }
  }

  private async timesOf(blocks: number[], known: Block): Promise<Map<number, bigint>> {
    const times = new Map<number, bigint>();
    for (const numbers of chunks([...new Set(blocks)], BLOCKS_AT_ONCE)) {
      const read = numbers.map((number) => (number === known.number ? known : this.chain.provider.getBlock(number)));
      for (const block of await Promise.all(read)) {
        if (!block) throw new Error("The node lacks a block whose logs it gave.");
        times.set(block.number, BigInt(block.timestamp));
      }
    }
    return times;
  }

  private async rewindFrom(tip: Checkpoint): Promise<void> {
    let common = -1;
    for (const checkpoint of await listCheckpoints(this.db)) {
      if (!(await this.stands(checkpoint))) continue;
      common = checkpoint.block;
      break;
    }
    if (!(await rewind(this.db, tip, common))) return;
    this.reorgs++;
    this.log.warn({ from: tip.block, to: common }, "The chain was reorganised");
  }

  private async stands({ block, hash }: Checkpoint): Promise<boolean> {
    return (await this.chain.provider.getBlock(block))?.hash === hash;
  }
}
