import { parseArgs } from "node:util";
import { UserError } from "../../scripts/userError";
import { type Mutant, shuffled } from "./mutants";
import { KINDS } from "./operators";

export interface Options {
  seed: string;
  count: number;
  kind?: string;
  /** What the changed file's path starts with. */
  path?: string[];
  /** The ids of mutants to try afresh, instead of a draw. */
  only?: string[];
  results?: string;
  /** Prints every candidate in the seed's order, and tries none. */
  list?: boolean;
}

export function readOptions(): Options {
  const { values } = parseArgs({
    options: {
      seed: { type: "string", default: "1" },
      count: { type: "string", default: "100" },
      kind: { type: "string" },
      path: { type: "string", multiple: true },
      only: { type: "string", multiple: true },
      results: { type: "string" },
      list: { type: "boolean" },
    },
  });
  if (!/^[1-9]\d*$/.test(values.count)) throw new UserError("--count must be a whole number above zero.");
  if (values.kind !== undefined && !KINDS.some((kind) => kind === values.kind))
    throw new UserError(`--kind must be one of ${KINDS.join(", ")}.`);
  return { ...values, count: Number(values.count), only: values.only?.flatMap((ids) => ids.split(",")) };
}

/** The mutants that the options ask for, in the order in which to try them. */
export function select(all: Mutant[], { seed, kind, path, only }: Options): Mutant[] {
  const isWanted = (mutant: Mutant): boolean =>
    mutant.kind === (kind ?? mutant.kind) && path?.some((start) => mutant.file.startsWith(start)) !== false;
  if (!only) return shuffled(all, seed).filter(isWanted);
  return only.map((id) => {
    const mutant = all.find((candidate) => candidate.id === id);
    if (!mutant) throw new UserError(`No mutant has the id "${id}". See them all with --list.`);
    return mutant;
  });
}
