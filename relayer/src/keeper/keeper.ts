import { isError } from "ethers";
import type { Logger } from "pino";
import type { Indexer } from "../chain/indexer";
import { BoundedMap } from "../core/boundedMap";
import { causeOf } from "../core/log";
import type { Metrics } from "../http/metrics";
import type { Lease } from "../store/lease";
import type { Duty, Job } from "./job";
import type { Pending } from "./pending";

const HOUR_MS = 3_600_000;
const FIRST_RETRY_MS = 5_000;
const MAX_REMEMBERED = 100_000;

/** Sends the transactions that anyone may send and somebody must. Of several instances, the lease's holder does. */
export class Keeper {
  isActive = false;
  /** Work that comes back, such as a payout that its token refuses, waits twice as long each time. */
  private readonly tried = new BoundedMap<string, { waitMs: number; until: number }>(MAX_REMEMBERED);
  private hour = { endsAt: 0, gas: noGas() };
  private idleAt?: string;

  constructor(
    private readonly pending: Pending,
    private readonly lease: Lease,
    private readonly indexer: Indexer,
    private readonly duties: readonly Duty[],
    private readonly gasPerHour: number,
    private readonly log: Logger,
    private readonly sent: Metrics["keeperJobs"],
  ) {}

  /** Takes or renews the lease. It runs apart from the work, so that waiting for a block does not lose it. */
  async renew(): Promise<void> {
    this.isActive = await this.lease.hold().catch((error) => {
      this.isActive = false;
      throw error;
    });
  }

  async resign(): Promise<void> {
    this.isActive = false;
    await this.lease.release();
  }

  async work(): Promise<void> {
    const { indexer } = this;
    if (!this.isActive || !indexer.isReady || indexer.failure || indexer.isStale || indexer.isRewound) return;
    if (this.pending.isKnown && !(await this.pending.isClear())) return;

    const { view } = indexer;
    const moment = `${view.block.hash} ${view.now / 5n}`;
    for (const duty of this.duties) {
      if (duty.followsChain && moment === this.idleAt) continue;
      for await (const job of duty.jobs(indexer.view, (key) => this.isWaiting(key))) await this.run(job);
    }
    this.idleAt = moment;
  }

  private isWaiting(key: string): boolean {
    return Date.now() < (this.tried.get(key)?.until ?? 0);
  }

  private async run({ kind, key, send }: Job): Promise<void> {
    const { log, sent, indexer } = this;
    const last = this.tried.get(key);
    if (!this.isActive || this.isWaiting(key) || !(await this.lease.hold())) return;
    if (!(await this.canSend(kind))) return;
    try {
      const transaction = await send();
      if (!transaction) return;
      this.hour.gas[budgetOf(kind)] += Number(transaction.gasLimit);
      await this.pending.mined(transaction);
      sent.inc({ kind, outcome: "sent" });
      log.info({ kind, transaction: transaction.hash }, "The keeper sent a transaction");
    } catch (error) {
      sent.inc({ kind, outcome: "failed" });
      log.warn({ kind, cause: causeOf(error) }, "A keeper's job failed");
      if (isError(error, "REPLACEMENT_UNDERPRICED")) await this.pending.suspect();
    }
    const waitMs = last ? 2 * last.waitMs : FIRST_RETRY_MS;
    this.tried.set(key, { waitMs, until: Date.now() + waitMs });
    await indexer.sync();
  }

  /** Not past the hour's gas, as dust can make work without end, nor behind a transaction that is still pending. */
  private async canSend(kind: Job["kind"]): Promise<boolean> {
    if (Date.now() >= this.hour.endsAt) this.hour = { endsAt: Date.now() + HOUR_MS, gas: noGas() };
    // Swaps stop at half, so that they cannot use up what results and payouts need.
    if (this.hour.gas[budgetOf(kind)] * (kind === "swap" ? 2 : 1) >= this.gasPerHour) return false;
    return !this.pending.isKnown && this.pending.isClear();
  }
}

type Budget = "bets" | "options" | "cross-chain";

function noGas(): Record<Budget, number> {
  return { bets: 0, options: 0, "cross-chain": 0 };
}

/** Each has the hour's gas to itself, so that none can be starved by another's dust. */
function budgetOf(kind: Job["kind"]): Budget {
  if (kind === "cross-chain") return kind;
  return kind === "option" || kind === "liquidation" ? "options" : "bets";
}
