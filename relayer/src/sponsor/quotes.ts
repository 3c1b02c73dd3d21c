// Quotes whose transaction the sponsor sends: the same plans, with terms to sign in place of calldata.
import { ShortfallError } from "../../../sdk/core";
import type { CashOutRequest, SponsoredBetQuote, SponsoredCashOutQuote } from "../../../sdk/relayer";
import { planCashOut } from "../bets/cashOut";
import type { Sources } from "../bets/depth";
import { boundsOf } from "../bets/pricing/bounds";
import { describePlan, planBet } from "../bets/pricing/plans";
import { betWarnings } from "../bets/pricing/warnings";
import { type QuoteRequest, wantOf } from "../bets/quote";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";
import { needsAdvance } from "./advances";
import { requireRouter, requireSignedSales } from "./features";
import type { Tariff } from "./tariff";

/** The relay fee is the same however many orders fill. This many fit the gas that the sponsor pays for. */
export const MAX_ORDERS = 10;

export async function quoteSponsoredBet(
  sources: Sources,
  view: View,
  tariff: Tariff,
  request: QuoteRequest,
): Promise<SponsoredBetQuote> {
  const { token, taker: account } = request;
  const [spender, { relayFee }] = [requireRouter(sources.chain), tariff.of(token)];
  const [want, ask] = [
    wantOf(request),
    { ...request, canBeExact: sources.chain.bets.hasExactTrades, maxOrders: MAX_ORDERS },
  ];
  const { single, split = single } = await planBet(sources, view, ask, want);
  const plan = request.split === false ? single : split;
  const routed = await boundsOf(view, plan, ask, want);
  const { minPayout, maxCost } = routed.bet;
  tariff.checkPayout(token, minPayout);

  // A permit can stand in for the allowance.
  const [{ balance }, needed] = [await view.funds(token, account, spender), maxCost + relayFee];
  if (balance < needed) throw new ShortfallError({ account, token, spender, balance, allowance: needed, needed });
  const warnings = betWarnings(plan, ask, want);
  return { ...describePlan(plan), ...routed, minPayout, maxCost, sender: tariff.sender, relayFee, warnings };
}

export async function quoteSponsoredCashOut(
  sources: Sources,
  view: View,
  tariff: Tariff,
  request: CashOutRequest,
): Promise<SponsoredCashOutQuote> {
  const { token, account } = request;
  const [{ sender }, { relayFee }] = [tariff, tariff.of(token)];
  const { quote, means } = await planCashOut(sources, view, request, MAX_ORDERS);
  tariff.checkPayout(token, quote.size, true);

  // The AMM takes the fee from the proceeds alone, and the router from the wallet too.
  const arrivesNow = quote.arrivesNow - relayFee;
  const spare = "sale" in means ? 0n : (await view.funds(token, account)).balance;
  if (arrivesNow + spare < 0n)
    throw new Refusal(
      "INSUFFICIENT_FUNDS",
      `The cash-out brings ${quote.arrivesNow} base units now, which does not pay the relay fee of ${relayFee}.`,
      { arrivesNow: quote.arrivesNow, relayFee },
    );

  const priced = { ...quote, arrivesNow, minProceeds: quote.minProceeds - relayFee, sender, relayFee };
  if ("sale" in means) {
    requireSignedSales(sources.chain);
    return { ...priced, sale: means.sale };
  }
  await needsAdvance(view, requireRouter(sources.chain), means.routed.bet, { account, sender, relayFee });
  return { ...priced, ...means.routed };
}
