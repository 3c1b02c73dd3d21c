// Who decides a bet, and what happens if they vanish or it is void.
import { type BetLeg, formatOdds, type Market, MAX_PRICE, stakeAt } from "../../../sdk";
import { formatMoney, type Token } from "./money";
import { lineOf, type Selection, type Side, type Subject } from "./subjects";
import { counted, isolated, shortAddress } from "./text";
import { formatMoment } from "./time";

export function whoDecides(subject: Subject): string {
  if (subject.kind === "event") {
    const { deadline, graders, lister } = subject.event;
    const insider = graders.includes(lister)
      ? `, ${graders.length === 1 ? "who listed" : "one of whom listed"} it`
      : "";
    return `The score is decided by ${panelOf(subject.event)}${insider}; if none comes by ${formatMoment(deadline)}, anyone can have every stake refunded.`;
  }
  if (subject.kind === "match") {
    const { recoveryDeadline, recoveryPrice } = subject.match;
    return `It is decided by ${panelOf(subject.match)}; if no result comes by ${formatMoment(recoveryDeadline)}, anyone can settle it with ${shareOf(recoveryPrice)} of each pot to the backer, which is not a refund.`;
  }
  if (subject.kind === "price") {
    const { description, feed, maxAge } = subject.bet;
    return `It is decided by the price feed ${isolated(description)} at ${shortAddress(feed)}; if that has given no price in the ${spanOf(maxAge)} before, or stays silent for 7 days after, anyone can have every stake refunded.`;
  }
  const { market } = subject;
  const creator = isGradedByCreator(market)
    ? market.graders.length === 1
      ? ", its creator"
      : ", its creator among them"
    : "";
  return `It is decided by ${panelOf(market)}${creator}, and on a dispute by ${market.council.length === 1 ? "a council with one member" : `a council with ${market.council.length} members`}; if nobody answers by ${formatMoment(market.expiryTime)}, anyone can void it.`;
}

export function isGradedByCreator({ graders, creator }: Market): boolean {
  return graders.includes(creator);
}

/** @param legs What is bought at each venue, for a figure. */
export function whatAVoidDoes(
  selection: Selection,
  side: Side,
  token: Token,
  legs: Pick<BetLeg, "venue" | "payout" | "cost" | "fee">[],
): string {
  const { subject } = selection;
  const refund = `you get your stake back${legs.some(({ fee }) => fee > 0n) ? ", but not the fee" : ""}.`;
  if (subject.kind === "event") return `If the event is void, ${refund}${onTheLine(selection)}`;
  if (subject.kind === "price") return `If the feed fails, ${refund}`;

  const longPrice =
    subject.kind === "match" ? subject.match.recoveryPrice : MAX_PRICE / BigInt(subject.market.outcomes.length);
  const price = side === "long" ? longPrice : MAX_PRICE - longPrice;
  const refunds = subject.kind === "market" && subject.market.voidRule === "refund";
  const paid = legs.reduce(
    (sum, { venue, payout, cost }) => sum + (refunds && venue === "amm" ? cost : stakeAt(payout, price)),
    0n,
  );
  if (refunds && legs.every(({ venue }) => venue === "amm")) return "If it is void, you get back what you paid.";
  const cause = subject.kind === "match" ? "it gets no result" : "it is void";
  return `If ${cause}, you are paid ${formatMoney(paid, token)}, whatever you staked. That is not a refund.`;
}

function onTheLine(selection: Selection): string {
  const { points } = lineOf(selection) ?? {};
  if (points === undefined || Math.abs(points % 1) === 0.5) return "";
  return Number.isInteger(points)
    ? " You also get it back if the score lands exactly on the line."
    : " If the score lands a quarter from the line, half of the bet is refunded and half is settled.";
}

function panelOf({ graders, quorum }: { graders: string[]; quorum: bigint }): string {
  if (graders.length === 1) return "one grader";
  return `${BigInt(graders.length) === quorum ? "all" : `any ${quorum}`} of ${counted(graders.length, "grader")}`;
}

function spanOf(seconds: bigint): string {
  if (seconds % 3_600n === 0n) return counted(seconds / 3_600n, "hour");
  return seconds % 60n === 0n ? counted(seconds / 60n, "minute") : counted(seconds, "second");
}

function shareOf(price: bigint): string {
  return price === 0n ? "none" : price === MAX_PRICE ? "all" : formatOdds(price, "percent");
}
