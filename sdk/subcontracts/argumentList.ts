import { InvalidInputError } from "../core/errors";
import { quote } from "../core/input";
import { type Codec, codecOf } from "./codecs";

/** One entry of a SubContract's `makerArguments` or `takerArguments`. */
export interface Argument {
  dataType: string;
  name: string;
}

const MAX_TEXT = 65_536;
const MAX_WORDS = 1_024;

/** Reads an argument list: JSON, or the form with single quotes and trailing commas. */
export function parseArguments(text: string): Argument[] {
  if (typeof text !== "string" || text.length > MAX_TEXT)
    throw new InvalidInputError("arguments", `must be text of at most ${MAX_TEXT} characters`);
  if (text.includes("\ufffd")) throw new InvalidInputError("arguments", "has bytes that were not UTF-8");
  let list: Argument[];
  try {
    list = JSON.parse(toJson(text));
  } catch (error) {
    throw new InvalidInputError("arguments", `cannot be read: ${quote((error as Error).message)}`);
  }
  return fieldsOf(list).map(({ dataType, name }) => ({ dataType, name }));
}

/** Named values as the words that a SubContract takes. Values that the list does not name are passed over. */
export function encodeArguments(list: readonly Argument[], values: object): string[] {
  return fieldsOf(list).flatMap(({ name, codec }) => {
    const value = Object.hasOwn(values, name) ? (values as Record<string, unknown>)[name] : undefined;
    if (value === undefined || value === null) throw new InvalidInputError(labelOf(name), "is missing");
    return codec.encode(labelOf(name), value);
  });
}

/** The reverse. Integers come back as bigints, and fixed-point numbers as decimal text. */
export function decodeArguments(list: readonly Argument[], words: readonly string[]): Record<string, unknown> {
  const rest = [...words];
  const entries = fieldsOf(list).map(({ name, codec }) => {
    if (rest.length < codec.words) throw new InvalidInputError(labelOf(name), "is missing");
    return [name, codec.decode(labelOf(name), rest.splice(0, codec.words))];
  });
  if (rest.length > 0) throw new InvalidInputError("words", `has ${rest.length} more than the argument list`);
  return Object.fromEntries(entries);
}

/** Rewrites single-quoted strings and drops trailing commas. Matching whole strings keeps their contents as they are. */
function toJson(text: string): string {
  return text.trim().replace(/"(?:[^"\\]|\\.)*"?|'((?:[^'\\]|\\.)*)'?|,(?=\s*[\]}])/gs, (token, inner?: string) => {
    if (inner === undefined) return token === "," ? "" : token;
    return `"${inner.replace(/\\.|"/gs, (part) => ({ "\\'": "'", '"': '\\"' })[part] ?? part)}"`;
  });
}

function fieldsOf(list: readonly Argument[]): (Argument & { codec: Codec })[] {
  if (!Array.isArray(list)) throw new InvalidInputError("arguments", "must be a list");
  const names = new Set<string>();
  let words = 0;
  return list.map((entry, index) => {
    const { dataType, name } = Object(entry) as Partial<Argument>;
    if (typeof dataType !== "string" || typeof name !== "string" || name === "")
      throw new InvalidInputError(`arguments[${index}]`, "must have a dataType and a name");
    if (names.has(name)) throw new InvalidInputError(labelOf(name), "is in the argument list twice");
    names.add(name);

    const codec = codecOf(labelOf(name), dataType);
    if ((words += codec.words) > MAX_WORDS) throw new InvalidInputError("arguments", `must fit ${MAX_WORDS} words`);
    return { dataType, name, codec };
  });
}

/** A name comes from a stranger's contract, and ends up in messages. */
function labelOf(name: string): string {
  return /^[\w$]{1,80}$/.test(name) ? name : quote(name);
}
