// Choosing a token by its symbol, which its own contract reports, and so anyone can copy.
import { quote } from "../../../sdk/core/input";
import { UserError } from "../../userError";

export interface Named {
  address: string;
  symbol: string;
}

/** The one address that `given` can mean, in any letter case. A lookalike makes it ambiguous. */
export function addressOfSymbol(given: string, known: readonly Named[]): string {
  const alike = known.filter(({ symbol }) => looksAlike(symbol, given));
  const isExact = alike.some(({ symbol }) => symbol.toLowerCase() === given.toLowerCase());
  if (isExact && alike.every(({ address }) => address === alike[0].address)) return alike[0].address;

  const list = (tokens: readonly Named[]): string =>
    tokens.map(({ symbol, address }) => `\n  ${address} ${symbol}`).join("");
  if (alike.length > 0)
    throw new UserError(`${quote(given)} could be mistaken for another token. Give an address:${list(alike)}`);
  throw new UserError(
    `The token must be an address, a deployment's name or a known symbol, but is ${quote(given)}.${list(known)}`,
  );
}

/** Any letter from outside ASCII could be drawn like any other. */
function looksAlike(first: string, second: string): boolean {
  const [a, b] = [visible(first), visible(second)];
  return a.length === b.length && a.every((char, index) => char === b[index] || char > "~" || b[index] > "~");
}

/** Without spaces, accents, and the invisible characters that `printable` has spelt out. */
function visible(symbol: string): string[] {
  return [
    ...symbol
      .replace(/\\u\{\w+\}/g, "")
      .normalize("NFKD")
      .replace(/[\p{C}\p{Z}\p{M}]/gu, "")
      .toLowerCase(),
  ];
}
