import cors from "@fastify/cors";
import swagger from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import websocket from "@fastify/websocket";
import Fastify, { type FastifyBaseLogger, type FastifyInstance, type FastifyReply } from "fastify";
import type { Logger } from "pino";
import { toWire } from "../../../sdk/relayer";
import type { Config } from "../core/config";
import { LIMITS } from "../core/limits";
import { causeOf } from "../core/log";
import { Refusal, toRefusal } from "../core/refusal";
import type { Keys } from "../store/keys";
import type { Shared } from "../store/redis";
import { dialectOf } from "./dialect";
import type { Freshness } from "./freshness";
import { guard, type RateLimits } from "./guard";
import type { Metrics } from "./metrics";
import { schemeOf } from "./route";

const KEY_HEADERS = ["x-api-key", "authorization", "SOURCE_AUTH_KEY"];
const ABOUT =
  "Amounts are in a token's base units, prices out of 1000000000, and times in Unix seconds. " +
  "Integers that can pass 2^53 are decimal strings, and a request may give them in hex.";
const REQUEST_TIMEOUT_MS = 30_000;

type Settings = RateLimits & Pick<Config, "SBET_LOG_LEVEL" | "SBET_TRUSTED_PROXIES">;

/** A server with its guard, its refusals and its documents, to which the features add their routes. */
export async function createServer(
  config: Settings,
  log: Logger,
  keys: Keys,
  freshness: Freshness,
  requests: Metrics["requests"],
  shared?: Shared,
): Promise<FastifyInstance> {
  const refuse = (error: unknown, reply: FastifyReply): FastifyReply => {
    const refusal = toRefusal(error);
    if (refusal.code === "INTERNAL_ERROR")
      log.error({ cause: causeOf(error), route: reply.request.routeOptions.url }, "A request failed");
    const [status, body] = dialectOf(reply.request).refuse(refusal, reply.request);
    return reply.code(status).type("application/json").send(toWire(body));
  };
  const server = Fastify({
    // Its own lines about each request would quote the URL.
    loggerInstance: log.child(
      {},
      { level: config.SBET_LOG_LEVEL === "silent" ? "silent" : "warn" },
    ) as FastifyBaseLogger,
    bodyLimit: LIMITS.maxBodyBytes,
    // A batch order's UID is past the default.
    routerOptions: { maxParamLength: 128 },
    requestTimeout: REQUEST_TIMEOUT_MS,
    trustProxy: (_, hop) => hop < config.SBET_TRUSTED_PROXIES,
    frameworkErrors: (error, _, reply) => refuse(error, reply),
  });
  server.decorate("freshness", freshness);
  server.setReplySerializer(toWire);
  server.setErrorHandler((error, _, reply) => refuse(error, reply));
  server.addHook("onResponse", async ({ method, routeOptions }, { statusCode: status, elapsedTime }) => {
    requests.observe(routeOptions.url ? { method, route: routeOptions.url, status } : { status }, elapsedTime / 1000);
    log.debug({ method, route: routeOptions.url, status }, "Answered");
  });

  await server.register(cors, { methods: ["GET", "POST", "DELETE"], exposedHeaders: ["retry-after", "x-block"] });
  await server.register(websocket, { options: { maxPayload: LIMITS.maxBodyBytes } });
  await guard(server, config, keys, shared);
  await describe(server);
  server.setNotFoundHandler(async () => Promise.reject(new Refusal("NOT_FOUND", "No such route. See /docs.")));
  return server;
}

async function describe(server: FastifyInstance): Promise<void> {
  const info = { title: "SBET relayer", version: "1", description: ABOUT };
  const schemes = KEY_HEADERS.map((name) => [schemeOf({ keyHeader: name }), { type: "apiKey", name, in: "header" }]);
  await server.register(swagger, { openapi: { info, components: { securitySchemes: Object.fromEntries(schemes) } } });
  await server.register(swaggerUi, { routePrefix: "/docs" });
  server.get("/openapi.json", { schema: { hide: true } }, async () => server.swagger());
}
