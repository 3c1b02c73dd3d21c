import { SbetError } from "../core/errors";

/** The relayer refused a request. `code` is the API's, and `details` has the facts to put it right. */
export class RelayerError extends SbetError {
  readonly details: Record<string, unknown>;

  constructor({ code, message, details }: Refusal) {
    super(code, message);
    this.details = details;
  }
}

export interface Refusal {
  code: string;
  message: string;
  details: Record<string, unknown>;
}

const BIGINT_FIELDS = new Set(
  (
    "allowance amount amountIn amountOut balance baseTokenAmount buyAmount closesAt cost effectiveBaseTokenAmount " +
    "expected expiry fee feeAmount fillable filled finalPrice graderFee held marketId matchId maxAmountIn " +
    "minAmountOut minBaseTokenAmount minimum minPayout needed nftId nonce now orderGroup payout position price " +
    "quorum quoteExpiry quoteTokenAmount recoveryDeadline recoveryPrice remaining resolutionTime sellAmount size " +
    "termsSetAt timestamp until value deadline firstStartsAt net refundShare revision settlesAt startsAt window " +
    "b cash close councilQuorum creatorFeeBps disputeBond disputeWindow expiryTime fillHash high lastPrice longPrice " +
    "low open overdueAt paid poolId profit shortPrice stake time total volume " +
    "arrivesNow averagePrice exactSize maxCost maxDeferred maxSharesCost minProceeds relayFee shares waits weiPerDay " +
    "weiSpent worstPrice placeId ask averageBasis bid closedAt mark maxAge opensAt pnl premium settlementPrice " +
    "spot strike vol fillDeadline reclaimableAt reportedAt sequence xChainFee"
  ).split(" "),
);

/** JSON in which each bigint is a decimal string. */
export function toWire(value: unknown): string {
  return JSON.stringify(value, (_, item) => (typeof item === "bigint" ? item.toString() : item));
}

export function fromWire<T>(text: string): T {
  return JSON.parse(text, (key, item) => (typeof item === "string" && BIGINT_FIELDS.has(key) ? wholeOf(item) : item));
}

/** `BigInt` alone would read an empty string as zero. */
function wholeOf(text: string): bigint {
  if (!/^-?\d+$/.test(text)) throw new SyntaxError(`${JSON.stringify(text.slice(0, 80))} is not a whole number`);
  return BigInt(text);
}

export function withQuery(url: string, query: object): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return given.length === 0 ? url : `${url}?${new URLSearchParams(given.map(([name, value]) => [name, `${value}`]))}`;
}

/** Doubles from a quarter of a second to ten, spread so that clients do not come back together. */
export function backoffMs(attempt: number): number {
  return Math.min(250 * 2 ** attempt, 10_000) * (0.75 + Math.random() / 2);
}
