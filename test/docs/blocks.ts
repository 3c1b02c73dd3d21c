import { readFileSync } from "node:fs";
import { join } from "node:path";

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

export const blocksOf = (page) =>
  [...readFileSync(join("docs", page), "utf8").matchAll(/^```ts\r?\n(.*?)^```/gms)].map(([, code]) => code);

/** Runs a page's nth block against this relayer, and gives the value of the expression `result` after it. */
export function runBlock(page, index, relayerUrl, names, result = "undefined") {
  const code = blocksOf(page)[index].replaceAll("http://127.0.0.1:8080", relayerUrl);
  return new AsyncFunction(...Object.keys(names), `{${code}; return ${result};}`)(...Object.values(names));
}
