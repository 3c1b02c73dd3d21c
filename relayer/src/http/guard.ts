import rateLimit from "@fastify/rate-limit";
import type { FastifyInstance } from "fastify";
import type { Config } from "../core/config";
import { Refusal } from "../core/refusal";
import type { Keys } from "../store/keys";
import type { Shared } from "../store/redis";
import { callerOf } from "./caller";
import { dialectOf } from "./dialect";

export type RateLimits = Pick<Config, "SBET_RATE_LIMIT" | "SBET_KEY_RATE_LIMIT" | "SBET_QUOTE_RATE_LIMIT">;

const WINDOW_MS = 60_000;

/** Limits each key, or else each address, and refuses a key that is not known. A wrong key counts against its address. */
export async function guard(server: FastifyInstance, config: RateLimits, keys: Keys, shared?: Shared): Promise<void> {
  await server.register(rateLimit, { global: false });
  const countRequest = limiter(server, "requests", config.SBET_RATE_LIMIT, config.SBET_KEY_RATE_LIMIT, shared);
  server.decorate("countRequest", countRequest);
  server.decorate(
    "countQuote",
    limiter(server, "quotes", config.SBET_QUOTE_RATE_LIMIT, config.SBET_QUOTE_RATE_LIMIT, shared),
  );

  server.addHook("onRequest", async (request, reply) => {
    const { keyHeader, keyIn } = dialectOf(request);
    const key = keyIn ? keyIn(request.headers) : request.headers[keyHeader];
    request.apiKey = typeof key === "string" ? keys.find(key) : undefined;
    await countRequest(request, reply);
    if (key !== undefined && !request.apiKey)
      throw new Refusal("UNAUTHORIZED", `The key in ${keyHeader} is not known.`);
  });
}

/** Each instance also counts for itself, which keeps a flood from Redis, and holds while Redis is away. */
function limiter(
  server: FastifyInstance,
  what: string,
  perAddress: number,
  perKey: number,
  shared?: Shared,
): FastifyInstance["countQuote"] {
  const limit = server.createRateLimit({
    timeWindow: WINDOW_MS,
    keyGenerator: callerOf,
    max: ({ apiKey }) => (apiKey ? perKey : perAddress),
  });
  return async (request, reply) => {
    const verdict = await limit(request);
    if (verdict.isAllowed) return;
    const ofAll = verdict.isExceeded ? undefined : await shared?.count(`${what}:${verdict.key}`, WINDOW_MS);
    if (!verdict.isExceeded && !(ofAll && ofAll.count > verdict.max)) return;

    const retryAfterSeconds = Math.ceil((ofAll?.leftMs ?? verdict.ttl) / 1000);
    void reply?.header("retry-after", retryAfterSeconds);
    throw new Refusal("RATE_LIMITED", `Too many ${what}.`, { perMinute: verdict.max, retryAfterSeconds });
  };
}
