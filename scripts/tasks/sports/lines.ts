import { InvalidInputError, type Line, type LineKind } from "../../../sdk";
import { encodeLine, MAX_LINES, nameOfLine } from "../../../sdk/sports/lines";
import { printable } from "../../terminal";
import { UserError } from "../../userError";
import type { Row } from "./rows";

/** The lines that `--lines` names. A handicap may lack its points, for each row to give. */
export function parseLines(option: string): Line[] {
  const lines = option.split(",").map((part): Line => {
    const [, kind = part, points] = /^([a-z-]+?) *([+-]?\d*\.?\d+)?$/.exec(part.trim().toLowerCase()) ?? [];
    return { kind: kind as LineKind, ...(points !== undefined && { points: Number(points) }) };
  });
  try {
    if (linesFor({}, lines).map(encodeLine).length > MAX_LINES)
      throw new UserError(`--lines names over ${MAX_LINES} lines.`);
  } catch (error) {
    throw error instanceof InvalidInputError ? new UserError(printable(`--lines: ${error.message}`)) : error;
  }
  return lines;
}

export function isRowsOwn({ kind, points }: Line): boolean {
  return kind === "handicap" && points === undefined;
}

export function linesFor({ handicap = 0 }: Pick<Row, "handicap">, lines: readonly Line[]): Line[] {
  const all = lines.map((line) => (isRowsOwn(line) ? { ...line, points: handicap } : line));
  return [...new Map(all.map((line) => [nameOfLine(line), line])).values()];
}
