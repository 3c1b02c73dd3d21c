import rateLimit from "@fastify/rate-limit";
import type { FastifyInstance } from "fastify";
import type { Config } from "../core/config";
import { Refusal } from "../core/refusal";
import type { Keys } from "../store/keys";
import { callerOf } from "./caller";
import { dialectOf } from "./dialect";

export type RateLimits = Pick<Config, "SBET_RATE_LIMIT" | "SBET_KEY_RATE_LIMIT" | "SBET_QUOTE_RATE_LIMIT">;

/** Limits each key, or else each address, and refuses a key that is not known. A wrong key counts against its address. */
export async function guard(server: FastifyInstance, config: RateLimits, keys: Keys): Promise<void> {
  await server.register(rateLimit, { global: false });
  const countRequest = limiter(server, "requests", config.SBET_RATE_LIMIT, config.SBET_KEY_RATE_LIMIT);
  server.decorate("countRequest", countRequest);
  server.decorate("countQuote", limiter(server, "quotes", config.SBET_QUOTE_RATE_LIMIT, config.SBET_QUOTE_RATE_LIMIT));

  server.addHook("onRequest", async (request, reply) => {
    const { keyHeader, keyIn } = dialectOf(request);
    const key = keyIn ? keyIn(request.headers) : request.headers[keyHeader];
    request.apiKey = typeof key === "string" ? keys.find(key) : undefined;
    await countRequest(request, reply);
    if (key !== undefined && !request.apiKey)
      throw new Refusal("UNAUTHORIZED", `The key in ${keyHeader} is not known.`);
  });
}

function limiter(
  server: FastifyInstance,
  what: string,
  perAddress: number,
  perKey: number,
): FastifyInstance["countQuote"] {
  const limit = server.createRateLimit({
    timeWindow: 60_000,
    keyGenerator: callerOf,
    max: ({ apiKey }) => (apiKey ? perKey : perAddress),
  });
  return async (request, reply) => {
    const verdict = await limit(request);
    if (verdict.isAllowed || !verdict.isExceeded) return;
    void reply?.header("retry-after", verdict.ttlInSeconds);
    throw new Refusal("RATE_LIMITED", `Too many ${what}.`, {
      perMinute: verdict.max,
      retryAfterSeconds: verdict.ttlInSeconds,
    });
  };
}
