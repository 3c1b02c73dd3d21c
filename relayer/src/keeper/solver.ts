import type { Signer } from "ethers";
import { AuctionFiller__factory, bind } from "../../../sdk/core";
import type { SwapOrderReport } from "../../../sdk/relayer";
import { batch, fusion } from "../../../sdk/swap";
import { gasFor, type Work } from "../chain/gasSchedule";
import type { View } from "../chain/view";
import { checksummed } from "../core/checksum";
import type { Database } from "../store/database";
import { spendableBy } from "../swaps/batchFunds";
import type { Engine } from "../swaps/engine";
import { type AuctionOrder, type BatchOrder, fusionOrderOf } from "../swaps/intake";
import { openSwapOrders, reportOf, sampleSwapOrders } from "../swaps/queries/orders";
import { cross, type Interest } from "./cross";
import type { IsWaiting, Job } from "./job";

type Resting = BatchOrder & SwapOrderReport;

const AUCTIONS_AT_ONCE = 100;
const MAX_BATCH_ORDERS = 2_000;
/** Of each side of a pair, the best that are tried against each other, and how many of those one owner can have. */
const [DEPTH, DEPTH_PER_OWNER] = [100, 5];
/** Each job is tried within this gas first, as an order's receiver or wallet could otherwise burn the keeper's. */
const TRIAL: Work = { gas: 1_200_000n, newSlots: 12n };

