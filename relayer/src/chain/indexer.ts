import type { Block, Log } from "ethers";
import type { Logger } from "pino";
import { chunks } from "../../../sdk/core";
import type { Config } from "../core/config";
import { coalesce } from "../core/loop";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import { appendRange, type Checkpoint, listCheckpoints, noRows, rewind, type Rows } from "../store/history";
import { rewindForAdded } from "./addedContracts";
import type { Chain } from "./connect";
import { LogReader } from "./logReader";
import { Pulse } from "./pulse";
import { Rereads } from "./rereads";
import { View } from "./view";

/** A feature's contracts, and what their logs mean. */
export interface LogSource {
  addresses: string[];
  /** Adds the rows for its own logs among these. */
  read(logs: Log[], rows: Rows, timesOf: BlockTimes): Promise<void>;
}

export type BlockTimes = (blocks: number[]) => Promise<Map<number, bigint>>;

type Settings = Pick<Config, "deployment" | `SBET_${"POLL" | "STALE" | "FROZEN" | "REREAD" | "RPC_TIMEOUT"}_MS`>;

const BLOCKS_AT_ONCE = 25;
/** No node lags by so much, so a range this far behind the head is read only once. */
const SETTLED_SECONDS = 3_600;

/** Follows the chain into the store. Several can share one store: each range is added by whichever is first. */
export class Indexer {
  headBlock = 0;
  indexedBlock = 0;
  /** How many times this instance has rewound the store: for a reorg, and for logs that a node had left out. */
  reorgs = 0;
  repairs = 0;
  /** Why the last attempt failed, until one succeeds. */
  failure?: "node" | "store";
  /** Whether the store has been taken back to before the view, and has yet to catch up with it. */
  isRewound = false;
  /** Called as soon as `view` is of a new block. */
  onBlock?: () => void;
  readonly pulse: Pulse;

  private latest?: View;
  private syncedAt = 0;
  private readonly logs: LogReader;
  private readonly rereads: Rereads;
  private readonly passes = coalesce(() => this.catchUp());
  private hasCheckedContracts = false;
  private stopped = false;

  constructor(
    private readonly chain: Chain,
    private readonly db: Database,
    private readonly sources: readonly LogSource[],
    private readonly settings: Settings,
    private readonly log: Logger,
  ) {
    this.logs = new LogReader(chain.provider, [...new Set(sources.flatMap(({ addresses }) => addresses))]);
    this.rereads = new Rereads(db, settings.SBET_REREAD_MS);
    this.pulse = new Pulse(chain.provider, settings.SBET_FROZEN_MS);
  }

  get isReady(): boolean {
    return this.latest !== undefined;
  }

  /** Whether it has been out of step for too long to serve its last good block. An attempt can also hang. */
  get isStale(): boolean {
    const { SBET_STALE_MS, SBET_POLL_MS, SBET_RPC_TIMEOUT_MS } = this.settings;
    const ageMs = Date.now() - this.syncedAt;
    if (this.failure) return ageMs >= SBET_STALE_MS;
    return this.isReady && ageMs > SBET_STALE_MS + SBET_POLL_MS + SBET_RPC_TIMEOUT_MS;
  }

  get viewBlock(): number | undefined {
    return this.latest?.block.number;
  }

  /** The chain as of the last indexed block. Throws once that is stale. */
  get view(): View {
    if (this.isStale)
      throw new Refusal("UNAVAILABLE", `The relayer has lost its ${this.failure ?? "node"}. Try again.`);
    if (!this.latest) throw new Refusal("UNAVAILABLE", "The relayer is still reading the chain. Try again.");
    return this.latest;
  }

  /** Catches up with the chain as it is now. Callers that arrive during one pass share the next. */
  sync(): Promise<void> {
    return this.passes.run();
  }

  /** Reads again the ranges that are overdue for it, as no new block has brought a read that covers them. */
  async reread(): Promise<void> {
    const { rereads, logs } = this;
    // Even while indexing fails, as a log that was left out can be why.
    if (!this.hasCheckedContracts) return;
    for (let range = await rereads.overdue(0, 2); range && !this.stopped;) {
      const to = Math.max(range.block, Math.min(this.indexedBlock, range.fromBlock + logs.span - 1));
      const lacking = await rereads.compare(range.fromBlock, to, await logs.read(range.fromBlock, to));
      if (lacking !== undefined) return this.repairFrom(lacking).then(() => this.sync());
      range = await rereads.overdue(range.block + 1, 2);
    }
  }

  /** Ends a long catch-up at its next range. */
  async stop(): Promise<void> {
    this.stopped = true;
    await this.passes.idle();
  }

  private async catchUp(): Promise<void> {
    try {
      if (!this.hasCheckedContracts) await this.checkContracts();
      const head = await this.advanceToHead();
      const isNew = head && this.latest?.block.hash !== head.hash;
      if (isNew)
        this.latest = new View(this.chain, {
          number: head.number,
          hash: head.hash as string,
          timestamp: head.timestamp,
        });
      [this.failure, this.syncedAt, this.isRewound] = [undefined, Date.now(), false];
      if (isNew) this.onBlock?.();
    } catch (error) {
      this.failure = "query" in Object(error) ? "store" : "node";
      throw error;
    }
  }

