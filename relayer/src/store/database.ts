import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { sql } from "drizzle-orm";
import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";
import type { Logger } from "pino";
import { type Config, ConfigError } from "../core/config";
import { RELAYER_FOLDER } from "../core/folder";
import { causeOf } from "../core/log";
import { repeat } from "../core/loop";
import { inTurn } from "./locks";
import { chain } from "./schema";

export type Database = PgDatabase<PgQueryResultHKT>;

export interface Store {
  db: Database;
  close(): Promise<void>;
}

const MIGRATIONS = { migrationsFolder: join(RELAYER_FOLDER, "migrations") };
const IN_MEMORY = "memory://";
const VACUUM_MS = 600_000;

/** Opens the database, migrates it, and checks that it belongs to this deployment. */
export async function openStore(config: Config, log: Logger): Promise<Store> {
  const store = await (config.DATABASE_URL
    ? openPostgres(config.DATABASE_URL, log)
    : openPglite(config.SBET_DATA_DIR, log));
  const own = { chainId: BigInt(config.deployment.chainId), exchange: config.deployment.contracts.SBET.address };
  await store.db
    .insert(chain)
    .values({ id: 1, ...own })
    .onConflictDoNothing();

  const [found] = await store.db.select().from(chain);
  if (found.chainId === own.chainId && found.exchange === own.exchange) return store;
  await store.close();
  throw new ConfigError(`The database is that of exchange ${found.exchange} on chain ${found.chainId}. Use another.`);
}

async function openPostgres(connectionString: string, log: Logger): Promise<Store> {
  const [{ Pool }, { drizzle }, { migrate }] = await Promise.all([
    import("pg"),
    import("drizzle-orm/node-postgres"),
    import("drizzle-orm/node-postgres/migrator"),
  ]);
  // A pooler refuses settings that come with the connection, so it has none.
  const pool = new Pool({ connectionString, connectionTimeoutMillis: 10_000 });
  const warn = (error: Error): void => log.warn({ cause: causeOf(error) }, "A database connection was lost");
  pool.on("error", warn).on("connect", (client) => client.on("error", warn));

  const client = await pool.connect().catch((error) => {
    throw new ConfigError(`DATABASE_URL: the database cannot be reached (${error.code ?? causeOf(error)}).`);
  });
  try {
    // Instances that start together take turns. The migrator's own commit ends this transaction, and frees the lock.
    const connection = drizzle(client);
    await inTurn(connection, "migration", () => migrate(connection, MIGRATIONS));
  } finally {
    client.release();
  }
  return { db: drizzle(pool), close: () => pool.end() };
}

async function openPglite(folder: string, log: Logger): Promise<Store> {
  const [{ PGlite }, { drizzle }, { migrate }] = await Promise.all([
    import("@electric-sql/pglite"),
    import("drizzle-orm/pglite"),
    import("drizzle-orm/pglite/migrator"),
  ]);
  const unlock = folder === IN_MEMORY ? undefined : lockFolder(folder);
  const startParams = [...PGlite.defaultStartParams, "-c", "shared_buffers=64MB"];
  const client = await PGlite.create(unlock ? await initialise(join(folder, "pglite")) : folder, { startParams });
  const db = drizzle(client);
  await migrate(db, MIGRATIONS);

  // PGlite has no autovacuum.
  const stop = repeat(
    async () => void (await db.execute(sql`vacuum analyze`)),
    VACUUM_MS,
    (error) => log.warn({ cause: causeOf(error) }, "The vacuum failed"),
  );
  return {
    db,
    async close() {
      await stop();
      await client.close();
      unlock?.();
    },
  };
}

/**
 * Creates the database if there is none, whole or not at all. That takes hundreds of megabytes that are never given
 * back, so another process does it.
 */
async function initialise(path: string): Promise<string> {
  if (existsSync(path)) return path;
  const draft = `${path}.${process.pid}`;
  rmSync(draft, { recursive: true, force: true });
  const script = "require(process.argv[1]).PGlite.create(process.argv[2]).then((client) => client.close())";
  await promisify(execFile)(process.execPath, [
    "--liftoff-only",
    "-e",
    script,
    require.resolve("@electric-sql/pglite"),
    draft,
  ]);
  renameSync(draft, path);
  return path;
}

/** Two processes on one PGlite folder would corrupt it. A lock whose process is gone is taken over. */
function lockFolder(folder: string): () => void {
  const file = join(folder, "lock");
  mkdirSync(folder, { recursive: true });
  try {
    writeFileSync(file, `${process.pid}`, { flag: "wx" });
  } catch {
    const holder = Number(readFileSync(file, "utf8"));
    // A restarted container gives its process the same id again.
    if (holder !== process.pid && isRunning(holder))
      throw new ConfigError(`SBET_DATA_DIR: process ${holder} is using ${folder}. To share a store, set DATABASE_URL.`);
    writeFileSync(file, `${process.pid}`);
  }
  return () => rmSync(file, { force: true });
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
