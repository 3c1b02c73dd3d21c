// Reading settings, with errors that name the one at fault.
import { readFileSync } from "node:fs";
import type { z } from "zod";

export class ConfigError extends Error {}

/** @param source Goes before the name of each setting that is wrong. */
export function check<T>(schema: z.ZodType<T>, input: unknown, source: string): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const lines = result.error.issues.map(
    ({ path, message }) => `${source}${path.length > 0 ? `${path.join(".")}: ` : ""}${message}.`,
  );
  throw new ConfigError(lines.join("\n"));
}

/** @param variable The setting that named the file. */
export function readJson(variable: string, path: string, advice: string): unknown {
  let text = "";
  try {
    const bytes = readFileSync(path);
    // A Windows shell redirects output as UTF-16. The decoder drops either kind of byte order mark.
    if (bytes[0] === 0xfe) bytes.swap16();
    return JSON.parse((text = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes)));
  } catch (error) {
    const { code = "not JSON", message } = error as NodeJS.ErrnoException;
    // The parser's own message can quote the file, which may be some other that holds a secret.
    const [, position] = /in JSON at position (\d+)/.exec(message) ?? [];
    const place = position ? ` Look at line ${text.slice(0, Number(position)).split("\n").length}.` : "";
    throw new ConfigError(`${variable}: ${path} cannot be read (${code}).${place} ${advice}`);
  }
}
