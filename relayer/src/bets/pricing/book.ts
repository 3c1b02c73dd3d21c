import { Direction, MAX_PRICE, MIN_AMOUNT, mulDivUp } from "../../../../sdk/core";
import {
  feeUp,
  type Fill,
  sidePrice,
  type SignedOrder,
  Simulation,
  type Snapshot,
  thatFit,
} from "../../../../sdk/exchange";
import type { View } from "../../chain/view";
import { readSide, type Sources } from "../depth";
import type { Ask, Leg, Want } from "./types";

export interface Sweep extends Leg {
  /** Those that would fill, then any spare ones. */
  orders: SignedOrder[];
  /** For each fill, in order. */
  steps: (Pick<Fill, "size" | "takerStake"> & { price: bigint })[];
  feeBps: bigint;
  /** The most that `payout` could cost, whichever of the orders fill. */
  costLimit: bigint;
  /** What the fills free of an opposite position, now. */
  freed: bigint;
  /** What the wallet must cover if the taker sends it to the exchange itself. */
  needed: bigint;
}

/** How many more orders go along if slippage is allowed, in case one is taken first. */
const SPARE_ORDERS = 3;
const ANY_AMOUNT = 2n ** 128n - 1n;

const takerPrice = (order: SignedOrder): bigint => MAX_PRICE - sidePrice(order);

/** The orders that one taker could fill within its price, at a view's block. */
export class BookSide {
  private constructor(
    private readonly snapshot: Snapshot,
    private readonly ask: Ask,
  ) {}

  static async read(sources: Sources, view: View, ask: Ask): Promise<BookSide> {
    const { matchId, token, taker, maxPrice = MAX_PRICE } = ask;
    const direction = ask.side === "long" ? Direction.Short : Direction.Long;
    const { snapshot } = await readSide(sources, view, { matchId, token, direction }, ask.maxOrders, taker);
    snapshot.accounts.set(taker, await view.account(matchId, token, taker));
    snapshot.orders = thatFit(snapshot.orders.filter(({ order }) => takerPrice(order) <= maxPrice));
    return new BookSide(snapshot, ask);
  }

  take({ kind, value }: Want): Sweep | undefined {
    if (kind === "amount") return this.sweep(value);
    const exact = this.sweep(ANY_AMOUNT, value);
    if (!exact || this.ask.canBeExact) return exact;

    // Only an amount can be named. The exact cost may buy a little more than the size, and one unit less cannot.
    const nearest = this.sweep(exact.cost);
    return nearest && nearest.payout <= value ? nearest : this.sweep(exact.cost - 1n);
  }

  private sweep(amount: bigint, maxSize?: bigint): Sweep | undefined {
    if (amount < MIN_AMOUNT) return undefined;
    const { snapshot, ask } = this;
    const { feeBps } = snapshot;
    const taker = { payer: ask.taker, account: ask.taker, amount, maxSize, feeBps };
    const { outcome, filledOrders, needed } = new Simulation(snapshot, taker, snapshot.orders, true);
    if (outcome.size === 0n) return undefined;

    const next = snapshot.orders.indexOf(filledOrders[filledOrders.length - 1]) + 1;
    const spare = ask.slippageBps ? snapshot.orders.slice(next, next + SPARE_ORDERS) : [];
    const orders = [...filledOrders, ...spare].map(({ order }) => order);
    const steps = outcome.fills.map(({ size, takerStake }, at) => ({
      size,
      takerStake,
      price: takerPrice(orders[at]),
    }));
    // Each fill's stake rounds up.
    const stakeLimit = mulDivUp(outcome.size, takerPrice(orders[orders.length - 1]), MAX_PRICE) + BigInt(orders.length);
    return {
      ...{ payout: outcome.size, cost: outcome.stake + outcome.fee, fee: outcome.fee, freed: outcome.freed },
      ...{ bestPrice: steps[0].price, worstPrice: steps[steps.length - 1].price },
      ...{ orders, steps, feeBps, needed, costLimit: stakeLimit + feeUp(stakeLimit, feeBps) },
    };
  }
}
