import type { FirmQuote } from "../../../sdk/swap";
import type { Offer } from "./verify";

/** Whether an offer still settles once the earlier ones have: each uses up its maker's nonces and funds. */
export function canFollow(earlier: Offer[], { quote, funds, amountOut, paidIn }: Offer): boolean {
  const own = earlier.filter((offer) => offer.quote.pool === quote.pool);
  const endsIt = (other: FirmQuote): boolean =>
    other.trader === quote.trader && other.effectiveTrader === quote.effectiveTrader && other.nonce >= quote.nonce;
  const paid = own.filter((offer) => offer.paidIn === paidIn).reduce((sum, offer) => sum + offer.amountOut, amountOut);
  return paid <= funds && !own.some((offer) => endsIt(offer.quote));
}
