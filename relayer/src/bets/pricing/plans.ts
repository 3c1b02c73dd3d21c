// Chooses between the book, the AMM, and both.
import { BPS, max, MAX_PRICE, min, MIN_AMOUNT } from "../../../../sdk/core";
import { feeUp } from "../../../../sdk/exchange";
import type { BetQuote } from "../../../../sdk/relayer";
import type { View } from "../../chain/view";
import { Refusal } from "../../core/refusal";
import { doubtfulPrice } from "../../http/warnings";
import type { Sources } from "../depth";
import { requireListing } from "../listing";
import { BookSide, type Sweep } from "./book";
import { PoolSide, type Purchase } from "./pool";
import type { Ask, Leg, Want } from "./types";

/** It has at least one leg, and their totals. */
export interface Plan extends Leg {
  book?: Sweep;
  amm?: Purchase;
}

export interface Plans {
  /** The better of the two venues alone. */
  single: Plan;
  /** Only if it is better still. */
  split?: Plan;
}

export async function planBet(sources: Sources, view: View, ask: Ask, want: Want): Promise<Plans> {
  const { outcome } = await requireListing(sources.db, view, ask.matchId);
  const [book, pool] = await Promise.all([
    BookSide.read(sources, view, ask),
    outcome && PoolSide.read(sources.chain, view, outcome, ask),
  ]);
  const [sweep, purchase] = [book.take(want), await pool?.buy(want, ask.maxPrice)];
  if (!sweep && !purchase) {
    const limit = ask.maxPrice === undefined ? "" : `, at a price of ${ask.maxPrice} out of ${MAX_PRICE} or less`;
    const reason = `Nothing would fill on that side for that ${want.kind}${limit}.`;
    const doubts = doubtfulPrice("maxPrice", ask.maxPrice).map(({ message }) => message);
    throw new Refusal("NO_LIQUIDITY", [reason, ...doubts].join(" "));
  }
  if (!sweep || !purchase) return { single: planOf(sweep, purchase) };

  const single = isBetter(purchase, sweep, want) ? planOf(undefined, purchase) : planOf(sweep);
  const rest = (used: bigint): Want => ({ ...want, value: want.value - used });
  const amm = await purchase.pool.buy(rest(bookPart(sweep, purchase.pool, want, ask.maxPrice)), ask.maxPrice);
  const orders = amm && book.take(rest(want.kind === "size" ? amm.payout : amm.cost));
  if (!orders || orders.cost < MIN_AMOUNT) return { single };

  // A second leg costs gas, so it must gain more than rounding does.
  const split = planOf(orders, amm);
  return isBetter(split, single, want, single.payout / BPS + 2n) ? { single, split } : { single };
}

export function planOf(book?: Sweep, amm?: Purchase): Plan {
  const legs = [book, amm].filter((leg) => leg !== undefined);
  const sum = (field: keyof Leg): bigint => legs.reduce((total, leg) => total + leg[field], 0n);
  return {
    ...{ book, amm, payout: sum("payout"), cost: sum("cost"), fee: sum("fee") },
    bestPrice: min(...legs.map(({ bestPrice }) => bestPrice)),
    worstPrice: max(...legs.map(({ worstPrice }) => worstPrice)),
  };
}

/** The figures that a quote shows. */
export function describePlan(
  plan: Plan,
): Pick<BetQuote, "venue" | "legs" | "payout" | "cost" | "fee" | "averagePrice" | "worstPrice"> {
  const legs = (["book", "amm"] as const).flatMap((venue) => {
    const leg = plan[venue];
    return leg ? [{ venue, payout: leg.payout, cost: leg.cost, fee: leg.fee, worstPrice: leg.worstPrice }] : [];
  });
  const { payout, cost, fee, worstPrice } = plan;
  const venue = (plan.amm?.payout ?? 0n) > (plan.book?.payout ?? 0n) ? "amm" : "book";
  return { venue, legs, payout, cost, fee, averagePrice: ((cost - fee) * MAX_PRICE) / payout, worstPrice };
}

/** How much of the want goes to the book, if each order is taken only once the AMM has become as dear. */
function bookPart({ steps, feeBps }: Sweep, pool: PoolSide, { kind, value }: Want, maxPrice?: bigint): bigint {
  let [part, size, stake] = [0n, 0n, 0n];
  for (const step of steps) {
    [size, stake] = [size + step.size, stake + step.takerStake];
    const cheaper = pool.offeredBelow(step.price + feeUp(step.price, feeBps), kind, maxPrice);
    part = max(part, min(kind === "size" ? size : stake + feeUp(stake, feeBps), value - cheaper));
  }
  return part;
}

/** A size wants to be met first. Then the better plan leaves more if it wins, counting what it does not spend. */
function isBetter(plan: Leg, other: Leg, { kind }: Want, margin = 0n): boolean {
  if (kind === "size" && plan.payout !== other.payout) return plan.payout > other.payout;
  return plan.payout - plan.cost > other.payout - other.cost + margin;
}
