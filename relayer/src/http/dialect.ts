import type { IncomingHttpHeaders } from "node:http";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { Refusal, STATUS_OF } from "../core/refusal";
import type { ApiKey } from "../store/keys";
import { refusal } from "./schemas";

/** How one API names its key and words its refusals. */
export interface Dialect {
  /** The header that has the key, as the documents name it. */
  keyHeader: string;
  /** Where that name is not fixed. */
  keyIn?(headers: IncomingHttpHeaders): unknown;
  /** Runs before the body is read. */
  authenticate?(request: FastifyRequest): void;
  error: z.ZodType;
  refuse(refusal: Refusal, request: FastifyRequest): [status: number, body: object];
}

export const NATIVE: Dialect = {
  keyHeader: "x-api-key",
  error: z.object({ error: refusal }),
  refuse: (error) => [STATUS_OF[error.code], { error }],
};

export function dialectOf(request: FastifyRequest): Dialect {
  return request.routeOptions?.config?.dialect ?? NATIVE;
}

/** @param name Whom the request says that it is from. An operator's key can speak for anyone. */
export function requireKey(request: FastifyRequest, name?: unknown): ApiKey {
  const { apiKey } = request;
  if (!apiKey) throw new Refusal("UNAUTHORIZED", `This needs an API key in ${dialectOf(request).keyHeader}.`);
  if (name === undefined || apiKey.role === "operator" || `${name}`.toLowerCase() === apiKey.name.toLowerCase())
    return apiKey;
  throw new Refusal("UNAUTHORIZED", "The key belongs to another name than the request gives.");
}
