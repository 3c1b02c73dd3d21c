// What the exchange offers for the bet on the slip, and whether a newer offer is worse than the one that was seen.
import {
  type BetQuote,
  type BetRequest,
  MAX_PRICE,
  payoutAt,
  type Relayer,
  SbetError,
  type SponsoredBetQuote,
} from "../../../sdk";
import type { Token } from "../core/money";
import type { Selection, Side } from "../core/subjects";

export interface Choice {
  selection: Selection;
  side: Side;
  account: string;
  /** The most to stake, with the fee. */
  amount: bigint;
  /** The reader's own price, for that side. */
  limit?: bigint;
  /** The least that is worth leaving on the book. Unset if the rest stays in the wallet. */
  minRest?: bigint;
  payWith?: Token;
  isSponsored: boolean;
}

export interface Offer {
  request: BetRequest;
  /** What fills now. Unset if all of it waits on the book. */
  quote?: BetQuote | SponsoredBetQuote;
  /** What waits at the reader's own price. */
  rest: { stake: bigint; payout: bigint };
  /** The stake, with the fee, and what it all pays if it wins. */
  cost: bigint;
  payout: bigint;
  /** The least that fills now. */
  minPayout: bigint;
  relayFee: bigint;
  /** The most that is taken of the token that pays for it. */
  maxPayment?: bigint;
}

const BPS = 10_000n;
/** A swap's rate moves with every block, so a bet that needs one is given this much room, and shows it. */
const SWAP_SLIPPAGE_BPS = 50;
/** The AMM's prices are rounded, so a limit that is exactly a quote's worst price can cut it short. */
export const PRICE_ROUNDING = 1_000n;
/** In base units: what the rounding of many fills can add up to. */
export const DUST = 100n;

/** @param agreed The offer that the reader accepted, whose worst price a swap's spare orders must keep to. */
export async function readOffer(relayer: Relayer, choice: Choice, agreed?: Offer): Promise<Offer> {
  const { selection, side, account, amount, limit, minRest, payWith, isSponsored } = choice;
  const request: BetRequest = {
    ...{ matchId: selection.matchId, token: selection.token, side, amount, taker: account, maxPrice: limit },
    ...(payWith
      ? {
          payWith: payWith.address,
          slippageBps: SWAP_SLIPPAGE_BPS,
          maxPrice: limit ?? (agreed && priceLimitOf(agreed)),
          split: false,
        }
      : { split: true }),
  };
  const quote = await (isSponsored ? relayer.quoteSponsoredBet(request) : relayer.quoteBet(request)).catch((error) => {
    if (error.code !== "NO_LIQUIDITY" || limit === undefined) throw error;
    if (minRest === undefined)
      throw new SbetError("NO_MATCH", "Nobody is offering those odds or better at the moment.");
    return undefined;
  });

  const left = amount - (quote?.maxCost ?? 0n);
  const stake = limit !== undefined && minRest !== undefined && left >= minRest ? left : 0n;
  if (!quote && stake === 0n)
    throw new SbetError("ORDER_TOO_SMALL", "That is too little to leave on the book. Raise the stake.");
  const rest = { stake, payout: limit === undefined ? 0n : payoutAt(stake, limit) };
  const payment = quote && "payment" in quote ? quote.payment?.amount : undefined;
  return {
    ...{ request, quote, rest, cost: (quote?.cost ?? 0n) + stake, payout: (quote?.payout ?? 0n) + rest.payout },
    // The sponsor's draft is asked for with a limit, which can divide a split a little differently.
    minPayout: quote ? quote.minPayout - (isSponsored && quote.legs.length > 1 ? quote.minPayout / 100_000n : 0n) : 0n,
    relayFee: isSponsored && quote && "relayFee" in quote ? quote.relayFee : 0n,
    maxPayment: payment && payment + (payment * BigInt(SWAP_SLIPPAGE_BPS)) / BPS,
  };
}

export function isWorse(fresh: Offer, seen: Offer): boolean {
  const payment = fresh.quote && "payment" in fresh.quote ? (fresh.quote.payment?.amount ?? 0n) : 0n;
  return (
    fresh.payout < seen.payout ||
    fresh.cost > seen.cost + DUST ||
    fresh.minPayout < seen.minPayout ||
    fresh.cost * seen.payout > seen.cost * fresh.payout ||
    (fresh.quote?.worstPrice ?? 0n) > worstPriceOf(seen) ||
    fresh.relayFee > seen.relayFee ||
    payment > (seen.maxPayment ?? 0n)
  );
}

/** The dearest price at which any of it is bought, now or later. */
export function worstPriceOf({ quote, rest, request }: Offer): bigint {
  return (rest.stake > 0n ? request.maxPrice : quote?.worstPrice) as bigint;
}

/** What a transaction for this offer is held to. */
export function priceLimitOf(offer: Offer): bigint {
  const [loose, most] = [worstPriceOf(offer) + PRICE_ROUNDING, offer.request.maxPrice ?? MAX_PRICE - 1n];
  return loose < most ? loose : most;
}

/** What is left if it wins, after the stake and every fee. */
export function profitOf({ payout, cost, relayFee }: Offer, graderFee = 0n): bigint {
  return payout - cost - relayFee - graderFee;
}

/** A listed match's graders can take a share of each payout. */
export function graderFeeOf({ subject }: Selection, { payout }: Offer): bigint {
  return subject.kind === "match" ? (payout * subject.match.graderFee + BPS - 1n) / BPS : 0n;
}

/** Whether a price is over a tenth dearer than another, which is more often a slip of the finger than a wish. */
export function isFarAbove(price: bigint, best: bigint): boolean {
  return price * 10n > best * 11n;
}

/** The least order that the relayer takes, or if more what rounding can leave of a stake that has filled. */
export function leastRest(amount: bigint, { decimals }: Token, minOrderMilli = 0): bigint {
  const [least, dust] = [(BigInt(minOrderMilli) * 10n ** BigInt(decimals)) / 1_000n, amount / 1_000n + 2n];
  return least > dust ? least : dust;
}
