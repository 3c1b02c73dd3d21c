// The API's shapes. They check requests, and make the OpenAPI document.
import { z } from "zod";
import { MAX_PRICE } from "../../../sdk/core";
import { LIMITS } from "../core/limits";
import { address } from "../core/names";

export { account, address, keyName } from "../core/names";

type Whole = z.ZodType<bigint, string | number>;

/** A decimal string, or hex. A JSON number is taken only while it is exact. */
export function whole(min: bigint, max: bigint, unit?: string): Whole {
  const what = unit ? `${unit}: a whole number` : "a whole number";
  const error = `Expected ${what} as a decimal string`;
  return z
    .union(
      [
        z
          .string()
          .overwrite(fromHex)
          .regex(/^-?\d{1,78}$/, error),
        z.int(error),
      ],
      error,
    )
    .transform((value) => BigInt(value))
    .refine((value) => value >= min && value <= max, `Expected ${unit ? what : "a number"} from ${min} to ${max}`);
}

function fromHex(text: string): string {
  return /^0[xX][0-9a-fA-F]{1,64}$/.test(text) ? `${BigInt(text)}` : text;
}

export const uint = (bits: number, min = 0n, unit?: string): Whole => whole(min, (1n << BigInt(bits)) - 1n, unit);
export const word = uint(256);
export const baseUnits = (min = 0n, bits = 128): Whole => uint(bits, min, "base units of the token");
export const seconds = uint(40, 0n, "Unix seconds, not milliseconds or a date");
export const price = whole(1n, MAX_PRICE - 1n, `a probability out of ${MAX_PRICE}`);
export const count = (fallback: number, max: number): z.ZodType<number> =>
  z.coerce.number().int().min(1).max(max).default(fallback);

export const bytes = (most: number): z.ZodType<string, string> =>
  z
    .string()
    .max(2 + 2 * most)
    .regex(/^0x([0-9a-fA-F]{2})*$/, "Expected bytes of hex")
    .transform((text) => text.toLowerCase());
export const hash = z
  .string()
  .regex(/^0[xX][0-9a-fA-F]{64}$/, "Expected 32 bytes of hex")
  .transform((text) => text.toLowerCase());
export const signature = z
  .string()
  .regex(/^0x([0-9a-fA-F]{128}|[0-9a-fA-F]{130})?$/, 'Expected 64 or 65 bytes of hex, or "0x"');
export const walletSignature = z
  .string()
  .max(2 + 2 * LIMITS.maxSignatureBytes, {
    abort: true,
    error: `Expected at most ${LIMITS.maxSignatureBytes} bytes. A wallet with more approves the hash on chain, and sends "0x"`,
  })
  .regex(/^0x([0-9a-fA-F]{2})*$/, "Expected bytes of hex");

export const signingDomain = z.object({
  name: z.string(),
  version: z.string(),
  chainId: z.int(),
  verifyingContract: address,
});

export const refusal = z.object({ code: z.string(), message: z.string(), details: z.record(z.string(), z.unknown()) });

/** The query of a paged route, whose cursor has this pattern. */
export function paging(
  cursor: RegExp,
  fallback = 50,
): { cursor: z.ZodOptional<z.ZodString>; limit: z.ZodType<number> } {
  return {
    cursor: z.string().regex(cursor, "Expected the last page's `next`").optional(),
    limit: count(fallback, LIMITS.maxPageSize),
  };
}

export function pageOf<T>(item: z.ZodType<T>): z.ZodType<{ items: T[]; next?: string }> {
  return z.object({ items: z.array(item), next: z.string().optional() });
}

/** The cursor after a page, unless it came back short. */
export function nextAfter<Row>(rows: Row[], limit: number, cursorOf: (row: Row) => unknown): string | undefined {
  return rows.length < limit ? undefined : String(cursorOf(rows[rows.length - 1]));
}

/** Text for a filter. An empty one is no filter, as a form sends it. */
export const filterText = z
  .string()
  .trim()
  .max(256)
  .transform((text) => text || undefined)
  .optional();

export const period = {
  from: seconds.optional().describe("From this Unix second on"),
  to: seconds.optional().describe("Before this Unix second"),
};

export const signed = whole(-(2n ** 255n), 2n ** 255n);
