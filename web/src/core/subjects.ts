// What a bet is on, and the words for it.
import {
  type EventLine,
  type ListedEvent,
  type ListedMatch,
  type ListedPriceBet,
  type MarketReport,
  MatchStatus,
  type Prices,
} from "../../../sdk";
import { formatPrice } from "./money";
import { isolated } from "./text";
import { formatMoment } from "./time";

export type Side = "long" | "short";

export type Subject =
  | { kind: "event"; event: ListedEvent }
  | { kind: "market"; market: MarketReport }
  | { kind: "match"; match: ListedMatch }
  | { kind: "price"; bet: ListedPriceBet };

/** One line of an event, one outcome of a market, a match, or a bet on a price. */
export interface Selection {
  subject: Subject;
  matchId: bigint;
  token: string;
}

export const SIDE_NAMES: Record<Side, string> = { long: "Back", short: "Lay" };

export function titleOf(subject: Subject): string {
  if (subject.kind === "event") return `${isolated(subject.event.home)} v ${isolated(subject.event.away)}`;
  if (subject.kind === "price") {
    const { description, price, decimals, time } = subject.bet;
    return `${isolated(description)} at or above ${formatPrice(price, decimals)} on ${formatMoment(time)}`;
  }
  return isolated(subject.kind === "market" ? subject.market.question : subject.match.details);
}

export function pathOf(subject: Subject): string {
  if (subject.kind === "event") return `/events/${subject.event.eventId}`;
  if (subject.kind === "price") return `/prices/${subject.bet.matchId}`;
  return subject.kind === "market" ? `/markets/${subject.market.marketId}` : `/matches/${subject.match.matchId}`;
}

export function isTrading(subject: Subject): boolean {
  if (subject.kind === "event") return subject.event.status === "open";
  if (subject.kind === "price") return subject.bet.status === "open";
  return subject.kind === "market" ? subject.market.isOpen : subject.match.status === MatchStatus.Open;
}

export function selectionsOf(subject: Subject): (Selection & { prices: Prices & { price?: bigint } })[] {
  if (subject.kind === "match") return [{ subject, ...pick(subject.match), prices: subject.match }];
  if (subject.kind === "price") return [{ subject, ...pick(subject.bet), prices: subject.bet }];
  const [all, { token }] =
    subject.kind === "event" ? [subject.event.lines, subject.event] : [subject.market.outcomes, subject.market];
  return all.map((prices) => ({ subject, matchId: prices.matchId, token, prices }));
}

export function lineOf({ subject, matchId }: Selection): EventLine | undefined {
  return subject.kind === "event" ? subject.event.lines.find((line) => line.matchId === matchId) : undefined;
}

export function nameOf(selection: Selection): string {
  const { subject, matchId } = selection;
  if (subject.kind === "match" || subject.kind === "price") return "Yes";
  if (subject.kind === "market")
    return isolated(subject.market.outcomes.find((outcome) => outcome.matchId === matchId)?.label ?? "");

  const { kind, points = 0 } = lineOf(selection) as EventLine;
  const [home, away] = [isolated(subject.event.home), isolated(subject.event.away)];
  const handicap = `${home} ${points < 0 ? "−" : points > 0 ? "+" : ""}${Math.abs(points)} (handicap)`;
  return { home, away, handicap, draw: "Draw", "both-score": "Both teams score", over: `Over ${points}` }[kind];
}

function pick({ matchId, token }: ListedMatch | ListedPriceBet): Pick<Selection, "matchId" | "token"> {
  return { matchId, token };
}
