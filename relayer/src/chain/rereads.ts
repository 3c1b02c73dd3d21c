// A node that lags leaves logs out without saying so. Each recent range is therefore read twice more: after a short
// wait, and after one thirty times as long. Mostly that takes no call of its own, as the next range is read from
// further back.
import { and, asc, eq, gte, lte, type SQL, sql } from "drizzle-orm";
import type { Log } from "ethers";
import type { Database } from "../store/database";
import { rereads } from "../store/schema";

export type Range = Pick<typeof rereads.$inferSelect, "fromBlock" | "block">;

const LONG_WAIT = 30;

export class Rereads {
  constructor(
    private readonly db: Database,
    private readonly waitMs: number,
  ) {}

  /** The block from which the next range had best be read. Long waits are let run on, so that many end in one read. */
  async wantedFrom(): Promise<number | undefined> {
    return (await this.first(sql`(${rereads.agreed} = 0 or ${this.hasWaited(1.5)})`))?.fromBlock;
  }

  /** The first range from a block on that no other read has covered in time. */
  overdue(fromBlock: number, waits: number): Promise<Range | undefined> {
    return this.first(and(gte(rereads.fromBlock, fromBlock), this.hasWaited(waits)));
  }

  /**
   * Holds the ranges between two blocks to what a node now gives as their logs.
   * @returns The first block of the earliest range that lacks some.
   */
  async compare(fromBlock: number, toBlock: number, logs: Log[]): Promise<number | undefined> {
    const { db } = this;
    const within = and(gte(rereads.fromBlock, fromBlock), lte(rereads.block, toBlock));
    const counts = new Map<number, number>();
    for (const { blockNumber } of logs) counts.set(blockNumber, (counts.get(blockNumber) ?? 0) + 1);

    let hasFewer = false;
    for (const range of await db.select().from(rereads).where(within).orderBy(asc(rereads.block))) {
      let found = 0;
      for (let block = range.fromBlock; block <= range.block; block++) found += counts.get(block) ?? 0;
      if (found > range.logCount) return range.fromBlock;
      hasFewer ||= found < range.logCount;
    }

    // With fewer, it is this read that lags, and it counts only if no better one comes.
    const isDone = and(within, this.hasWaited(hasFewer ? 4 : 1));
    await db.delete(rereads).where(and(isDone, eq(rereads.agreed, 1)));
    await db
      .update(rereads)
      .set({ agreed: 1, readAt: sql`now()` })
      .where(and(isDone, eq(rereads.agreed, 0)));
    return undefined;
  }

  private async first(which: SQL | undefined): Promise<Range | undefined> {
    return (await this.db.select().from(rereads).where(which).orderBy(asc(rereads.block)).limit(1))[0];
  }

  private hasWaited(times: number): SQL {
    const [short, long] = [1, LONG_WAIT].map((length) => Math.ceil(length * times * this.waitMs));
    const ms = sql`case ${rereads.agreed} when 0 then ${short}::int else ${long}::int end`;
    return sql`${rereads.readAt} <= now() - ${ms} * interval '1 millisecond'`;
  }
}
