import type { Logger } from "pino";
import type { ResolverReport } from "../../../sdk/relayer";
import { checkGrid, type GridEntry, type ResolverRequest } from "../../../sdk/swap";
import type { Indexer } from "../chain/indexer";
import type { Config } from "../core/config";
import { LIMITS } from "../core/limits";
import { causeOf } from "../core/log";
import { callServer } from "../http/outbound";
import type { Database } from "../store/database";
import { forgetExclusives, saveExclusive, serviceRecords } from "./queries/exclusives";

type Resolver = Config["SBET_RESOLVERS"][number];
export type Bid = GridEntry & { resolver: Resolver };

const WINDOW_SECONDS = 86_400n;
const SERVICE_PERCENT = 90;
/** Fewer orders say too little to suspend a resolver on. */
const MIN_ORDERS = 10;
/** A promise for less is not worth the trader's wait. */
const MIN_SHARE_PERCENT = 10n;
const MAX_ANSWER_BYTES = 16_384;

/** The resolvers that the operator has configured. */
export class Resolvers {
  constructor(
    private readonly db: Database,
    private readonly indexer: Indexer,
    private readonly all: readonly Resolver[],
    private readonly log: Logger,
  ) {}

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  /** Records what a resolver has promised, by which its service is judged. */
  promise(exclusive: Parameters<typeof saveExclusive>[1]): Promise<void> {
    return saveExclusive(this.db, exclusive);
  }

  /** The entry that promises the most above `leastBump`, over its amount. A tie goes to the larger. */
  async bestBid(request: ResolverRequest, leastBump: number): Promise<Bid | undefined> {
    const reports = await this.reports();
    const asked = this.all.filter((_, index) => !reports[index].isSuspended);
    const bids = (await Promise.all(asked.map((resolver) => this.bidsOf(resolver, request)))).flat();

    const gain = (bid: Bid): bigint => bid.makerAmount * BigInt(bid.initialRateBump - leastBump);
    return bids
      .filter((bid) => gain(bid) >= 0n && bid.makerAmount * 100n >= request.makerAmount * MIN_SHARE_PERCENT)
      .sort((a, b) => Number(gain(b) - gain(a) || b.makerAmount - a.makerAmount))[0];
  }

  async reports(): Promise<ResolverReport[]> {
    const { db, indexer } = this;
    if (this.isEmpty) return [];
    const { view } = indexer;
    const records = await serviceRecords(db, view.now - WINDOW_SECONDS, BigInt(view.block.timestamp));

    return this.all.map(({ name, address }) => {
      const { orders = 0, executed = 0 } = records.find(({ resolver }) => resolver === name) ?? {};
      const isSuspended = orders >= MIN_ORDERS && executed * 100 < orders * SERVICE_PERCENT;
      return { name, address, orders, executed, isSuspended };
    });
  }

  sweep(now: bigint): Promise<void> {
    return forgetExclusives(this.db, now - WINDOW_SECONDS);
  }

  /** None if it declines, is late, or answers with anything but a valid grid. */
  private async bidsOf(resolver: Resolver, request: ResolverRequest): Promise<Bid[]> {
    try {
      const call = { body: request, waitMs: LIMITS.quoteWaitMs, maxBytes: MAX_ANSWER_BYTES };
      const { status, text } = await callServer(resolver, "quote", call);
      if (status === 400) return [];
      if (status !== 200) throw new Error(`It answered with status ${status}.`);
      return checkGrid(JSON.parse(text).grid, request.makerAmount).map((entry) => ({ ...entry, resolver }));
    } catch (error) {
      this.log.warn({ resolver: resolver.name, cause: causeOf(error) }, "A resolver gave no grid");
      return [];
    }
  }
}
