/** Schemas of the API, each with a later one that takes all that it did. */
const WIDENED: readonly [before: string, now: string][] = [
  // A key's signature, and any wallet's.
  [
    '{"type":"string","pattern":"^0x([0-9a-fA-F]{128}|[0-9a-fA-F]{130})?$"}',
    '{"type":"string","maxLength":4098,"pattern":"^0x([0-9a-fA-F]{2})*$"}',
  ],
];

/** `merged` only ever grows, so that updating a snapshot cannot hide a removal. */
export function compare(
  snapshot: string,
  facts: readonly string[],
): { lost: string[]; added: string[]; merged: string } {
  const recorded = snapshot.split(/\r?\n/).filter(Boolean);
  const [before, now] = [recorded, facts].map((all) => new Set(all.map(canonical)));
  const added = [...new Set(facts)].filter((fact) => !before.has(canonical(fact)));
  return {
    lost: recorded.filter((fact) => !now.has(canonical(fact)) && !facts.some((other) => outgrows(other, fact))),
    added,
    merged: [...recorded, ...added].sort().join("\n") + "\n",
  };
}

function outgrows(now: string, before: string): boolean {
  const isWidened = WIDENED.some(([from, to]) => before.endsWith(from) && now === before.slice(0, -from.length) + to);
  return isWidened || requiresLess(now, before) || listsMore(now, before);
}

/** A field of the API can gain a value. An answer's may come only for a request that was refused before. */
function listsMore(now: string, before: string): boolean {
  const [[subject, values], [earlierSubject, earlier]] = [now, before].map((fact) => fact.split('"enum":['));
  return subject === earlierSubject && !!earlier?.endsWith("]}") && !!values?.startsWith(`${earlier.slice(0, -2)},`);
}

/** A caller that gave all that was required before still does. */
function requiresLess(now: string, before: string): boolean {
  const [[subject, names], [earlierSubject, earlier]] = [now, before].map((fact) => fact.split(" requires "));
  if (subject !== earlierSubject || !names || !earlier) return false;
  return (names.match(/\w+/g) ?? []).every((name) => earlier.match(/\w+/g)?.includes(name));
}

/** The compiler prints a union, and the fields mapped from one, in the order in which it first met each member. */
function canonical(fact: string): string {
  const sorted = (list: string, separator: string): string => list.split(separator).sort().join(separator);
  // A parameter with a default is printed without the `undefined` that an optional one has.
  // A last, optional parameter for a call's options takes nothing from a caller that leaves it out.
  return fact
    .replace(/(, )?call\?: (CallOptions|\(PostOptions & CallOptions\))( \| undefined)?(?=\))/g, "")
    .replace(/(\w\?: \w+) \| undefined(?=[,)])/g, "$1")
    .replace(/(?<![\w'"])[\w'"]+( \| [\w'"]+(?![\w'"[<.]))+/g, (union) => sorted(union, " | "))
    .replace(/(?<=\{ )[^{}]+(?=; \})/g, (fields) => sorted(fields, "; "));
}
