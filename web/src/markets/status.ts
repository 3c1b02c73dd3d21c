import { type ListedPriceBet, type MarketReport, MarketStatus } from "../../../sdk";
import { isolated } from "../core/text";

export function statusOf({ status, isOpen, outcomes, winningOutcome = -1 }: MarketReport): string {
  const answer = isolated(outcomes[winningOutcome]?.label ?? "");
  return {
    [MarketStatus.Active]: isOpen ? "Open" : "Awaiting its answer",
    [MarketStatus.Paused]: "Paused",
    [MarketStatus.ResolutionPending]: `Answered: ${answer}`,
    [MarketStatus.Disputed]: "With the council",
    [MarketStatus.Resolved]: `Final: ${answer}`,
    [MarketStatus.Voided]: "Void",
  }[status];
}

export function statusOfPriceBet({ status }: ListedPriceBet): string {
  return {
    open: "Open",
    closed: "Awaiting its price",
    "at-or-above": "Final: at or above",
    below: "Final: below",
    refunded: "Refunded",
  }[status];
}
