// The file that the Transaction Builder of Safe{Wallet} imports.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { id } from "ethers";
import { UserError } from "../userError";

export interface Call {
  to: string;
  value: bigint;
  data: string;
  /** The contract, the function and its arguments, for a person. */
  text: string;
}

export interface Batch {
  name: string;
  chainId: string;
  safe: string;
  calls: readonly Call[];
}

/** It never replaces a file, which may be a batch that is still to be executed. */
export function writeSafeFile(path: string, { name, chainId, safe, calls }: Batch): void {
  const description = calls.map(({ text }) => text).join("; ");
  const content = {
    version: "1.0",
    chainId,
    createdAt: Date.now(),
    meta: { name, description, createdFromSafeAddress: safe, createdFromOwnerAddress: "" },
    transactions: calls.map(({ to, value, data }) => ({ to, value: `${value}`, data })),
  };
  const signed = { ...content, meta: { ...content.meta, checksum: checksumOf(content) } };
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${JSON.stringify(signed, null, 2)}\n`, { flag: "wx" });
  } catch (error) {
    throw new UserError(`${path} cannot be written: ${(error as Error).message}`);
  }
}

/** Of a file that has none yet. The builder leaves out the name, so that a batch can be renamed. */
export function checksumOf(content: { meta: object }): string {
  return id(canonical({ ...content, meta: { ...content.meta, name: null } }));
}

/** The builder's own form, which is not JSON: an object is its sorted keys, and then each value with a comma. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  const values = entries.map(([, each]) => `${canonical(each)},`);
  return `{${JSON.stringify(entries.map(([key]) => key))}${values.join("")}}`;
}
