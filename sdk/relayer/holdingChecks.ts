// Holds what a cash-out's quote says of the holding to the chain: how much stays, and how much of the money waits.
import { uint } from "../core/input";
import type { Exchange } from "../exchange/client";
import { closable } from "../exchange/fillMath";
import { held, refundTermsOf } from "../exchange/refunds";
import type { Markets } from "../markets/client";
import type { CashOutQuote } from "./betTypes";
import { badQuote, checkOutcome, type Choice, type Facts, requireAll, requireMarkets, slack } from "./signingChecks";

interface Sources {
  exchange: Exchange;
  markets?: Markets;
  facts: Facts;
}

type Figures = Pick<CashOutQuote, "venue" | "size" | "remaining" | "arrivesNow" | "waits" | "fee" | "marketId"> & {
  relayFee?: bigint;
};

interface Holding {
  size: bigint;
  /** The least of this cash-out's proceeds that must wait. */
  waits: bigint;
}

export async function checkHolding(sources: Sources, choice: Choice, quote: Figures, account: string): Promise<void> {
  const [size, remaining, waits] = [
    uint("size", quote.size),
    uint("remaining", quote.remaining),
    uint("waits", quote.waits),
  ];
  const proceeds = BigInt(quote.arrivesNow) + waits;
  const real = await (quote.venue === "amm"
    ? atAmm(sources, choice, quote, account)
    : onBook(sources, choice, proceeds + uint("fee", quote.fee) + uint("relayFee", quote.relayFee ?? 0n), account));
  requireAll({
    "another part of the holding than it quoted": size + remaining === real.size,
    "more profit to wait than it quoted": real.waits <= waits + slack(proceeds, choice),
  });
}

/** A refundable match gives back at once no more than was staked. `proceeds` are before fees. */
async function onBook(
  { exchange: { contract } }: Sources,
  choice: Choice,
  proceeds: bigint,
  account: string,
): Promise<Holding> {
  const { matchId, token, isLong = false } = choice;
  const [position, state] = await Promise.all([
    contract.getPositionDirect(matchId, token, account),
    contract.getMatchState(matchId),
  ]);
  const { refundable } = refundTermsOf(matchId, state);
  return {
    size: closable(position, isLong),
    waits: refundable ? proceeds - held(await contract.netPaid(matchId, token, account)) : 0n,
  };
}

async function atAmm(
  { markets: deployed, facts }: Sources,
  choice: Choice,
  { marketId, size }: Figures,
  seller: string,
): Promise<Holding> {
  if (marketId === undefined) throw badQuote("shares of no stated market");
  const markets = requireMarkets(deployed);
  const market = await markets.get(marketId);
  const own = market.outcomes.findIndex(({ matchId }) => matchId === choice.matchId);
  // The choice names the side that closes the holding.
  const outcome = choice.isLong ? 1 - own : own;
  checkOutcome(market, outcome, choice, !choice.isLong);

  const [shares, sold] = [await markets.amm.sharesOf(marketId, outcome, seller), size * facts.sharesPerUnit];
  const isHeld = sold > 0n && sold <= shares;
  return {
    size: shares / facts.sharesPerUnit,
    waits: isHeld ? (await markets.quoteSell({ marketId, outcome, shares: sold, seller })).deferred : 0n,
  };
}
