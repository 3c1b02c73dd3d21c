// What a run prints, and whether it passes.
import { formatTable } from "../../scripts/terminal";
import equivalents from "./equivalents.json";
import { idOf, type Mutant, type MutantKey } from "./mutants";
import { KINDS } from "./operators";
import type { Verdict } from "./trial";

export interface Judged {
  mutant: Mutant;
  verdict: Verdict;
}

/** Of all that count. Equivalent mutants count as not caught. */
const MIN_CAUGHT_PERCENT = 95;

const EQUIVALENTS: (MutantKey & { reason: string })[] = equivalents;
const reasonFor = ({ id }: Mutant): string | undefined => EQUIVALENTS.find((key) => idOf(key) === id)?.reason;

export const counts = ({ verdict }: Judged): boolean => verdict.outcome === "caught" || verdict.outcome === "survived";
const isCaught = ({ verdict }: Judged): boolean => verdict.outcome === "caught";

export function describeMutant({ id, file, line, within, from, to }: Mutant): string {
  return `${id} ${file}:${line} ${within}: ${from} -> ${to || "(nothing)"}`;
}

export function describeVerdict({ mutant, verdict }: Judged): string {
  const why = verdict.outcome === "caught" ? `${verdict.by.file}: ${verdict.by.title}` : reasonFor(mutant);
  return `${verdict.outcome} ${describeMutant(mutant)}${why ? `\n    ${why}` : ""}`;
}

export function summary(judged: Judged[]): string {
  const counted = judged.filter(counts);
  const row = (label: string, group: Judged[]): string[] => {
    const caught = group.filter(isCaught).length;
    const equivalent = group.filter((each) => !isCaught(each) && reasonFor(each.mutant)).length;
    const rate = group.length === 0 ? "" : `${((100 * caught) / group.length).toFixed(1)}%`;
    return [label, ...[group.length, caught, equivalent, group.length - caught - equivalent].map(String), rate];
  };
  const ofKind = (kind: string): Judged[] => counted.filter(({ mutant }) => mutant.kind === kind);
  const table = formatTable([
    ["Change", "Tried", "Caught", "Equivalent", "Unexplained", "Rate"],
    ...KINDS.map((kind) => row(kind, ofKind(kind))),
    row("all", counted),
  ]);
  return `${table}\nNot counted, as they did not compile or are in unused code: ${judged.length - counted.length}.`;
}

/** Survivors that have no reason, and reasons for mutants that were caught or no longer exist. */
export function unexplained(judged: Judged[], all: Mutant[]): string[] {
  const problems = judged.flatMap(({ mutant, verdict: { outcome } }) => {
    const { id, file, within, from, to, occurrence } = mutant;
    if (outcome === "caught" && reasonFor(mutant)) return [`${id} was caught. Remove it from equivalents.json.`];
    if (outcome !== "survived" || reasonFor(mutant)) return [];
    const entry = JSON.stringify({ file, within, from, to, occurrence, reason: "" });
    return [`${id} survived. Write a test, or give a reason in tools/mutation/equivalents.json:\n    ${entry}`];
  });
  const stale = EQUIVALENTS.filter((key) => !all.some(({ id }) => id === idOf(key)));
  return [...problems, ...stale.map(({ file, from }) => `equivalents.json names code that is gone: ${file}: ${from}`)];
}

export function missedRate(judged: Judged[]): string[] {
  const isMet = 100 * judged.filter(isCaught).length >= MIN_CAUGHT_PERCENT * judged.filter(counts).length;
  return isMet ? [] : [`Fewer than ${MIN_CAUGHT_PERCENT}% were caught.`];
}
