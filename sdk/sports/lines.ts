// The twin of Lines.sol.
import { AbiCoder, keccak256 } from "ethers";
import { MAX_PRICE } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { quote, uint } from "../core/input";
import { resolverMatchId } from "../exchange/match";
import type { Settlement } from "../exchange/refunds";

/** In the contract's order. */
export const LINE_KINDS = ["home", "draw", "away", "both-score", "over", "handicap"] as const;
export const MAX_LINES = 40;

export type LineKind = "home" | "draw" | "away" | "both-score" | "over" | "handicap";

/** What the long side of a match backs. The short side backs the opposite: under, or the away team's handicap. */
export interface Line {
  kind: LineKind;
  /** In steps of 0.25: the total for `over`, and what is added to the home team's score for `handicap`. */
  points?: number;
}

export interface Score {
  home: number;
  away: number;
}

const MAX_QUARTERS = 2 ** 15 - 1;
const HALF = MAX_PRICE / 2n;

const hasPoints = (kind: LineKind): boolean => kind === "over" || kind === "handicap";

export function encodeLine({ kind, points }: Line): { kind: number; quarters: number } {
  if (!LINE_KINDS.includes(kind))
    throw new InvalidInputError("line", `must be one of ${LINE_KINDS.join(", ")}, but is ${quote(kind)}`);
  if (hasPoints(kind) === (points === undefined))
    throw new InvalidInputError("line", `${kind} ${hasPoints(kind) ? "needs a" : "takes no"} number of points`);

  if (points !== undefined && typeof points !== "number")
    throw new InvalidInputError("line", `${kind} needs its points as a number, but has ${quote(points)}`);

  const quarters = 4 * (points ?? 0);
  if (!Number.isInteger(quarters) || Math.abs(quarters) > MAX_QUARTERS || (kind === "over" && quarters <= 0))
    throw new InvalidInputError(
      "line",
      `${kind} ${points} must be in steps of 0.25 and within 8,191, and a total above 0`,
    );
  return { kind: LINE_KINDS.indexOf(kind), quarters };
}

export function decodeLine({ kind: index, quarters }: { kind: bigint; quarters: bigint }): Line {
  const kind = LINE_KINDS[Number(index)];
  return hasPoints(kind) ? { kind, points: Number(quarters) / 4 } : { kind };
}

/** Such as "draw", "over 2.5" or "handicap +0.75". Equal lines have one name. */
export function nameOfLine({ kind, points }: Line): string {
  return points === undefined ? kind : `${kind} ${kind === "handicap" && points > 0 ? "+" : ""}${points}`;
}

/** The SportsResolver's name for a line's match. */
export function lineKey(eventId: string, line: Line): string {
  const { kind, quarters } = encodeLine(line);
  return keccak256(AbiCoder.defaultAbiCoder().encode(["bytes32", "uint8", "int16"], [eventId, kind, quarters]));
}

export function lineMatchId(resolver: string, eventId: string, line: Line): bigint {
  return resolverMatchId(resolver, lineKey(eventId, line));
}

/** How a score settles a line. One that lands exactly is refunded, and at a quarter from the score half of it is. */
export function settleLine(line: Line, { home, away }: Score): Settlement {
  [home, away] = [Number(uint("home", home, 16)), Number(uint("away", away, 16))];
  const { quarters } = encodeLine(line);
  const lead = {
    home: home > away ? 4 : -4,
    draw: home === away ? 4 : -4,
    away: home < away ? 4 : -4,
    "both-score": home > 0 && away > 0 ? 4 : -4,
    over: 4 * (home + away) - quarters,
    handicap: 4 * (home - away) + quarters,
  }[line.kind];

  if (lead === 0) return { finalPrice: HALF, refundShare: MAX_PRICE };
  return { finalPrice: lead > 0 ? MAX_PRICE : 0n, refundShare: Math.abs(lead) === 1 ? HALF : 0n };
}
