/** `merged` only ever grows, so that updating a snapshot cannot hide a removal. */
export function compare(
  snapshot: string,
  facts: readonly string[],
): { lost: string[]; added: string[]; merged: string } {
  const [before, now] = [new Set(snapshot.split(/\r?\n/).filter(Boolean)), new Set(facts)];
  return {
    lost: [...before].filter((fact) => !now.has(fact)),
    added: [...now].filter((fact) => !before.has(fact)),
    merged: [...new Set([...before, ...now])].sort().join("\n") + "\n",
  };
}
