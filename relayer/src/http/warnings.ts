// What an answer says of a request that was taken, but may not be what its sender meant.
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { MAX_PRICE } from "../../../sdk/core";
import type { Warning } from "../../../sdk/relayer";

declare module "fastify" {
  interface FastifyRequest {
    warnings?: Warning[];
  }
}

const MAX_IGNORED = 10;
/** Odds of 1,000. A percentage, basis points, or a probability at a dollar token's six decimals is below it. */
const LEAST_LIKELY_PRICE = 1_000_000n;

export const warnings = z.array(z.object({ code: z.string(), field: z.string(), message: z.string() })).optional();

/** Adds warnings to the request's answer. */
export function warn(request: FastifyRequest, ...added: Warning[]): void {
  if (added.length > 0) request.warnings = [...(request.warnings ?? []), ...added];
}

/** For each field of `input` that an object's schema does not have. */
export function ignoredFields(schema: z.ZodType | undefined, input: unknown, alsoKnown: string[] = []): Warning[] {
  const shape = schema === undefined ? {} : schema instanceof z.ZodObject && schema.shape;
  if (!shape || typeof input !== "object" || input === null) return [];
  return Object.keys(input)
    .filter((name) => !Object.hasOwn(shape, name) && !alsoKnown.includes(name))
    .slice(0, MAX_IGNORED)
    .map((name) => name.slice(0, 64))
    .map((field) => ({ code: "IGNORED_FIELD", field, message: `This route has no "${field}", so it was ignored.` }));
}

/** For a price so small that it was probably meant in another unit. */
export function doubtfulPrice(field: string, price: bigint | undefined): Warning[] {
  if (price === undefined || price >= LEAST_LIKELY_PRICE) return [];
  const odds = `A price is out of ${MAX_PRICE}, so ${price} is odds of ${MAX_PRICE / price} for the side that pays it.`;
  return [{ code: "DOUBTFUL_PRICE", field, message: `${odds} 40% is ${(MAX_PRICE * 40n) / 100n}.` }];
}
