import { sql } from "drizzle-orm";
import type { FastifyInstance } from "fastify";
import type { Registry } from "prom-client";
import { z } from "zod";
import { relayerDomain } from "../../../sdk/relayer";
import type { Chain } from "../chain/connect";
import type { Indexer } from "../chain/indexer";
import type { Config } from "../core/config";
import { LIMITS } from "../core/limits";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import type { Keys } from "../store/keys";
import { route } from "./route";
import { address, keyName, signingDomain } from "./schemas";

const named = z.object({ name: keyName });
const newKey = named.extend({ role: z.enum(["client", "maker", "operator"]).default("client") });

/** `keeper` and `redis` are unset if this instance has none. */
export function healthRoutes(
  server: FastifyInstance,
  db: Database,
  indexer: Indexer,
  registry: Registry,
  keeper?: { isActive: boolean },
  redis?: { isUp: boolean },
): void {
  route(server, "GET /health", {
    summary: "200 while the relayer is in step with the chain, and 503 otherwise",
    answer: z.object({
      status: z.enum(["ok", "syncing", "node unavailable", "store unavailable"]),
      headBlock: z.int(),
      indexedBlock: z.int(),
      keeper: z.enum(["active", "standby", "off"]),
      node: z.enum(["ok", "failing", "frozen"]).describe("While it is failing, the last good block is served"),
      secondsSinceBlock: z.int().describe("How long ago the last new block came"),
      redis: z.enum(["ok", "unavailable", "off"]).describe("While it is unavailable, each instance works alone"),
    }),
    async handle(_, __, reply) {
      const { pulse, headBlock, indexedBlock } = indexer;
      const failure = await db.execute(sql`select 1`).then(
        () => (indexer.isStale ? (indexer.failure ?? "node") : pulse.isFrozen ? "node" : undefined),
        () => "store" as const,
      );
      const status = failure ? (`${failure} unavailable` as const) : indexer.isReady ? "ok" : "syncing";
      void reply.code(status === "ok" ? 200 : 503);
      const role = keeper ? (keeper.isActive ? "active" : "standby") : "off";
      return {
        ...({ status, headBlock, indexedBlock, keeper: role } as const),
        node: indexer.failure === "node" ? "failing" : pulse.isFrozen ? "frozen" : "ok",
        secondsSinceBlock: Math.floor(pulse.quietMs / 1000),
        redis: redis ? (redis.isUp ? "ok" : "unavailable") : "off",
      } as const;
    },
  });

  route(server, "GET /metrics", {
    summary: "Metrics, in Prometheus's text format",
    answer: z.string(),
    async handle(_, __, reply) {
      void reply.type(registry.contentType);
      return registry.metrics();
    },
  });
}

export function configRoute(server: FastifyInstance, config: Config, { exchange }: Chain, indexer: Indexer): void {
  const { chainId, contracts } = config.deployment;
  route(server, "GET /v1/config", {
    summary: "The chain, addresses, tokens, signing domains and limits",
    neverWaits: true,
    answer: z.object({
      chainId: z.int(),
      startBlock: z.int(),
      contracts: z.record(z.string(), z.object({ address })),
      tokens: z.array(z.object({ address, symbol: z.string(), decimals: z.int() })),
      domains: z.object({ order: signingDomain, delist: signingDomain }),
      limits: z.record(z.string(), z.int()),
    }),
    async handle() {
      const [order, delist] = [exchange.domain, relayerDomain(chainId, exchange.address)].map((each) =>
        signingDomain.parse({ ...each, chainId }),
      );
      const limits = {
        ...LIMITS,
        maxOpenOrders: config.SBET_MAX_OPEN_ORDERS,
        minOrderMilli: config.SBET_MIN_ORDER_MILLI,
        requestsPerMinute: config.SBET_RATE_LIMIT,
        requestsPerMinuteWithKey: config.SBET_KEY_RATE_LIMIT,
        quotesPerMinute: config.SBET_QUOTE_RATE_LIMIT,
      };
      const { startBlock } = config.deployment;
      return {
        chainId,
        startBlock,
        contracts,
        tokens: await indexer.view.tokens(),
        domains: { order, delist },
        limits,
      };
    },
  });
}

export function keyRoutes(server: FastifyInstance, keys: Keys): void {
  route(server, "POST /v1/keys", {
    summary: "Makes an API key, which is shown only this once",
    operatorOnly: true,
    body: newKey,
    answer: newKey.extend({ key: z.string() }),
    async handle({ body }, _, reply) {
      const key = await keys.create(body);
      if (!key) throw new Refusal("INVALID_REQUEST", "A key has that name already.", { field: "name" });
      void reply.code(201);
      return { ...body, key };
    },
  });

  route(server, "DELETE /v1/keys/:name", {
    summary: "Revokes an API key. Other instances follow within five seconds",
    operatorOnly: true,
    params: named,
    answer: named,
    async handle({ params }) {
      if (!(await keys.revoke(params.name))) throw new Refusal("NOT_FOUND", "No key has that name.");
      return params;
    },
  });
}
