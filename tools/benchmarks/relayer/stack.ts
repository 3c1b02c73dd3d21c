import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import secp256k1 from "secp256k1";
import { forkRelayer } from "../../../scripts/local/forkRelayer";
import type { ServedChain } from "../../../scripts/local/serve";

export type Row = [what: string, value: number, note: string, isMet?: boolean];

const UNLIMITED = "1000000000";
const MAX_MEGABYTES = 1_024;

/** Runs a relayer for the chain in its own process, and ends both afterwards. It adds a row for its memory. */
export async function withRelayer(
  chain: ServedChain,
  work: (url: string, pid?: number) => Promise<Row[]>,
  settings: Record<string, string> = {},
): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), "sbet-bench-"));
  writeFileSync(join(folder, "deployment.json"), JSON.stringify(chain.deployment));
  const child = forkRelayer({
    ...{ SBET_RPC_URL: chain.rpcUrl, SBET_DEPLOYMENT: join(folder, "deployment.json"), SBET_DATA_DIR: folder },
    ...{ SBET_RELAYER_PORT: "0", SBET_KEY_RATE_LIMIT: UNLIMITED, SBET_QUOTE_RATE_LIMIT: UNLIMITED },
    DATABASE_URL: process.env.DATABASE_URL ?? "",
    ...settings,
  });
  let megabytes = 0;
  const sampler = setInterval(() => {
    execFile(
      "ps",
      ["-o", "rss=", "-p", `${child.process.pid}`],
      (_, kilobytes) => (megabytes = Math.max(megabytes, Number(kilobytes) / 1_024)),
    );
  }, 1_000);
  try {
    const rows = await work(await child.listening, child.process.pid);
    return [...rows, ["Peak memory in MB", megabytes, `target ${MAX_MEGABYTES}`, megabytes < MAX_MEGABYTES]];
  } finally {
    clearInterval(sampler);
    if (child.process.kill()) await once(child.process, "exit");
    await chain.close();
    rmSync(folder, { recursive: true });
  }
}

/** With ethers, signing would take the cores from what is being measured. */
export function signFast(digest: string, privateKey: string): string {
  const [message, key] = [digest, privateKey].map((hex) => Buffer.from(hex.slice(2), "hex"));
  const { signature, recid } = secp256k1.ecdsaSign(message, key);
  return `0x${Buffer.from([...signature, 27 + recid]).toString("hex")}`;
}
