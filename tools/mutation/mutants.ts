// Finds every possible change, and puts them in a seed's order.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "./compile";
import { changesAt, type Kind } from "./operators";
import { spanOf, type SyntaxNode, walk } from "./syntax";
import { type Target, TARGETS } from "./targets";

/** Names a change by its code, so that the name outlives edits elsewhere in the file. */
export interface MutantKey {
  file: string;
  /** The function or modifier. */
  within: string;
  from: string;
  to: string;
  /** Tells apart equal changes in one function: 2 for the second, and absent for the first. */
  occurrence?: number;
}

export interface Mutant extends MutantKey {
  id: string;
  kind: Kind;
  line: number;
  /** Where `from` is in the file, in bytes. */
  span: { start: number; end: number };
  /** The code of the statement and of the function around it. */
  context: { statement: string; definition: string };
  /** The contracts that import the file. */
  targets: Target[];
}

export const digest = (...parts: unknown[]): string => createHash("sha256").update(JSON.stringify(parts)).digest("hex");

export const idOf = ({ file, within, from, to, occurrence = 1 }: MutantKey): string =>
  digest(file, within, from, to, occurrence).slice(0, 8);

export function findMutants(root: string): Mutant[] {
  const files = new Map<string, { ast: SyntaxNode; targets: Target[] }>();
  for (const target of TARGETS) {
    for (const [file, { ast }] of Object.entries(parse(root, target))) {
      if (!(target.sources ?? ["contracts/"]).some((prefix) => file.startsWith(prefix))) continue;
      files.set(file, { ast, targets: [...(files.get(file)?.targets ?? []), target] });
    }
  }
  return [...files].flatMap(([file, { ast, targets }]) => mutantsIn(root, file, ast, targets));
}

/** A mutant's place depends on its id and the seed alone, so an edit to a contract leaves most of a draw as it was. */
export function shuffled(mutants: Mutant[], seed: string): Mutant[] {
  return mutants
    .map((mutant) => ({ mutant, place: digest(seed, mutant.id) }))
    .sort((a, b) => (a.place < b.place ? -1 : 1))
    .map(({ mutant }) => mutant);
}

export function mutatedSource(root: string, { file, span, to }: Mutant): string {
  const source = readFileSync(join(root, file));
  return `${source.subarray(0, span.start)}${to}${source.subarray(span.end)}`;
}

function mutantsIn(root: string, file: string, ast: SyntaxNode, targets: Target[]): Mutant[] {
  const source = readFileSync(join(root, file));
  const text = (node: SyntaxNode): string =>
    source
      .toString("utf8", spanOf(node).start, spanOf(node).end)
      .replace(/\/\/.*/g, "")
      .replace(/\s+/g, " ");
  const mutants: Mutant[] = [];
  const counts = new Map<string, number>();

  for (const [node, ancestors] of walk(ast)) {
    const definition = ancestors.find(({ nodeType }) => /^(Function|Modifier)Definition$/.test(nodeType));
    if (!definition) continue;
    const statement = [node, ...ancestors].find(({ nodeType }) => /Statement$|^Return$/.test(nodeType)) ?? node;

    for (const { kind, node: changed, replacement } of changesAt(node, text)) {
      const key = { file, within: definition.name || `${definition.kind}`, from: text(changed), to: replacement };
      const occurrence = (counts.get(idOf(key)) ?? 0) + 1;
      counts.set(idOf(key), occurrence);
      const span = spanOf(changed);
      mutants.push({
        ...key,
        ...(occurrence > 1 && { occurrence }),
        ...{ id: idOf({ ...key, occurrence }), kind, span, targets },
        line: source.toString("utf8", 0, span.start).split("\n").length,
        context: { statement: text(statement), definition: text(definition) },
      });
    }
  }
  return mutants;
}
