// Sells what an account holds on a match: a position by taking the other side, or shares back to the AMM.
import { max, MAX_ORDERS, MAX_PRICE, min } from "../../../sdk/core";
import type { RoutedBet } from "../../../sdk/exchange";
import type { Sale } from "../../../sdk/markets";
import type { CashOutQuote, CashOutRequest, Warning } from "../../../sdk/relayer";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";
import { doubtfulPrice } from "../http/warnings";
import { marketsOf } from "./deployed";
import type { Sources } from "./depth";
import { type Holding, readHoldings } from "./holdings";
import { requireListing } from "./listing";
import { BookSide } from "./pricing/book";
import { boundsOf, QUOTE_SECONDS, slippageOn } from "./pricing/bounds";
import { planOf } from "./pricing/plans";
import { PoolSide } from "./pricing/pool";
import type { Ask } from "./pricing/types";
import { farFromBest, isFarBelow, partialFill } from "./pricing/warnings";
import type { OutcomeRow } from "./queries/listings";
import { shortfallOf, toVenue } from "./transactions";

type Figures = Pick<CashOutQuote, "size" | "arrivesNow" | "waits" | "minProceeds" | "fee" | "worstPrice">;

/** `needed` is what the wallet must cover if the account sends it itself. */
type Means = { routed: RoutedBet; needed: bigint } | { sale: Sale };

interface Exit {
  figures: Figures;
  bestPrice: bigint;
  means: Means;
}

export interface CashOutPlan {
  quote: Omit<CashOutQuote, "transaction" | "shortfall">;
  means: Means;
}

/** With the transaction for the account to send. */
export async function quoteCashOut(sources: Sources, view: View, request: CashOutRequest): Promise<CashOutQuote> {
  const { quote, means } = await planCashOut(sources, view, request, MAX_ORDERS);
  const { token, account } = request;
  if ("sale" in means) {
    const { amm, ammAddress: to } = marketsOf(sources.chain);
    const { marketId, outcomeIndex, shares, minPayout, maxDeferred } = means.sale;
    const data = amm.interface.encodeFunctionData("sellDeferring", [
      marketId,
      outcomeIndex,
      shares,
      minPayout,
      maxDeferred,
    ]);
    return { ...quote, transaction: { to, data } };
  }
  const transaction = toVenue(sources.chain, means.routed, account);
  const shortfall = await shortfallOf(view, { account, token, spender: transaction.to, needed: means.needed });
  return { ...quote, transaction, shortfall };
}

/** Sells the first of the chosen holdings that has a buyer. */
export async function planCashOut(
  sources: Sources,
  view: View,
  request: CashOutRequest,
  maxOrders: number,
): Promise<CashOutPlan> {
  const { outcome } = await requireListing(sources.db, view, request.matchId);
  const holdings = await readHoldings(sources.chain, view, request, outcome);
  const chosen = holdings.filter(
    ({ venue, side }) => (request.venue ?? venue) === venue && (request.side ?? side) === side,
  );
  if (chosen.length === 0)
    throw new Refusal("NO_POSITION", "The account holds nothing of that kind on this match, in this token.", {
      holdings: holdings.map(summaryOf),
    });

  for (const holding of chosen) {
    const exit =
      holding.venue === "book"
        ? await closePosition(sources, view, request, holding, maxOrders)
        : await sellShares(sources, view, request, holding, outcome as OutcomeRow);
    if (!exit) continue;

    const { figures, means } = exit;
    const others = holdings.filter((each) => each !== holding).map(summaryOf);
    const averagePrice = ((figures.arrivesNow + figures.waits + figures.fee) * MAX_PRICE) / figures.size;
    const warnings = warningsOf(request, holding, exit, others);
    const quote = {
      ...summaryOf(holding),
      ...figures,
      ...("sale" in means && { marketId: means.sale.marketId }),
      remaining: holding.size - figures.size,
      averagePrice,
      others,
      warnings,
    };
    return { quote, means };
  }
  const limit = request.minPrice === undefined ? "" : ` at a price of ${request.minPrice} out of ${MAX_PRICE} or more`;
  throw new Refusal("NO_LIQUIDITY", `Nobody is buying that side${limit}.`);
}

