import type { Logger } from "pino";
import { createApi } from "./api";
import { enforceHeartbeats, sweepMessages } from "./bets/queries/delisting";
import { connectChain, toConfigError } from "./chain/connect";
import { type Config, ConfigError } from "./core/config";
import { causeOf, createLogger } from "./core/log";
import { repeat } from "./core/loop";
import { trustFeeds } from "./options/priceFeeds";
import { forgetOffers } from "./options/queries/offers";
import { createParts, type Parts } from "./parts";
import { prune } from "./pruning";
import { openStore } from "./store/database";
import { listCheckpoints, rewind } from "./store/history";
import { openShared } from "./store/redis";
import { connectSwaps } from "./swaps/contracts";
import { BEAT_MS } from "./swaps/peers";

export interface RunningRelayer {
  url: string;
  parts: Parts;
  /** Answers the requests under way, ends the background work, and closes the store. */
  stop(): Promise<void>;
}

const KEY_RELOAD_MS = 5_000;
const SWEEP_MS = 60_000;
const PRUNE_MS = 600_000;
const MAX_FEED_MS = 250;
const MAX_LAPSE_MS = 1_000;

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
    const chain = await connectChain(config, log);
    cleanups.push(() => chain.provider.destroy());
    const swaps = await connectSwaps(config.deployment, chain.provider).catch((error) => {
      throw toConfigError(error, config);
    });
    const { db, close } = await openStore(config, log);
    cleanups.push(close);
    if (options.reindex) await rewind(db, (await listCheckpoints(db, 1))[0], -1);
    await trustFeeds(db, chain.provider, config.SBET_PRICE_FEEDS);

    const shared = await openShared(config, log);
    cleanups.push(() => shared?.close());

    const parts = createParts({ config, log, db, chain, shared }, swaps);
    const { indexer, keys, feeds, notices, engine, desk, sponsor, crossChain, courier } = parts;
    cleanups.push(() => parts.destinations?.close());

    await keys.reload();
    every(KEY_RELOAD_MS, "Reloading API keys", () => keys.reload());
    every(config.SBET_POLL_MS, "Indexing", () => indexer.sync());
    every(config.SBET_REREAD_MS / 2, "Reading logs again", () => indexer.reread());
    cleanups.push(() => indexer.stop());
    const feedMs = Math.min(config.SBET_POLL_MS, MAX_FEED_MS);
    every(feedMs, "Streaming", () => feeds.refresh());
    every(feedMs, "Telling accounts", () => notices.refresh());
    // What fails here is tried again, and logged, by the loop above.
    indexer.onBlock = () => void notices.refresh().catch(() => undefined);
    every(Math.min(config.SBET_POLL_MS, MAX_LAPSE_MS), "Checking heartbeats", () => enforceHeartbeats(db));
    every(SWEEP_MS, "Forgetting old messages", () => sweepMessages(db));
    if (engine) {
      await engine.tokens.check();
      every(SWEEP_MS, "Forgetting old quotes", () => engine.sweep());
      const { peers } = engine.rfq;
      if (peers) every(BEAT_MS, "Telling the other instances", async () => peers.beat());
    }
    // A destination that is away must not stop this chain's service.
    for (const destination of parts.destinations?.all ?? [])
      destination.check().catch((error) => log.warn({ cause: causeOf(error) }, "Check SBET_DESTINATIONS"));
    if (crossChain) every(SWEEP_MS, "Forgetting old quotes across chains", async () => crossChain.sweep());
    if (desk?.servers.length) {
      every(config.SBET_POLL_MS, "Confirming option trades", () => desk.confirm());
      every(SWEEP_MS, "Forgetting old offers", () => forgetOffers(db));
    }
    const { SBET_PRUNE_DAYS: keptDays } = config;
    if (keptDays) every(PRUNE_MS, "Pruning", () => indexer.sync().then(() => prune(db, indexer, keptDays)));
    for (const keeper of parts.keeper ? [parts.keeper, ...parts.keepersAbroad] : []) {
      cleanups.push(() =>
        keeper.resign().catch((error) => log.warn({ cause: causeOf(error) }, "The lease was not released")),
      );
      every(config.SBET_POLL_MS, "Keeping", () => keeper.work());
      cleanups.push(() => (keeper.isActive = false));
      every(config.SBET_KEEPER_LEASE_MS / 3, "Renewing the keeper's lease", () => keeper.renew());
    }
    if (courier)
      every(config.SBET_WORMHOLE_POLL_MS, "Following trades across chains", async () => {
        if (parts.keeper?.isActive) await courier.survey();
      });
    if (sponsor) every(config.SBET_POLL_MS, "Sponsoring", () => sponsor.work());

    const server = await createApi(parts);
    cleanups.push(() => server.close());
    const url = await server
      .listen({ host: config.SBET_RELAYER_HOST, port: config.SBET_RELAYER_PORT })
      .catch((error) => {
        throw new ConfigError(`SBET_RELAYER_PORT: port ${config.SBET_RELAYER_PORT} cannot be used (${error.code}).`);
      });
    log.info({ url }, "Listening");
    return { url, parts, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
