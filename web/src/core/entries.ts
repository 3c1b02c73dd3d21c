// A payment in words. The relayer's title is that of the event or market, a colon, and the name of the line or outcome.
import type { HistoryEntry } from "../../../sdk";
import { isolated } from "./text";

const LINES: Record<string, string | undefined> = {
  home: "home win",
  away: "away win",
  "both-score": "both teams score",
};

/** What the payment was on, and the line if that was an event's. An outcome's name is anyone's text, so it stays. */
export function partsOf({ title = "", eventId }: HistoryEntry): [subject: string, line?: string] {
  if (eventId === undefined) return [title.replace("?: ", "? ")];
  const at = title.lastIndexOf(": ");
  const line = title.slice(at + 2);
  return [title.slice(0, at), isolated(LINES[line] ?? line.replace("handicap", "home handicap"))];
}

export function actionOf(entry: HistoryEntry): string {
  const { kind, venue, side } = entry;
  const [, line] = partsOf(entry);
  const trades = {
    pool: "Pool stake",
    amm: side === "long" ? "Bought" : "Sold",
    book: side === "long" ? "Back" : "Lay",
  };
  const words = {
    ...{ trade: trades[venue], payout: "Winnings or refund", spread: "Spread" },
    ...{ gift: "Bet for another account", "relay-fee": "Fee for sending" },
  }[kind];
  return line ? `${words}${kind === "trade" ? "" : " on"} ${line}` : words;
}