  private async checkContracts(): Promise<void> {
    const { chain, db, logs, settings } = this;
    if (await rewindForAdded(db, chain.provider, logs.addresses, settings.deployment.startBlock))
      this.log.info("The deployment has contracts that were not indexed. Reading their logs");
    const { startBlock } = settings.deployment;
    const earlier =
      startBlock > 0 && (await chain.provider.getCode(chain.exchange.address, startBlock - 1).catch(() => "0x"));
    if (earlier && earlier !== "0x")
      this.log.warn({ startBlock }, "The exchange is older than SBET_START_BLOCK, so its earlier history is missing");
    this.hasCheckedContracts = true;
  }

  private async advanceToHead(): Promise<Block | undefined> {
    let head: Block | undefined;
    while (!this.stopped) {
      // The tip is read first, so that another instance's progress is never taken for a reorg.
      const [tip] = await listCheckpoints(this.db, 1);
      // One answer serves all the ranges up to it, unless it has grown old meanwhile.
      if (!head || !tip || tip.block + this.logs.span >= head.number) head = await this.readHead();
      this.indexedBlock = tip?.block ?? 0;
      if (tip?.hash === head.hash) return head;
      // The store has been emptied, so its orders no longer agree with the view.
      if (!tip) this.latest = undefined;
      else if (tip.block < (this.viewBlock ?? 0)) this.isRewound = true;

      if (tip && head.number <= tip.block) await this.followShorter(tip, head);
      else if (await this.indexRange(tip, head)) return head;
    }
    return undefined;
  }

  private async readHead(): Promise<Block> {
    const head = (await this.chain.provider.getBlock("latest")) ?? this.behind();
    this.headBlock = head.number;
    this.pulse.note(head);
    return head;
  }

  /** A node that lags must not undo what has been indexed. Only a local chain shrinks for good. */
  private async followShorter(tip: Checkpoint, head: Block): Promise<void> {
    if (head.number < tip.block && (!this.chain.isLocal || (await this.stands(tip)))) this.behind();
    await this.rewindFrom(tip);
  }

  /** Returns whether it reached the head. For one new block, that takes one call. */
  private async indexRange(tip: Checkpoint | undefined, head: Block): Promise<boolean> {
    const from = tip ? tip.block + 1 : this.settings.deployment.startBlock;
    if (from > head.number) throw new Error(`The chain has not reached the start block, ${from}.`);
    const { span } = this.logs;
    const to = Math.min(head.number, from + span - 1);
    const readFrom = Math.max(to - span + 1, Math.min(from, (await this.rereads.wantedFrom()) ?? from));

    // A reorg after this shows at the next pass, when the block no longer stands.
    const last = to === head.number ? head : ((await this.chain.provider.getBlock(to)) ?? this.behind());
    const read = await this.logs.tryRead(readFrom, to);
    if (!read) return false;
    if (tip && !(to === from ? last.parentHash === tip.hash : await this.stands(tip))) {
      await this.rewindFrom(tip);
      return false;
    }
    if (read.some(({ blockNumber, blockHash }) => blockNumber === to && blockHash !== last.hash))
      throw new Error(`The node's logs of block ${to} are from another fork.`);

    const lacking = readFrom < from ? await this.rereads.compare(readFrom, from - 1, read) : undefined;
    if (lacking !== undefined) {
      await this.repairFrom(lacking);
      return false;
    }

    const [logs, rows] = [read.filter(({ blockNumber }) => blockNumber >= from), noRows()];
    for (const source of this.sources) await source.read(logs, rows, (blocks) => this.timesOf(blocks, last));
    const end = { block: to, hash: last.hash as string, timestamp: last.timestamp };
    const isRecent = head.timestamp - last.timestamp < SETTLED_SECONDS;
    if (
      !(await appendRange(
        this.db,
        tip,
        end,
        rows,
        this.logs.addresses,
        isRecent ? { fromBlock: from, logCount: logs.length } : undefined,
      ))
    )
      return false;
    this.indexedBlock = to;
    return last === head;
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
    if (common >= tip.block) throw new Error("The nodes disagree on the latest block.");
    if (!(await rewind(this.db, tip, common))) return;
    this.reorgs++;
    this.log.warn({ from: tip.block, to: common }, "The chain was reorganised");
  }

  private async repairFrom(block: number): Promise<void> {
    this.isRewound = true;
    if (!(await rewind(this.db, (await listCheckpoints(this.db, 1))[0], block - 1))) return;
    this.repairs++;
    this.log.warn({ block }, "A node had left out logs. Reading them again");
  }

  /** A node that lacks the block says nothing about it. */
  private async stands({ block, hash }: Checkpoint): Promise<boolean> {
    const found = await this.chain.provider.getBlock(block);
    if (!found && !(this.chain.isLocal && block > this.headBlock)) this.behind();
    return found?.hash === hash;
  }

  private behind(): never {
    this.chain.provider.nextNode();
    throw new Error("The node is behind the store.");
  }
}