async function closePosition(
  sources: Sources,
  view: View,
  { account, size, minPrice, ...request }: CashOutRequest,
  held: Holding,
  maxOrders: number,
): Promise<Exit | undefined> {
  const ask: Ask = {
    ...{ ...request, taker: account, maxOrders, closeOnly: true, canBeExact: sources.chain.bets.hasExactTrades },
    side: held.side === "long" ? "short" : "long",
    maxPrice: minPrice === undefined ? undefined : MAX_PRICE - minPrice,
  };
  const want = { kind: "size", value: min(size ?? held.size, held.size) } as const;
  const sweep = (await BookSide.read(sources, view, ask)).take(want);
  if (!sweep) return undefined;

  // Without an exact size, slippage would leave part of the position open instead of lowering the price.
  const routed = await boundsOf(view, planOf(sweep), ask.canBeExact ? ask : { ...ask, slippageBps: 0 }, want);
  const { payout, cost, fee, freed, needed } = sweep;
  const [minProceeds, worstPrice] = [routed.bet.minPayout - routed.bet.maxCost, MAX_PRICE - sweep.worstPrice];
  return {
    figures: { size: payout, arrivesNow: freed - cost, waits: payout - freed, minProceeds, fee, worstPrice },
    bestPrice: MAX_PRICE - sweep.bestPrice,
    means: { routed, needed },
  };
}

async function sellShares(
  { chain }: Sources,
  view: View,
  request: CashOutRequest,
  held: Holding,
  row: OutcomeRow,
): Promise<Exit | undefined> {
  const { token, account, size = held.size, minPrice } = request;
  const pool = await PoolSide.read(chain, view, row, { token, side: held.side });
  if (!pool) throw new Refusal("MATCH_CLOSED", "The market does not trade.", { matchId: request.matchId });
  const preview = await pool.sell(
    size >= held.size ? (held.shares as bigint) : size * pool.sharesPerUnit,
    account,
    minPrice,
  );
  if (!preview) return undefined;

  const { shares, proceeds, deferred, fee, worstPrice } = preview;
  const slack = slippageOn(proceeds, request);
  const minPayout = max(proceeds - slack, minPrice === undefined ? 0n : pool.proceedsLimit(preview, minPrice));
  const sale = {
    ...{ marketId: pool.marketId, outcomeIndex: pool.outcome, shares, minPayout, deadline: view.now + QUOTE_SECONDS },
    // Profit is deferred only if the quote shows that some will be.
    maxDeferred: deferred === 0n ? 0n : deferred + slack,
  };
  const [sold, arrivesNow] = [shares / pool.sharesPerUnit, proceeds - deferred];
  return {
    figures: { size: sold, arrivesNow, waits: deferred, minProceeds: minPayout, fee, worstPrice },
    bestPrice: pool.price,
    means: { sale },
  };
}

function warningsOf(
  { size, minPrice }: CashOutRequest,
  held: Holding,
  { figures, bestPrice }: Exit,
  others: Holding[],
): Warning[] {
  const warnings = doubtfulPrice("minPrice", minPrice);
  if (minPrice === undefined && isFarBelow(bestPrice, figures.worstPrice))
    warnings.push(farFromBest("minPrice", bestPrice, figures.worstPrice));
  if (figures.size < (size ?? held.size)) warnings.push(partialFill(figures.size, size ?? held.size));
  for (const { venue, side, size: payout } of others) {
    const message = `The account also holds ${payout} base units of payout, ${side}, on venue "${venue}". Ask again for that.`;
    warnings.push({ code: "OTHER_HOLDING", field: "venue", message });
  }
  return warnings;
}

function summaryOf({ venue, side, size }: Holding): Holding {
  return { venue, side, size };
}
