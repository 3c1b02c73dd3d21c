import type { Signer } from "ethers";
import { BPS, MAX_ORDERS, MAX_PRICE } from "../../../sdk/core";
import { type Exchange, packOrders, sidePrice, spreadOf, thatFit } from "../../../sdk/exchange";
import { type Markets, MarketStatus } from "../../../sdk/markets";
import { readBook, type Sources } from "../bets/depth";
import { answeredMarkets, buyersOfFinalMarkets, dueResults, unclaimedWinnings } from "../bets/queries/accounts";
import { crossedBooks } from "../bets/queries/orders";
import type { Indexer } from "../chain/indexer";
import type { View } from "../chain/view";
import type { IsWaiting, Job } from "./job";
import { MAX_WINNINGS, pushes } from "./payouts";

/** The keeper's jobs on the exchange and the markets. */
export class BetJobs {
  private readonly exchange: Exchange;
  private readonly markets?: Markets;
  /** Of each answer, as last read. A pause only moves it on, so until then there is no need to ask again. */
  private deadlines = new Map<string, bigint | undefined>();
  private readonly redeemed = new Set<string>();

  constructor(
    private readonly sources: Sources,
    private readonly indexer: Indexer,
    wallet: Signer,
  ) {
    this.exchange = sources.chain.exchange.withRunner(wallet);
    this.markets = sources.chain.markets?.withRunner(wallet);
  }

  /** In each crossed book, the best long order that has others' short ones whose spread covers the fee. */
  async *matches(view: View, isWaiting: IsWaiting): AsyncGenerator<Job> {
    for (const { matchId, token } of await crossedBooks(this.sources.db)) {
      const book = await readBook(this.sources, view, matchId, token, MAX_ORDERS);
      if (book.closed) continue;
      const { feeBps } = await view.trading(matchId, token);

      for (const { hash, order: left, fillable } of book.long) {
        const right = book.short.filter(
          ({ order }) =>
            order.maker !== left.maker && (left.price + sidePrice(order) - MAX_PRICE) * BPS >= left.price * feeBps,
        );
        const key = `match ${hash} ${fillable} ${right[0]?.hash}`;
        if (right.length === 0 || isWaiting(key)) continue;

        const orders = thatFit(right).map(({ order }) => order);
        const send: Job["send"] = async () => {
          const preview = await this.exchange.previewMatch(left, orders);
          if (preview.size === 0n || spreadOf(preview) < preview.fee)
            throw new Error("The spread does not cover the fee");
          const [packedLeft, ...rows] = packOrders([left, ...orders]);
          return this.exchange.contract.matchOrders(matchId, token, packedLeft, rows);
        };
        yield { kind: "match", key, send };
        break;
      }
    }
  }

  async *results(view: View, isWaiting: IsWaiting): AsyncGenerator<Job> {
    const { db } = this.sources;
    for (const matchId of await dueResults(db, view.now))
      yield {
        kind: "result",
        key: `result ${matchId}`,
        send: () => this.exchange.contract.executeFinalization(matchId),
      };

    const { markets, deadlines: known } = this;
    if (!markets) return;
    const deadlines = new Map<string, bigint | undefined>();
    for (const { marketId, block } of await answeredMarkets(db)) {
      const [key, answer] = [`market ${marketId}`, `${marketId} ${block} ${this.indexer.reorgs}`];
      deadlines.set(answer, known.get(answer));
      if (view.now <= (known.get(answer) ?? 0n) || isWaiting(key)) continue;

      const { status, deadline } = await view.market(marketId);
      deadlines.set(answer, deadline);
      if (status === MarketStatus.ResolutionPending && deadline !== undefined && view.now > deadline)
        yield { kind: "result", key, send: () => markets.contract.finalizeResolution(marketId) };
    }
    this.deadlines = deadlines;
  }

  async *payouts(): AsyncGenerator<Job> {
    const { db } = this.sources;
    yield* pushes("payout", this.exchange, await unclaimedWinnings(db, MAX_WINNINGS));

    const amm = this.markets?.amm;
    if (!amm) return;
    for (const { marketId, account } of await buyersOfFinalMarkets(db)) {
      // A reorg can undo a redemption.
      const key = `redeem ${marketId} ${account} ${this.indexer.reorgs}`;
      const send: Job["send"] = async () => {
        if ((await amm.redeemable(marketId, account)) !== 0n) return amm.redeemFor(marketId, account);
        this.redeemed.add(key);
        return undefined;
      };
      if (!this.redeemed.has(key)) yield { kind: "payout", key, send };
    }
  }
}
