// The JSON files that tasks keep: `{ "version": 1, "contract": "0x…", "<kind>": [ … ] }`.
import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { address } from "../../../sdk/core/input";
import { readText } from "../../fixtures/decode";
import { printable } from "../../terminal";
import { UserError } from "../../userError";

const VERSION = 1;

export interface RecordFile {
  path: string;
  kind: string;
  /** The contract that the entries are for. */
  contract: string;
}

/** @param parse Checks one entry, and throws if it is wrong. */
export function readRecords<Stored, T>({ path, kind, contract }: RecordFile, parse: (entry: Stored) => T): T[] {
  return reading(path, (content) => {
    if (!Array.isArray(content?.[kind])) throw new Error(`it has no list of ${kind}.`);
    if (content.version !== VERSION)
      throw new Error(`its version is ${content.version}, and this release reads ${VERSION}.`);
    if (content.contract !== contract)
      throw new Error(`it is for the contract at ${content.contract}, not ${contract}.`);
    return content[kind].map(parse);
  });
}

/** The contract that a file is for. */
export function contractOf(path: string): string {
  return reading(path, (content) => address("its contract", content?.contract));
}

function reading<T>(path: string, read: (content: ReturnType<typeof JSON.parse>) => T): T {
  try {
    return read(JSON.parse(readText(path).text));
  } catch (error) {
    throw new UserError(printable(`${path} cannot be used: ${(error as Error).message}`));
  }
}

export function readRecordsIfAny<Stored, T>(file: RecordFile, parse: (entry: Stored) => T): T[] {
  return existsSync(file.path) ? readRecords(file, parse) : [];
}

/** Replaces the file in one step, so that an interruption leaves the old one whole. */
export function writeRecords({ path, kind, contract }: RecordFile, entries: readonly unknown[]): void {
  const text = JSON.stringify(
    { version: VERSION, contract, [kind]: entries },
    (_, value) => (typeof value === "bigint" ? `${value}` : value),
    2,
  );
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.tmp`, `${text}\n`);
    renameSync(`${path}.tmp`, path);
  } catch (error) {
    throw new UserError(`${path} cannot be written: ${(error as Error).message}`);
  }
}
