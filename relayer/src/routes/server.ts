import cors from "@fastify/cors";
import swagger from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import websocket from "@fastify/websocket";
import Fastify, { type FastifyBaseLogger, type FastifyInstance, type FastifyReply } from "fastify";
import { toWire } from "../../../sdk/relayer/wire";
import { hashflowV2Routes } from "../adapters/hashflow/v2";
import { hashflowV3Routes } from "../adapters/hashflow/v3";
import { liquoriceRoutes } from "../adapters/liquorice";
import { totleRoutes } from "../adapters/totle/routes";
import { uniswapRoutes } from "../adapters/uniswap/routes";
import { LIMITS } from "../limits";
import { causeOf } from "../log";
import { Refusal, toRefusal } from "../refusal";
import type { Services } from "../services";
import { accountRoutes } from "./accounts";
import { bookRoutes } from "./book";
import { dialectOf } from "./dialect";
import { guard } from "./guard";
import { listingRoutes } from "./listings";
import { makerRoute } from "./makers";
import { operationRoutes } from "./operation";
import { orderRoutes } from "./orders";
import { schemeOf } from "./route";
import { socketRoutes } from "./sockets";
import { streamRoutes } from "./stream";
import { swapOrderRoutes } from "./swapOrders";
import { swapRoutes } from "./swaps";

const ROUTES = [operationRoutes, listingRoutes, orderRoutes, bookRoutes, accountRoutes, swapRoutes, swapOrderRoutes];
const ADAPTERS = [liquoriceRoutes, hashflowV3Routes, hashflowV2Routes, uniswapRoutes, totleRoutes];
const KEY_HEADERS = ["x-api-key", "authorization", "SOURCE_AUTH_KEY"];
const REQUEST_TIMEOUT_MS = 30_000;

export async function createServer(services: Services): Promise<FastifyInstance> {
  const { config, log, metrics } = services;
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
  server.setReplySerializer(toWire);
  server.setErrorHandler((error, _, reply) => refuse(error, reply));
  server.addHook("onResponse", async ({ method, routeOptions }, { statusCode: status, elapsedTime }) => {
    metrics.requests.observe(
      routeOptions.url ? { method, route: routeOptions.url, status } : { status },
      elapsedTime / 1000,
    );
    log.debug({ method, route: routeOptions.url, status }, "Answered");
  });

  await server.register(cors, { methods: ["GET", "POST", "DELETE"], exposedHeaders: ["retry-after"] });
  await server.register(websocket, { options: { maxPayload: LIMITS.maxBodyBytes } });
  await guard(server, services);
  await describe(server);
  for (const add of [...ROUTES, ...ADAPTERS]) add(server, services);
  const addSocket = socketRoutes(server, services);
  for (const add of [streamRoutes, makerRoute]) add(addSocket, services);
  server.setNotFoundHandler(async () => Promise.reject(new Refusal("NOT_FOUND", "No such route. See /docs.")));
  return server;
}

async function describe(server: FastifyInstance): Promise<void> {
  const info = { title: "SBET relayer", version: "1", description: "Integers that can pass 2^53 are decimal strings." };
  const schemes = KEY_HEADERS.map((name) => [schemeOf({ keyHeader: name }), { type: "apiKey", name, in: "header" }]);
  await server.register(swagger, { openapi: { info, components: { securitySchemes: Object.fromEntries(schemes) } } });
  await server.register(swaggerUi, { routePrefix: "/docs" });
  server.get("/openapi.json", { schema: { hide: true } }, async () => server.swagger());
}
