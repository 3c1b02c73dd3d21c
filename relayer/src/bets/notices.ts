import { type AccountMessage, toWire } from "../../../sdk/relayer";
import type { Indexer } from "../chain/indexer";
import { LIMITS } from "../core/limits";
import { coalesce } from "../core/loop";
import type { Database } from "../store/database";
import { type Checkpoint, countRewinds, isCheckpoint } from "../store/history";
import { lastVersion } from "../store/locks";
import type { Subscriber } from "./feeds";
import { describeEntries } from "./history";
import { entriesBetween } from "./queries/history";
import { ordersChanged, ordersOf } from "./queries/orders";
import { reportOn } from "./reports";

/** A subscriber that has missed more reads its history instead. */
const MAX_REPLAYED = 500;

/** Tells those who follow an account of its fills, payouts and orders. The work does not grow with their number. */
export class Notices {
  private readonly followers = new Map<string, Set<Subscriber>>();
  /** How far everyone has been told. Unset while nobody follows. */
  private told?: Checkpoint & { version: bigint; rewinds: number };
  private readonly passes = coalesce(() => this.tell());

  constructor(
    private readonly db: Database,
    private readonly indexer: Indexer,
  ) {}

  refresh(): Promise<void> {
    return this.passes.run();
  }

  /**
   * Sends the account's open orders, then its history since `afterBlock`, and from then on what happens.
   * @returns A function that ends the subscription.
   */
  async subscribe(account: string, subscriber: Subscriber, afterBlock?: number): Promise<() => void> {
    let held: string[] | undefined = [];
    const follower: Subscriber = (message) => void (held ? held.push(message) : subscriber(message));
    const leave = (): void => {
      const all = this.followers.get(account);
      if (all?.delete(follower) && all.size === 0) this.followers.delete(account);
    };

    try {
      const { view } = this.indexer;
      const [version, rewinds] = await Promise.all([lastVersion(this.db), countRewinds(this.db)]);
      const { block } = (this.told ??= { block: view.block.number, hash: view.block.hash, version, rewinds });
      this.followers.set(account, (this.followers.get(account) ?? new Set()).add(follower));
      for (const message of await this.opening(account, block, afterBlock)) subscriber(toWire(message));
    } catch (error) {
      leave();
      throw error;
    }
    held.forEach(subscriber);
    held = undefined;
    return leave;
  }

  /** The last message says that the subscriber has everything up to `block`. */
  private async opening(account: string, block: number, afterBlock = block): Promise<AccountMessage[]> {
    const { db, indexer } = this;
    const { view } = indexer;
    const [rows, missed] = await Promise.all([
      ordersOf(db, account, { status: "open", limit: LIMITS.maxFollowedOrders }),
      afterBlock < block ? entriesBetween(db, afterBlock, block, { account, limit: MAX_REPLAYED + 1 }) : [],
    ]);
    const orders = (await Promise.all(rows.map((row) => reportOn(view, row)))).filter(
      ({ status }) => status === "open",
    );
    const news: AccountMessage[] =
      missed.length > MAX_REPLAYED || afterBlock > block
        ? [{ type: "gap", account, block }]
        : (await describeEntries(db, missed)).map((entry) => ({ type: "entry", account, entry }));
    return [...news, { type: "orders", account, block, orders }];
  }

  private async tell(): Promise<void> {
    const { db, indexer, told, followers } = this;
    if (followers.size === 0) this.told = undefined;
    if (!told || followers.size === 0 || !indexer.isReady || indexer.isStale) return;

    const { view } = indexer;
    const { number: block, hash } = view.block;
    const isNewBlock = hash !== told.hash;
    const [version, isIndexed, rows] = await Promise.all([
      lastVersion(db),
      isCheckpoint(db, { block, hash }),
      isNewBlock ? entriesBetween(db, told.block, block) : [],
    ]);
    // After a rewind the store is behind the view, until it has been read again.
    if (!isIndexed) return;
    const rewinds = await countRewinds(db);
    const stands = rewinds === told.rewinds;
    // Those who join from here on have these blocks in their opening.
    const audience = new Map(
      [...(stands ? rows.map(({ account }) => account) : followers.keys())].map((account) => [
        account,
        [...(followers.get(account) ?? [])],
      ]),
    );
    this.told = { ...told, block, hash, rewinds };
    const send = (message: AccountMessage, to: Iterable<Subscriber> = []): void => {
      const text = toWire(message);
      for (const follower of to) follower(text);
    };

    const entries = await describeEntries(
      db,
      rows.filter(({ account }) => audience.get(account)?.length),
    ).catch(() => undefined);
    if (stands && entries)
      for (const entry of entries) send({ type: "entry", account: entry.account, entry }, audience.get(entry.account));
    else for (const [account, all] of audience) send({ type: "gap", account, block }, all);

    if (version <= told.version) return;
    const changed = await ordersChanged(db, told.version, version, [...followers.keys()]);
    for (const report of await Promise.all(changed.map((row) => reportOn(view, row))))
      send({ type: "order", account: report.order.maker, report }, followers.get(report.order.maker));
    this.told = { block, hash, version, rewinds };
  }
}
