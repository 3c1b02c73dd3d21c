// What can be bet on, as the relayer's API gives it.
import type { MatchStatus } from "../core/constants";
import type { Match } from "../exchange/match";
import type { Market, Outcome } from "../markets/market";
import type { Pool } from "../pools/client";
import type { EventLine, EventStatus, SportsEvent } from "../sports/event";
import type { Ruling } from "../sports/rulings";
import type { Answered, BetVenue, PageQuery, Period, Subject } from "./types";

export interface Prices {
  /** The best price on the book at which to go long now. */
  longPrice?: bigint;
  /** Likewise to go short, as the short side's own price. */
  shortPrice?: bigint;
  /** Of the last trade, for the long side. */
  lastPrice?: bigint;
  /** Both sides' stakes on the book, and what the AMM's shares traded for. */
  volume: bigint;
}

export interface TokenQuery {
  /** By default the first in the relayer's config. */
  token?: string;
}

/** Text is matched without regard to case or accents. The period is of the kick-off. */
export interface EventQuery extends PageQuery, Period, TokenQuery {
  status?: EventStatus;
  sport?: string;
  league?: string;
  /** Words that its teams, league or sport must have. */
  search?: string;
}

export interface ListedEvent extends SportsEvent, Answered {
  /** Of its lines' prices. */
  token: string;
  lines: (EventLine & Prices)[];
}

export interface League {
  sport: string;
  league: string;
  /** How many are open. */
  events: number;
}

export interface SignedRuling {
  ruling: Ruling;
  /** The event's, when it was signed. */
  revision: bigint;
  signature: string;
}

/** Which graders have signed what. */
export interface Tally extends Answered {
  eventId: string;
  revision: bigint;
  quorum: bigint;
  /** The most signed first. */
  rulings: { ruling: Ruling; graders: string[]; hasQuorum: boolean }[];
}

export interface MatchQuery extends PageQuery, TokenQuery {
  status?: "open";
}

export interface ListedMatch extends Match, Prices, Answered {
  status: MatchStatus;
  finalPrice?: bigint;
  /** Of its prices. */
  token: string;
}

export interface PoolQuery extends PageQuery {
  status?: "open";
  token?: string;
  /** Words that it must have. */
  search?: string;
}

export interface MarketQuery extends PoolQuery {
  category?: string;
  creator?: string;
}

export type ListedMarket = Pick<
  Market,
  "marketId" | "status" | "question" | "category" | "token" | "resolutionTime" | "outcomes" | "winningOutcome"
>;

export interface MarketReport extends Market, Answered {
  /** Whether it trades now. One that is past its `resolutionTime` stays `Active` until it is answered. */
  isOpen: boolean;
  outcomes: (Outcome & Prices)[];
}

export interface ListedPool extends Omit<Pool, "stakes" | "labels" | "matchIds">, Answered {
  isOpen: boolean;
  outcomes: { stake: bigint; label?: string; matchId?: bigint }[];
  /** What its matches really are, for those that the relayer knows. A label is only the creator's word. */
  subjects?: (Subject & { matchId: bigint })[];
}

export interface TradeQuery extends PageQuery, Period, TokenQuery {}

export interface PublicTrade {
  block: number;
  logIndex: number;
  transaction: string;
  time: bigint;
  venue: BetVenue;
  token: string;
  /** The taker's. */
  side: "long" | "short";
  /** For the long side. On the AMM, the trade's average before the fee. */
  price: bigint;
  /** Units of payout, or shares with 18 decimals. */
  size: bigint;
  volume: bigint;
}

export type Interval = "1m" | "5m" | "15m" | "1h" | "4h" | "1d";

export interface CandleQuery extends Period, TokenQuery {
  /** An hour by default. Days are in UTC. */
  interval?: Interval;
  /** How many of the latest: 200 by default, and at most 1,000. */
  limit?: number;
}

/** The long side's traded prices in the interval that starts at `time`. */
export interface Candle {
  time: bigint;
  open: bigint;
  high: bigint;
  low: bigint;
  close: bigint;
  volume: bigint;
}
