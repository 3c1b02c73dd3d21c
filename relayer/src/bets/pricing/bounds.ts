// Turns a plan into the bounds and the route that the contracts enforce.
import { ZeroAddress } from "ethers";
import { BPS, max, min, MIN_AMOUNT } from "../../../../sdk/core";
import type { BetBounds, BetRoute, RoutedBet } from "../../../../sdk/exchange";
import type { View } from "../../chain/view";
import type { Plan } from "./plans";
import type { Purchase } from "./pool";
import type { Ask, Want } from "./types";

type Limits = Pick<BetBounds, "maxCost" | "minPayout"> & Pick<BetRoute, "exactSize" | "shares" | "maxSharesCost">;

export const QUOTE_SECONDS = 600n;

export function slippageOn(amount: bigint, { slippageBps = 0 }: Pick<Ask, "slippageBps">): bigint {
  return (max(amount, 0n) * BigInt(slippageBps)) / BPS;
}

export async function boundsOf(view: View, plan: Plan, ask: Ask, { kind }: Want): Promise<RoutedBet> {
  const { book, amm } = plan;
  const isExact = kind === "size" && (!book || ask.canBeExact);
  const { maxCost, minPayout, ...sizes } = isExact ? forSize(plan, ask) : await forAmount(plan, ask);
  const { matchId, token, closeOnly = false, integrator = ZeroAddress } = ask;
  return {
    bet: {
      ...{ matchId, token, isLong: ask.side === "long", closeOnly, minPayout, deadline: view.now + QUOTE_SECONDS },
      maxCost: book ? max(maxCost, MIN_AMOUNT) : maxCost,
    },
    route: {
      ...{ ...sizes, orders: book?.orders ?? [], integrator },
      ...{ marketId: amm?.pool.marketId ?? 0n, outcomeIndex: amm?.pool.outcome ?? 0 },
    },
  };
}

/** The payout is fixed, so slippage raises the cost. A cash-out's is measured on what it brings. */
function forSize({ book, amm, payout }: Plan, ask: Ask): Limits {
  const maxSharesCost = amm ? withinPrice(amm.cost + slippageOn(amm.cost, ask), amm, ask) : 0n;
  const slack = book ? slippageOn(ask.closeOnly ? book.payout - book.cost : book.cost, ask) : 0n;
  const maxCost = maxSharesCost + (book ? min(book.cost + slack, book.costLimit) : 0n);
  return { maxCost, minPayout: payout, exactSize: book?.payout ?? 0n, shares: amm?.shares ?? 0n, maxSharesCost };
}

/** The cost is fixed, so slippage lowers the payout. */
async function forAmount({ book, amm, payout, cost }: Plan, ask: Ask): Promise<Limits> {
  if (amm && !book) {
    // The AMM sells a stated number of shares, so here it is asked for fewer.
    const slack = slippageOn(amm.shares, ask);
    const fewer = (slack !== 0n && (await amm.pool.buyShares(amm.shares - slack))) || amm;
    const maxCost = withinPrice(cost, fewer, ask);
    return { maxCost, minPayout: fewer.payout, exactSize: 0n, shares: fewer.shares, maxSharesCost: maxCost };
  }
  return {
    ...{ maxCost: cost, minPayout: payout - slippageOn(payout, ask), exactSize: 0n, shares: amm?.shares ?? 0n },
    maxSharesCost: amm ? withinPrice(amm.cost + slippageOn(amm.cost, ask), amm, ask) : 0n,
  };
}

function withinPrice(cost: bigint, purchase: Purchase, { maxPrice }: Ask): bigint {
  return maxPrice === undefined ? cost : min(cost, purchase.pool.costLimit(purchase, maxPrice));
}
