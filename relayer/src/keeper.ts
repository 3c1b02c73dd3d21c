import { type ContractTransactionResponse, Wallet } from "ethers";
import { type Exchange, MarketStatus, type Markets, MAX_ORDERS, MAX_PRICE, packOrder } from "../../sdk";
import { chunks } from "../../sdk/chunks";
import { BPS, MAX_BATCH_SIZE } from "../../sdk/constants";
import { spreadOf } from "../../sdk/fills";
import { sidePrice } from "../../sdk/order";
import { readBook } from "./book/depth";
import { BoundedMap } from "./boundedMap";
import type { View } from "./chain/view";
import type { KEEPER_JOBS } from "./config";
import { causeOf } from "./log";
import type { Services } from "./services";
import { Solver } from "./solver/solver";
import { buyersOfFinalMarkets, dueResults, marketsNotFinal, unclaimedWinnings } from "./store/accounts";
import { Lease } from "./store/lease";
import { crossedBooks } from "./store/orders";

/** `send` gives undefined if there turns out to be nothing to do. Jobs with one key are the same work. */
export interface Job {
  kind: (typeof KEEPER_JOBS)[number];
  key: string;
  send(): Promise<ContractTransactionResponse | undefined>;
}

const MINING_TIMEOUT_MS = 120_000;
const HOUR_MS = 3_600_000;
const FIRST_RETRY_MS = 5_000;
const MAX_REMEMBERED = 100_000;
const MAX_WINNINGS = 5_000;

/** Sends the transactions that anyone may send and somebody must. Of several instances, the lease's holder does. */
export class Keeper {
  isActive = false;
  private readonly lease: Lease;
  private readonly exchange: Exchange;
  private readonly markets: Markets;
  /** Work that comes back, such as a payout that its token refuses, waits twice as long each time. */
  private readonly tried = new BoundedMap<string, { waitMs: number; until: number }>(MAX_REMEMBERED);
  private readonly redeemed = new Set<string>();
  private readonly account: string;
  private readonly solver?: Solver;
  private hour = { endsAt: 0, gas: 0 };
  private idleAt?: string;

  constructor(
    private readonly services: Services,
    privateKey: string,
  ) {
    const { chain, db, config, engine } = services;
    const wallet = new Wallet(privateKey, chain.provider);
    [this.exchange, this.markets] = [chain.exchange.withRunner(wallet), chain.markets.withRunner(wallet)];
    this.account = wallet.address;
    this.solver = engine && new Solver(services, engine, wallet, (key) => this.isWaiting(key));
    this.lease = new Lease(db, "keeper", config.SBET_KEEPER_LEASE_MS);
  }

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
    const { indexer, config } = this.services;
    if (!this.isActive || !indexer.isReady || indexer.failure) return;

