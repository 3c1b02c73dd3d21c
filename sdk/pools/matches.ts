// The matches that a pool follows, and the words that it shows for them.
import { toBeHex, toUtf8Bytes } from "ethers";
import type { SBETPool } from "../../typechain-types";
import { InvalidInputError } from "../core/errors";
import { readWithRawText, textOf } from "../core/lenientText";
import type { Market } from "../markets/market";
import type { SportsEvent } from "../sports/event";
import { lineKey } from "../sports/lines";

/** Only a match pool has these. The owner decides any other. */
export interface PoolMatches {
  /** The contract that settles its matches. */
  resolver: string;
  /** Each outcome's match. */
  matchIds: bigint[];
  /** The creator's words. Nothing checks them against the matches. */
  title: string;
  labels: string[];
}

export interface MatchPoolTerms {
  /** The resolver's names for the matches. */
  keys: string[];
  title: string;
  labels: string[];
}

const [MAX_TITLE_BYTES, MAX_LABEL_BYTES] = [256, 128];
const RESULTS = ["home", "draw", "away"] as const;

export function termsOfEvent({ eventId, home, away, lines }: SportsEvent): MatchPoolTerms {
  const missing = RESULTS.find((result) => !lines.some(({ kind }) => kind === result));
  if (missing) throw new InvalidInputError("eventId", `names an event with no ${missing} line. Its lister can add it`);
  const keys = RESULTS.map((kind) => lineKey(eventId, { kind }));
  return fitted(keys, `${home} v ${away}`, [home, "Draw", away]);
}

/** The keys are the twin of `_matchKey` in MarketRegistry.sol. */
export function termsOfMarket({ marketId, question, outcomes }: Market): MatchPoolTerms {
  const keys = outcomes.map((_, index) => toBeHex((marketId << 8n) | BigInt(index), 32));
  const labels = outcomes.map(({ label }) => label);
  return fitted(keys, question, labels);
}

export async function readMatches(
  contract: SBETPool,
  poolId: bigint,
  at: { blockTag: number },
): Promise<PoolMatches | undefined> {
  const [resolver, matchIds, title, labels] = await readWithRawText(contract, "getPoolMatches", [poolId, at]);
  if (matchIds.length === 0) return undefined;
  return { resolver, matchIds: [...matchIds], title: textOf(title), labels: [...labels].map(textOf) };
}

function fitted(keys: string[], title: string, labels: string[]): MatchPoolTerms {
  return { keys, title: clip(title, MAX_TITLE_BYTES), labels: labels.map((label) => clip(label, MAX_LABEL_BYTES)) };
}

/** Cuts between characters, and marks the cut. */
function clip(text: string, maxBytes: number): string {
  if (toUtf8Bytes(text).length <= maxBytes) return text;
  const characters = [...text].slice(0, maxBytes);
  while (toUtf8Bytes(`${characters.join("")}…`).length > maxBytes) characters.pop();
  return `${characters.join("")}…`;
}
