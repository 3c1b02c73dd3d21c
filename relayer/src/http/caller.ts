import { normalizeIP } from "@fastify/rate-limit";
import type { FastifyRequest } from "fastify";

/** Whom a limit counts against: the API key, or else the address. One IPv6 network of 64 bits is one address. */
export function callerOf({ apiKey, ip }: FastifyRequest): string {
  return apiKey ? `key ${apiKey.name}` : normalizeIP(ip);
}
