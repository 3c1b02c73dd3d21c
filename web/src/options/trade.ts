// The steps of a trade in an option, and what stands in its way.
import {
  type Instrument,
  type OptionMarket,
  type OptionOffer,
  type OptionsRelayer,
  type OptionTradePreview,
  RelayerError,
  RevertError,
  SbetError,
} from "../../../sdk";
import { formatMoney, type Token } from "../core/money";
import type { Session } from "../wallet/session";
import type { Step } from "../wallet/useTask";
import { requireSame } from "../wallet/verify";
import { HUNDREDTH, inToken } from "./words";

/** `size` is what the reader buys, or below zero sells. */
export interface OptionChoice extends Omit<Instrument, "marketId"> {
  market: OptionMarket;
  size: bigint;
}

export interface Trading {
  relayer: OptionsRelayer;
  /** These two are what the reader saw. */
  market: OptionMarket;
  offer: OptionOffer;
  token: Token;
}

const GONE = ["QUOTE_DECLINED", "NOT_FOUND", "OptionQuoteExpired", "OptionQuoteUsed", "InvalidOptionSignature"];
const MAKER_IS_SHORT = ["InsufficientCash", "InsufficientMargin", "TooManyPositions"];

/**
 * The relayer's client has checked that the offer is for this trader, option and size, and checks that the signed quote
 * is the offer. The call is then made here, to this site's own exchange.
 */
export async function tradeOption(session: Session, step: Step, trading: Trading): Promise<void> {
  const [{ relayer, market, offer, token }, options] = [trading, await session.options()];
  await step("Check the trade against the chain", async () => {
    if (offer.exchange.toLowerCase() !== options.address.toLowerCase() || offer.marketId !== market.marketId)
      throw new SbetError("BAD_QUOTE", "The relayer's quote is for another market than you chose.");
    const real = (await options.markets()).find(({ marketId }) => marketId === market.marketId);
    requireSame("market", [market.symbol, market.feed], [real?.symbol, real?.feed]);
    const refusal = refusalOf(await options.previewTrade(offer, session.account), token);
    if (refusal) throw new SbetError("INSUFFICIENT_FUNDS", refusal);
  });
  try {
    const { quote } = await step("Get the maker's signature", () => relayer.acceptOption(offer));
    await step("Send the trade", () => options.trade(quote));
  } catch (error) {
    if (!hasGone(error, offer)) throw error;
    throw new SbetError(
      "PRICE_MOVED",
      "That quote has gone, so nothing was traded. The makers are being asked again: look at the new figures.",
    );
  }
}

/** Why the exchange would refuse it, and what to do. */
export function refusalOf({ refusal, after }: OptionTradePreview, token: Token): string | undefined {
  if (refusal === undefined) return undefined;
  if (refusal === "TooManyPositions") return "An account can hold 32 different options. Close one first.";
  // Cash must be above the maintenance margin, which can equal the initial.
  const lack = inToken(after.initial - after.cash, token, "up");
  const cent = after.initial === 0n ? 0n : inToken(HUNDREDTH, token, "up");
  const what = after.initial === 0n ? "cash" : "margin";
  return `Your account has too little ${what} for this. Deposit at least ${formatMoney(lack + cent, token, "up")}, or lower the size.`;
}

function hasGone(error: unknown, { maker }: OptionOffer): boolean {
  if (error instanceof RelayerError) return GONE.includes(error.code);
  if (!(error instanceof RevertError)) return false;
  return GONE.includes(error.errorName) || (MAKER_IS_SHORT.includes(error.errorName) && error.args[0] === maker);
}
