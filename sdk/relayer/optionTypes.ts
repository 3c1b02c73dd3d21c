// Options and price bets, as the relayer's API gives them. A premium is in the token's base units. Every other
// amount of an option has 18 decimals.
import type { OptionMarket } from "../options/client";
import type { Instrument, OptionPosition } from "../options/instrument";
import type { PriceBet } from "../options/priceBets";
import type { OptionQuote, SignedOptionQuote } from "../options/quote";
import type { Prices, TokenQuery } from "./listingTypes";
import type { Answered, PageQuery } from "./types";

export interface ListedOption extends Instrument {
  /** Such as ETH-1APR27-3600-C. */
  instrument: string;
  /** The most that a maker would pay for one, and the least that one would take. Neither is firm. */
  bid?: bigint;
  ask?: bigint;
  /** Unset while the market has no usable price. */
  mark?: bigint;
}

export interface OptionChain extends OptionMarket, Answered {
  /** The time of the marks. */
  now: bigint;
  /** Those with a bid or an ask, by expiry and strike, calls first. */
  instruments: ListedOption[];
}

export interface OptionRequest {
  trader: string;
  /** Such as ETH-1APR27-3600-C. */
  instrument: string;
  /** What the trader buys, or below zero sells, in steps of 0.01. */
  size: bigint;
}

/** The best maker's price. It is not signed until it is accepted. */
export interface OptionOffer extends Omit<OptionQuote, "deadline">, Answered {
  /** Whoever knows it can accept the offer, but only its taker can trade. */
  offerId: string;
  instrument: string;
  /** The name under which the maker's server is registered. */
  server: string;
  /** The address of the OptionsExchange. */
  exchange: string;
  /** Of one option. */
  mark: bigint;
  /** For how long it can be accepted. */
  validSeconds: number;
}

export interface AcceptedOption extends Answered {
  /** `Options.trade` takes it. */
  quote: SignedOptionQuote;
  /** The same call, for the taker to send. */
  transaction: { to: string; data: string; value: bigint };
}

export interface OptionPositionQuery extends PageQuery {
  /** `open` by default. A position is `settled` from when its price is known. Those come latest expiry first. */
  status?: "open" | "settled";
}

export interface OptionPositionReport extends OptionPosition {
  instrument: string;
  /** What one option cost its buyer, or brought its seller, on average. */
  averageBasis: bigint;
  /** Of an open position, while its market has a usable price. */
  mark?: bigint;
  /** Of a settled one. */
  settlementPrice?: bigint;
  /** Against the mark, or once settled the payoff. What earlier closing trades made is in their own `pnl`. */
  pnl?: bigint;
}

/** `size` is what the account gained. */
export interface OptionTradeReport extends OptionPosition {
  instrument: string;
  /** In a liquidation, the account is either side. */
  role: "taker" | "maker" | "liquidated" | "liquidator";
  /** What the account received, or below zero paid. */
  cash: bigint;
  /** What it made on the part that closed a position. */
  pnl: bigint;
  time: bigint;
  block: number;
  transaction: string;
}

export interface PriceBetQuery extends PageQuery, TokenQuery {
  status?: "open";
  feed?: string;
}

export interface ListedPriceBet extends PriceBet, Prices, Answered {
  matchId: bigint;
  /** Such as "ETH / USD at or above 3,000 at 2027-01-01 08:00 UTC". */
  title: string;
  /** The feed's, such as "ETH / USD", and the decimals of `price`. */
  description: string;
  decimals: number;
  /** A `closed` one no longer trades, and waits for its time or to be settled. */
  status: "open" | "closed" | "at-or-above" | "below" | "refunded";
  /** Of its book's prices. */
  token: string;
}
