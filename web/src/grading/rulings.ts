import type { Ruling, Score } from "../../../sdk";
import { formatMoment } from "../core/time";

export function describe(ruling: Ruling): string {
  if (ruling.kind === "score") return `${ruling.home}–${ruling.away}`;
  return ruling.kind === "void" ? "Void" : `Move to ${formatMoment(ruling.startsAt)}`;
}

export function scoreOf(home: string, away: string): Score | undefined {
  const isWhole = [home, away].every((text) => /^\d{1,4}$/.test(text.trim()));
  return isWhole ? { home: Number(home), away: Number(away) } : undefined;
}
