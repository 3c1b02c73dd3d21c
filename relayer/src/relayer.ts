import type { Logger } from "pino";
import { readBook } from "./book/depth";
import { Feeds } from "./book/feeds";
import { Intake } from "./book/intake";
import { connectChain } from "./chain/connect";
import { Indexer } from "./chain/indexer";
import { type Config, ConfigError } from "./config";
import { Keeper } from "./keeper";
import { LIMITS } from "./limits";
import { causeOf, createLogger } from "./log";
import { repeat } from "./loop";
import { createMetrics } from "./metrics";
import { Engine } from "./quotes/engine";
import { createServer } from "./routes/server";
import type { Services } from "./services";
import { openStore } from "./store/database";
import { listCheckpoints, rewind } from "./store/history";
import { Keys } from "./store/keys";

export interface RunningRelayer {
  url: string;
  services: Services;
  /** Answers the requests under way, ends the background work, and closes the store. */
  stop(): Promise<void>;
}

const KEY_RELOAD_MS = 5_000;
const SWEEP_MS = 60_000;
const MAX_FEED_MS = 250;

/** @param options `reindex` first forgets all that logs can rebuild. */
export async function startRelayer(
  config: Config,
  options: { reindex?: boolean; log?: Logger } = {},
): Promise<RunningRelayer> {
  const log = options.log ?? createLogger(config);
  const cleanups: (() => unknown)[] = [];
  const stop = async (): Promise<void> => {
    for (let cleanup; (cleanup = cleanups.pop());) await cleanup();
  };
  const every = (intervalMs: number, name: string, job: () => Promise<void>): number =>
    cleanups.push(
      repeat(job, intervalMs, (error, retryInMs) => log.warn({ cause: causeOf(error), retryInMs }, `${name} failed`)),
    );

  try {
    const chain = await connectChain(config);
    cleanups.push(() => chain.provider.destroy());
    const { db, close } = await openStore(config, log);
    cleanups.push(close);
    if (options.reindex) await rewind(db, (await listCheckpoints(db, 1))[0], -1);

    const indexer = new Indexer(chain, db, config.deployment.startBlock, log);
    const keys = new Keys(db, config.SBET_OPERATOR_KEY, () => services.engine?.rfq.hub.expelRevoked());
    const intake = new Intake(chain, db, indexer, config);
    const feeds = new Feeds(async (matchId, token) =>
      readBook({ chain, db }, indexer.view, matchId, token, LIMITS.maxBookDepth),
    );
    const services: Services = {
      config,
      log,
      db,
      chain,
      indexer,
      intake,
      feeds,
      keys,
      metrics: createMetrics(indexer),
    };

    await keys.reload();
    every(KEY_RELOAD_MS, "Reloading API keys", () => keys.reload());
    every(config.SBET_POLL_MS, "Indexing", () => indexer.sync());
    cleanups.push(() => indexer.stop());
    every(Math.min(config.SBET_POLL_MS, MAX_FEED_MS), "Streaming", () => feeds.refresh());
    if (chain.swaps) {
      const engine = (services.engine = new Engine(services, chain.swaps));
      await engine.tokens.check();
      every(SWEEP_MS, "Forgetting old quotes", () => engine.sweep());
    }
    if (config.SBET_KEEPER_KEY) {
      const keeper = (services.keeper = new Keeper(services, config.SBET_KEEPER_KEY));
      cleanups.push(() =>
        keeper.resign().catch((error) => log.warn({ cause: causeOf(error) }, "The lease was not released")),
      );
      every(config.SBET_POLL_MS, "Keeping", () => keeper.work());
      cleanups.push(() => (keeper.isActive = false));
      every(config.SBET_KEEPER_LEASE_MS / 3, "Renewing the keeper's lease", () => keeper.renew());
    }

    const server = await createServer(services);
    cleanups.push(() => server.close());
    const url = await server
      .listen({ host: config.SBET_RELAYER_HOST, port: config.SBET_RELAYER_PORT })
      .catch((error) => {
        throw new ConfigError(`SBET_RELAYER_PORT: port ${config.SBET_RELAYER_PORT} cannot be used (${error.code}).`);
      });
    log.info({ url }, "Listening");
    return { url, services, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
