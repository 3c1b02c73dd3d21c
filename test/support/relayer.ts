// A relayer in this process, over real HTTP, on the in-process chain served over HTTP. Its store is PGlite, or a new
// database of the PostgreSQL at TEST_DATABASE_URL.
import { randomUUID } from "node:crypto";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PGlite } from "@electric-sql/pglite";
import hre from "hardhat";
import { Client } from "pg";
import { readConfig } from "../../relayer/src/core/config";
import { startRelayer } from "../../relayer/src/relayer";
import { deployLocally } from "../../scripts/local/deployment";
import { serveChain } from "../../scripts/local/serve";
import { Relayer } from "../../sdk";

export const POSTGRES = process.env.TEST_DATABASE_URL;

let emptyDatabase: Promise<string> | undefined;

/** A fresh deployment, and the settings of a relayer for it. On PostgreSQL, or `onDisk`, its instances share a store. */
export async function openStack({ onDisk = false, deployed = undefined } = {}) {
  const local = deployed ?? (await deployLocally(hre));
  const node = await serveChain(hre);
  const folder = mkdtempSync(join(tmpdir(), "sbet-relayer-"));
  writeFileSync(join(folder, "deployment.json"), JSON.stringify(node.deployment));
  const settings: Record<string, string> = {
    SBET_RPC_URL: node.rpcUrl,
    SBET_DEPLOYMENT: join(folder, "deployment.json"),
    SBET_DATA_DIR: onDisk ? await dataFolder(folder) : "memory://",
    DATABASE_URL: POSTGRES ? await createDatabase(POSTGRES) : "",
    SBET_RELAYER_PORT: "0",
    SBET_POLL_MS: "50",
    SBET_LOG_LEVEL: "error",
  };
  const running: { stop(): Promise<void> }[] = [];

  return {
    ...local,
    node,
    folder,
    settings,
    /** `sync` waits until the instance has indexed the chain as it is now. */
    async start(overrides: Record<string, string> = {}, options: Parameters<typeof startRelayer>[1] = {}) {
      const own = onDisk ? {} : { SBET_DATA_DIR: await dataFolder(mkdtempSync(join(folder, "store-"))) };
      const relayer = await startRelayer(readConfig({ ...settings, ...own, ...overrides }), options);
      running.push(relayer);
      const sync = () => relayer.parts.indexer.sync();
      await sync();
      return { ...relayer, sync, api: new Relayer(relayer.url, { apiKey: "local", retries: 0 }) };
    },
    /** The settings of a store that no instance has used. */
    newStore: async () => ({
      SBET_DATA_DIR: await dataFolder(mkdtempSync(join(folder, "store-"))),
      DATABASE_URL: POSTGRES ? await createDatabase(POSTGRES) : "",
    }),
    async close() {
      for (const relayer of running) await relayer.stop();
      await node.close();
      rmSync(folder, { recursive: true });
    },
  };
}

/** Runs the assertions until they pass. */
export async function eventually(check: () => Promise<unknown> | unknown) {
  for (let attempt = 0; ; attempt++) {
    try {
      return await check();
    } catch (error) {
      if (attempt === 600) throw error;
      await sleep(50);
    }
  }
}

/** Making a PGlite database takes seconds, so each folder gets a copy of one. */
export async function dataFolder(folder: string) {
  if (!POSTGRES) cpSync(await (emptyDatabase ??= createEmptyDatabase()), join(folder, "pglite"), { recursive: true });
  return folder;
}

async function createEmptyDatabase() {
  const folder = mkdtempSync(join(tmpdir(), "sbet-pglite-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  await (await PGlite.create(folder)).close();
  return folder;
}

export async function createDatabase(url: string) {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const client = new Client(url);
  await client.connect();
  await client.query(`create database ${name}`);
  await client.end();
  return new URL(`/${name}`, url).href;
}
