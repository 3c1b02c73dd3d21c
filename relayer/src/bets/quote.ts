import { MAX_ORDERS } from "../../../sdk/core";
import type { BetQuote, BetRequest, SizedBetRequest } from "../../../sdk/relayer";
import type { View } from "../chain/view";
import type { EngineOf } from "../swaps/engine";
import type { Sources } from "./depth";
import { payWithSwap, type SwapTerms } from "./payment";
import { boundsOf } from "./pricing/bounds";
import { describePlan, type Plan, planBet } from "./pricing/plans";
import type { Ask, Want } from "./pricing/types";
import { betWarnings, splitIsBetter } from "./pricing/warnings";
import { afterSwap, shortfallOf, throughRouter, toVenue } from "./transactions";

/** It has one of `amount` and `size`. */
export type QuoteRequest = Omit<BetRequest, "amount"> &
  Partial<Pick<BetRequest, "amount"> & Pick<SizedBetRequest, "size">>;

export function wantOf({ amount, size }: QuoteRequest): Want {
  return amount === undefined ? { kind: "size", value: size as bigint } : { kind: "amount", value: amount };
}

/** The best way to place a bet, with the transaction for its taker to send. */
export async function quoteBet(
  sources: Sources,
  view: View,
  engineOf: EngineOf,
  request: QuoteRequest,
  keyName?: string,
): Promise<BetQuote> {
  const { chain } = sources;
  const { taker, token, payWith = token } = request;
  const [want, swaps] = [wantOf(request), payWith !== token];
  const ask: Ask = { ...request, canBeExact: chain.bets.hasExactTrades && !swaps, maxOrders: MAX_ORDERS };
  const { single, split } = await planBet(sources, view, ask, want);

  const obstacle = split && (await obstacleToSplit(view, request, split, chain.bets.router));
  const plan = split && !obstacle ? split : single;
  const warnings = betWarnings(plan, ask, want);
  if (split && obstacle && request.split !== false) warnings.push(splitIsBetter(split, obstacle));

  // After a swap the AMM spends all that it is given, so slippage there could pass a price or a size.
  const isRigid = swaps && plan.amm && (request.maxPrice !== undefined || want.kind === "size");
  const routed = await boundsOf(view, plan, isRigid ? { ...ask, slippageBps: 0 } : ask, want);
  const { minPayout, maxCost } = routed.bet;
  const quote = { ...describePlan(plan), minPayout, maxCost, warnings };
  if (swaps) {
    const bet = { cost: maxCost, encode: (swap: SwapTerms) => afterSwap(swap, routed) };
    return { ...quote, ...(await payWithSwap(engineOf(), { ...request, payWith }, bet, keyName)) };
  }

  const router = plan === split ? chain.bets.router : undefined;
  const transaction = router ? throughRouter(router, routed) : toVenue(chain, routed, taker);
  const needed = router ? maxCost : (plan.book?.needed ?? plan.cost);
  const shortfall = await shortfallOf(view, { account: taker, token, spender: transaction.to, needed });
  return { ...quote, transaction, approvalTarget: transaction.to, shortfall };
}

/** A caller that asks in the first release's form may know nothing of the router, so it is not made to approve it. */
async function obstacleToSplit(
  view: View,
  { token, taker, payWith = token, split, maxPrice, size }: QuoteRequest,
  plan: Plan,
  router?: string,
): Promise<string | undefined> {
  if (!router) return "This deployment has no BetRouter, which a split needs.";
  if (payWith !== token) return "A bet that is paid for with another token is not split.";
  if (split === undefined && (maxPrice !== undefined || size !== undefined)) return undefined;
  if (split ?? (await view.funds(token, taker, router)).allowance >= plan.cost) return undefined;
  return `Ask with "split": true, and approve the BetRouter at ${router}.`;
}
