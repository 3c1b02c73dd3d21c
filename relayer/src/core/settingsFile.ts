// Reading settings, with errors that name the one at fault.
import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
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
  try {
    return JSON.parse(decode(readFileSync(path)));
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code ?? "not JSON";
    throw new ConfigError(`${variable}: ${path} cannot be read (${cause}). ${advice}`);
  }
}

/** A Windows shell redirects output as UTF-16, and an old editor saves Windows-1252. A byte order mark is dropped. */
function decode(bytes: Buffer): string {
  if (bytes[0] === 0xfe) bytes.swap16();
  try {
    return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return iconv.decode(bytes, "windows-1252");
  }
}
