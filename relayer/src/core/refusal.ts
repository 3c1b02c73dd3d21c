import { InvalidInputError, RevertError, SbetError, ShortfallError } from "../../../sdk/core";

/** Every code that the API answers with, and its status. Codes are stable. */
export const STATUS_OF = {
  INVALID_REQUEST: 400,
  INVALID_SIGNATURE: 400,
  WALLET_NOT_DEPLOYED: 400,
  RESERVED_ORDER: 400,
  ORDER_EXPIRED: 400,
  ORDER_POSTDATED: 400,
  ORDER_TOO_SMALL: 400,
  UNSUPPORTED_TOKEN: 400,
  BET_TOO_SMALL: 400,
  UNAUTHORIZED: 401,
  FORBIDDEN: 403,
  TRADER_NOT_ALLOWED: 403,
  NOT_FOUND: 404,
  UNKNOWN_MATCH: 404,
  UNKNOWN_EVENT: 404,
  SPONSOR_OFF: 404,
  MATCH_NOT_COMMITTED: 409,
  MATCH_CLOSED: 409,
  EXCHANGE_PAUSED: 409,
  TOKEN_NOT_ALLOWED: 409,
  ORDER_CANCELLED: 409,
  ORDER_FILLED: 409,
  INSUFFICIENT_FUNDS: 409,
  TOO_MANY_ORDERS: 409,
  NO_LIQUIDITY: 409,
  NO_POSITION: 409,
  BUDGET_SPENT: 409,
  SPONSOR_BUSY: 409,
  SPONSOR_LACKS_FUNDS: 409,
  QUOTE_LIVE: 409,
  WOULD_CROSS: 409,
  RULING_REFUSED: 409,
  WOULD_REVERT: 409,
  OPTION_MARKET_CLOSED: 409,
  INSUFFICIENT_MARGIN: 409,
  QUOTE_DECLINED: 409,
  BODY_TOO_LARGE: 413,
  RATE_LIMITED: 429,
  INTERNAL_ERROR: 500,
  UNAVAILABLE: 503,
  BLOCK_NOT_REACHED: 503,
} as const;

export type Code = keyof typeof STATUS_OF;

/** An answer of no, with the facts that the caller needs to put it right. */
export class Refusal extends Error {
  constructor(
    readonly code: Code,
    message: string,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }

  toJSON(): { code: Code; message: string; details: Record<string, unknown> } {
    return { code: this.code, message: this.message, details: this.details };
  }
}

/** What to answer for an error. Anything unforeseen is `INTERNAL_ERROR`, and keeps its words to itself. */
export function toRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InvalidInputError) return new Refusal("INVALID_REQUEST", error.message, { field: error.field });
  if (error instanceof RevertError) return new Refusal("WOULD_REVERT", error.message, { error: error.errorName });
  if (error instanceof ShortfallError) return new Refusal("INSUFFICIENT_FUNDS", error.message, factsOf(error));
  if (error instanceof SbetError && error.code === "WALLET_NOT_DEPLOYED") return new Refusal(error.code, error.message);
  if (error instanceof SbetError) return new Refusal("UNAVAILABLE", "The chain's node did not answer. Try again.");

  if (isStoreError(error)) return new Refusal("UNAVAILABLE", "The store did not answer. Try again.");

  const { statusCode, message } = Object(error) as { statusCode?: number; message: string };
  if (statusCode === 413) return new Refusal("BODY_TOO_LARGE", "The body is past `maxBodyBytes` in /v1/config.");
  if (statusCode && statusCode < 500) return new Refusal("INVALID_REQUEST", message.slice(0, 200));
  return new Refusal("INTERNAL_ERROR", "The relayer failed. It is safe to send the request again.");
}

/** A query that failed, or a connection that could not be made for one. */
function isStoreError(error: unknown): boolean {
  const { query, severity, syscall } = Object(error) as Record<string, unknown>;
  return [query, severity, syscall].some(Boolean);
}

export function factsOf({ account, token, spender, balance, allowance, held, needed }: ShortfallError): {
  [Fact in "account" | "token" | "spender" | "balance" | "allowance" | "held" | "needed"]: ShortfallError[Fact];
} {
  return { account, token, spender, balance, allowance, held, needed };
}