/** The keeper's swap jobs. It uses no tokens of the keeper's, and needs no approval. */
export class Solver {
  private nextAuction = 0;

  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
    private readonly wallet: Signer & { address: string },
  ) {}

  /** Each open auction whose present price the pools pay. Each pass takes up where the last ended. */
  async *auctions(view: View, isWaiting: IsWaiting): AsyncGenerator<Job> {
    const filter = { kind: "auction", after: this.nextAuction } as const;
    const rows = await openSwapOrders(this.db, view.now, filter, AUCTIONS_AT_ONCE);
    this.nextAuction = rows.length < AUCTIONS_AT_ONCE ? 0 : rows[rows.length - 1].seq;
    for (const row of rows) {
      const job = await this.fillFromPools(view, isWaiting, reportOf(row, view.now) as AuctionOrder & SwapOrderReport);
      if (job) yield job;
    }
  }

  /** For each pair of tokens, the best two orders that can trade with each other. */
  async *batches(view: View, isWaiting: IsWaiting): AsyncGenerator<Job> {
    const { batches } = this.engine.contracts;
    const rows = await sampleSwapOrders(this.db, view.now, "batch", MAX_BATCH_ORDERS);
    if (rows.length < 2 || !(await view.ask("is solver", () => batches.contract.isSolver(this.wallet.address)))) return;

    const sides = new Map<string, Resting[]>();
    for (const resting of rows.map((row) => reportOf(row, view.now) as Resting)) {
      const side = `${resting.order.sellToken} ${this.bought(resting)}`;
      sides.set(side, (sides.get(side) ?? []).concat(resting));
    }
    for (const [side, sellers] of sides) {
      const opposite = side.split(" ").reverse().join(" ");
      const buyers = sides.get(opposite);
      const job = buyers && side < opposite && (await this.pairOff(view, isWaiting, sellers, buyers));
      if (job) yield job;
    }
  }

  private async fillFromPools(
    view: View,
    isWaiting: IsWaiting,
    signed: AuctionOrder & SwapOrderReport,
  ): Promise<Job | undefined> {
    const { contracts, pools } = this.engine;
    const { id, remaining, signature, extension } = signed;
    const [order, taker, key] = [
      fusionOrderOf(contracts, signed),
      new fusion.Address(contracts.filler),
      `auction ${id} ${remaining}`,
    ];
    if (isWaiting(key) || !order.canExecuteAt(taker, view.now)) return undefined;

    const [tokenIn, tokenOut] = [order.makerAsset, order.takerAsset].map((token) => checksummed(`${token}`));
    if (remaining < (await this.engine.fillCostIn(tokenIn))) return undefined;
    const route = await view.ask(key, () => pools.best({ tokenIn, tokenOut, exact: "in", amount: remaining }), false);
    if (!route || route.amountOut < order.calcTakingAmount(taker, remaining, view.now)) return undefined;

    const { fill } = bind(AuctionFiller__factory, contracts.filler, this.wallet);
    const terms = [signed.order, extension, signature, remaining] as const;
    const venues = [pools.orderFor(route)];
    return {
      kind: "swap",
      key,
      send: async () => fill.staticCall(...terms, venues, await this.trial()).then(() => fill(...terms, venues)),
    };
  }

  private async pairOff(view: View, isWaiting: IsWaiting, ...sides: [Resting[], Resting[]]): Promise<Job | undefined> {
    const [sellers, buyers] = await Promise.all(sides.map((side) => this.bestOf(view, side)));
    const leastSold = await Promise.all(sides.map(([{ order }]) => this.engine.fillCostIn(order.sellToken)));
    for (const a of sellers) {
      for (const b of buyers) {
        const key = `batch ${a.id} ${a.remaining} ${b.id} ${b.remaining}`;
        const sold = a.owner === b.owner || isWaiting(key) ? undefined : cross(a, b);
        if (sold?.every((amount, index) => amount >= leastSold[index]))
          return { kind: "swap", key, send: () => this.settle([a, b], sold) };
      }
    }
    return undefined;
  }

  /** Each token's price is the amount of the other, so nothing is rounded and nothing is left over. */
  private async settle(pair: (Resting & Interest)[], sold: bigint[]): ReturnType<Job["send"]> {
    const encoder = new batch.SettlementEncoder();
    const prices: Record<string, bigint> = {};
    for (const [index, { order, signature, isBuy }] of pair.entries()) {
      const [gives, gets] = [sold[index], sold[1 - index]];
      encoder.encodeTrade(order, signature, { executedAmount: isBuy ? gets : gives });
      Object.assign(prices, { [order.sellToken]: gets, [order.buyToken]: gives });
    }
    const { settle } = this.engine.contracts.batches.contract.connect(this.wallet);
    const settlement = encoder.encodedSettlement(prices);
    return settle.staticCall(...settlement, await this.trial()).then(() => settle(...settlement));
  }

  private async trial(): Promise<{ gasLimit: bigint; blockTag: string }> {
    return { gasLimit: await gasFor(this.engine.chain.provider, TRIAL), blockTag: "pending" };
  }

  /** The funded orders with the best limits. One that is worth less than its gas takes no place. */
  private async bestOf(view: View, side: Resting[]): Promise<(Resting & Interest)[]> {
    const least = await this.engine.fillCostIn(side[0].order.sellToken);
    const best: (Resting & Interest)[] = [];
    for (const resting of side.sort(byLimit)) {
      if (best.length === DEPTH) break;
      if (
        resting.order.sellAmount < least ||
        best.filter(({ owner }) => owner === resting.owner).length === DEPTH_PER_OWNER
      )
        continue;
      const interest = await this.interestOf(view, resting);
      if (interest.funds > least) best.push(interest);
    }
    return best;
  }

  private async interestOf(view: View, resting: Resting): Promise<Resting & Interest> {
    const { sellAmount, buyAmount, feeAmount, kind, partiallyFillable } = resting.order;
    const spendable = await spendableBy(this.engine, view, resting);
    const isBuy = kind === batch.OrderKind.BUY;
    // A sale pays its fee in proportion. A purchase's follows what it buys, so all of it is set aside.
    const funds = isBuy ? spendable - feeAmount : (spendable * sellAmount) / (sellAmount + feeAmount);
    return { ...resting, sellAmount, buyAmount, isBuy, isPartial: partiallyFillable, funds };
  }

  /** The executor pays ETH out of WETH. */
  private bought({ order }: Resting): string {
    return order.buyToken === batch.BUY_ETH_ADDRESS ? this.engine.contracts.weth : order.buyToken;
  }
}

/** The one that asks least for what it sells comes first. */
function byLimit({ order: a }: Resting, { order: b }: Resting): number {
  return Math.sign(Number(a.buyAmount * b.sellAmount - b.buyAmount * a.sellAmount));
}
