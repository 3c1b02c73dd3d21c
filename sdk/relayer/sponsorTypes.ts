// Betting with no ETH, as the relayer's API takes and gives it. Amounts are in the token's base units.
import type { Relay } from "../core/relay";
import type { RoutedBet } from "../exchange/router";
import type { Sale } from "../markets/sale";
import type { BetQuote, BetRequest, CashOutQuote, CashOutRequest, SizedBetRequest } from "./betTypes";
import type { Answered, BetVenue } from "./types";

export interface SponsorTerms extends Answered {
  enabled: boolean;
  /** The account that sends, and takes the fees. */
  sender?: string;
  /** It charges `relayFee` for a bet or a cash-out, and sends none whose payout is below `minPayout`. */
  tokens: { token: string; relayFee: bigint; minPayout: bigint }[];
  /** Gas that no fee has paid for. The day starts at 00:00 UTC. */
  budget?: { weiPerDay: bigint; weiSpent: bigint };
}

export type SponsoredBetRequest = Omit<BetRequest, "payWith"> | Omit<SizedBetRequest, "payWith">;

type Sponsorship = Pick<Relay, "sender" | "relayFee">;

/** The relay fee comes on top of `cost`. */
export interface SponsoredBetQuote
  extends Omit<BetQuote, "payment" | "approvalTarget" | "transaction" | "shortfall">, RoutedBet, Sponsorship {}

/** `arrivesNow` and `minProceeds` are after the relay fee. It has `bet` and `route` on the book, or else `sale`. */
export interface SponsoredCashOutQuote
  extends Omit<CashOutQuote, "transaction" | "shortfall">, Partial<RoutedBet>, Sponsorship {
  sale?: Sale;
}

export interface SignedBet extends RoutedBet {
  relay: Relay;
  signature: string;
  /** An ERC-2612 approval of the BetRouter: its value, deadline, v, r and s, ABI-encoded. */
  permit?: string;
}

export interface SignedSale {
  sale: Sale;
  relay: Relay;
  signature: string;
}

export type ClaimRequest = Pick<CashOutRequest, "matchId" | "token" | "account">;

/** A transaction that the sponsor has sent. */
export interface Relayed extends Answered {
  hash: string;
  status: "pending" | "mined" | "reverted";
}

export interface RelayedClaims extends Answered {
  claims: (Relayed & { venue: BetVenue; payout: bigint })[];
}