    const { view } = indexer;
    const runAll = async (kind: Job["kind"], jobs?: AsyncGenerator<Job>): Promise<void> => {
      if (jobs && config.SBET_KEEPER_JOBS.includes(kind)) for await (const job of jobs) await this.run(job);
    };
    await runAll("match", this.matches(view));
    // Results and payouts change only with the chain or the clock.
    const moment = `${view.block.hash} ${view.now / 5n}`;
    if (moment !== this.idleAt) {
      await runAll("result", this.results(view));
      await runAll("payout", this.payouts());
      this.idleAt = moment;
    }
    await runAll("swap", this.solver?.auctions(indexer.view));
    await runAll("swap", this.solver?.batches(indexer.view));
  }

  private isWaiting(key: string): boolean {
    return Date.now() < (this.tried.get(key)?.until ?? 0);
  }

  private async run({ kind, key, send }: Job): Promise<void> {
    const { log, metrics, indexer } = this.services;
    const last = this.tried.get(key);
    if (!this.isActive || this.isWaiting(key) || !(await this.lease.hold())) return;
    if (!(await this.canSend(kind))) return;
    try {
      const transaction = await send();
      if (!transaction) return;
      this.hour.gas += Number(transaction.gasLimit);
      await transaction.wait(1, MINING_TIMEOUT_MS);
      metrics.keeperJobs.inc({ kind, outcome: "sent" });
      log.info({ kind, transaction: transaction.hash }, "The keeper sent a transaction");
    } catch (error) {
      metrics.keeperJobs.inc({ kind, outcome: "failed" });
      log.warn({ kind, cause: causeOf(error) }, "A keeper's job failed");
    }
    const waitMs = last ? 2 * last.waitMs : FIRST_RETRY_MS;
    this.tried.set(key, { waitMs, until: Date.now() + waitMs });
    await indexer.sync();
  }

  /** Not past the hour's gas, as dust can make work without end, nor behind a transaction that is still pending. */
  private async canSend(kind: Job["kind"]): Promise<boolean> {
    const { chain, config } = this.services;
    if (Date.now() >= this.hour.endsAt) this.hour = { endsAt: Date.now() + HOUR_MS, gas: 0 };
    // Swaps stop at half, so that they cannot use up what results and payouts need.
    if (this.hour.gas * (kind === "swap" ? 2 : 1) >= config.SBET_KEEPER_GAS_PER_HOUR) return false;

    const [mined, sent] = await Promise.all(
      ["latest", "pending"].map((tag) => chain.provider.getTransactionCount(this.account, tag)),
    );
    return sent <= mined;
  }

  /** In each crossed book, the best long order that has others' short ones whose spread covers the fee. */
  private async *matches(view: View): AsyncGenerator<Job> {
    for (const { matchId, token } of await crossedBooks(this.services.db)) {
      const book = await readBook(this.services, view, matchId, token, MAX_ORDERS);
      if (book.closed) continue;
      const { feeBps } = await view.trading(matchId, token);

      for (const { hash, order: left, fillable } of book.long) {
        const right = book.short.filter(
          ({ order }) =>
            order.maker !== left.maker && (left.price + sidePrice(order) - MAX_PRICE) * BPS >= left.price * feeBps,
        );
        const key = `match ${hash} ${fillable} ${right[0]?.hash}`;
        if (right.length === 0 || this.isWaiting(key)) continue;

        const orders = right.map(({ order }) => order);
        const send: Job["send"] = async () => {
          const preview = await this.exchange.previewMatch(left, orders);
          if (preview.size === 0n || spreadOf(preview) < preview.fee)
            throw new Error("The spread does not cover the fee");
          return this.exchange.contract.matchOrders(matchId, token, packOrder(left), orders.map(packOrder));
        };
        yield { kind: "match", key, send };
        break;
      }
    }
  }

  private async *results(view: View): AsyncGenerator<Job> {
    const { db } = this.services;
    for (const matchId of await dueResults(db, view.now))
      yield {
        kind: "result",
        key: `result ${matchId}`,
        send: () => this.exchange.contract.executeFinalization(matchId),
      };

    for (const marketId of await marketsNotFinal(db)) {
      const { status, deadline } = await view.market(marketId);
      if (status === MarketStatus.ResolutionPending && deadline !== undefined && view.now > deadline)
        yield {
          kind: "result",
          key: `market ${marketId}`,
          send: () => this.markets.contract.finalizeResolution(marketId),
        };
    }
  }

  private async *payouts(): AsyncGenerator<Job> {
    const { db } = this.services;
    const winnings = await unclaimedWinnings(db, MAX_WINNINGS);
    const books = new Map(winnings.map(({ matchId, token }) => [`${matchId} ${token}`, { matchId, token }]));
    for (const [book, { matchId, token }] of books) {
      const winners = winnings
        .filter((row) => row.matchId === matchId && row.token === token)
        .map((row) => row.account);
      for (const accounts of chunks(winners.sort(), MAX_BATCH_SIZE))
        yield {
          kind: "payout",
          key: `payout ${book} ${accounts[0]}`,
          send: () => this.exchange.contract.claimFor(matchId, token, accounts),
        };
    }

    for (const { marketId, account } of await buyersOfFinalMarkets(db)) {
      // A reorg can undo a redemption.
      const key = `redeem ${marketId} ${account} ${this.services.indexer.reorgs}`;
      const send: Job["send"] = async () => {
        if ((await this.markets.amm.redeemable(marketId, account)) !== 0n)
          return this.markets.amm.redeemFor(marketId, account);
        this.redeemed.add(key);
        return undefined;
      };
      if (!this.redeemed.has(key)) yield { kind: "payout", key, send };
    }
  }
}
