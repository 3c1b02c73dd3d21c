// The resolver's side of an exclusive quote: what a relayer asks with `POST /quote`, and how to answer.
import { InvalidInputError } from "../../core/errors";
import { address, baseUnits, integer, text, uint } from "../../core/input";
import { max, min, mulDivUp } from "../../core/math";
import { toWire } from "../../relayer/wire";
import { BUMP_UNIT } from "./amounts";

export interface ResolverRequest {
  chainId: number;
  makerAsset: string;
  takerAsset: string;
  makerAmount: bigint;
  minTakerAmount: bigint;
  makerAddress: string;
  quoteId: string;
  /** The bump that a fill's gas is worth. */
  gasBumpEstimate: bigint;
  /** In wei. */
  gasPriceEstimate: bigint;
}

/** A promise to buy this much of the order at this bump, within the exclusive period. */
export interface GridEntry {
  makerAmount: bigint;
  initialRateBump: number;
}

const MAX_BUMP = 2n ** 24n - 1n;
const MAX_GRID = 50;

/** The highest bump at which the order asks no more than `takerAmount`. Zero if the floor is above that. */
export function rateBumpFor(minTakerAmount: bigint, takerAmount: bigint): number {
  const bump =
    (baseUnits("takerAmount", takerAmount) * BUMP_UNIT) / baseUnits("minTakerAmount", minTakerAmount, 1n) - BUMP_UNIT;
  return Number(max(0n, min(bump, MAX_BUMP)));
}

/** What the order asks at a bump, rounded up as the settlement does. */
export function takerAmountAt(minTakerAmount: bigint, rateBump: number): bigint {
  return mulDivUp(minTakerAmount, BUMP_UNIT + uint("rateBump", rateBump), BUMP_UNIT);
}

/** A grid, from code or from JSON: 1 to 50 entries, whose amounts fall from at most the order's. */
export function checkGrid(grid: unknown, orderAmount: bigint): GridEntry[] {
  if (!Array.isArray(grid) || grid.length === 0 || grid.length > MAX_GRID)
    throw new InvalidInputError("grid", `must be a list of 1 to ${MAX_GRID} entries`);
  let most = orderAmount;
  return grid.map((entry, index) => {
    const makerAmount = integer(`grid[${index}].makerAmount`, entry?.makerAmount, 1n, most);
    most = makerAmount - 1n;
    const bump = integer(`grid[${index}].initialRateBump`, entry.initialRateBump, 0n, MAX_BUMP);
    return { makerAmount, initialRateBump: Number(bump) };
  });
}

/**
 * Answers one `POST /quote`, for any HTTP server: send the `body` as JSON, with the `status`.
 * @param price Gives the grid, or undefined for an order that it will not quote.
 */
export async function answerQuote(
  requestBody: string,
  price: (request: ResolverRequest) => GridEntry[] | undefined | Promise<GridEntry[] | undefined>,
): Promise<{ status: 200 | 400 | 500; body: string; error?: unknown }> {
  let request: ResolverRequest;
  try {
    request = readRequest(Object(JSON.parse(requestBody)));
  } catch (error) {
    const cause = error instanceof InvalidInputError ? error.message : "The body is not JSON.";
    return { status: 400, body: toWire({ error: cause }), error };
  }
  try {
    const grid = await price(request);
    if (!grid?.length) return { status: 400, body: toWire({ error: "No quote for this order." }) };
    return { status: 200, body: toWire({ grid: checkGrid(grid, request.makerAmount) }) };
  } catch (error) {
    return { status: 500, body: toWire({ error: "The resolver failed." }), error };
  }
}

function readRequest(body: Record<keyof ResolverRequest, string>): ResolverRequest {
  return {
    chainId: Number(uint("chainId", body.chainId, 53)),
    makerAsset: address("makerAsset", body.makerAsset),
    takerAsset: address("takerAsset", body.takerAsset),
    makerAmount: baseUnits("makerAmount", body.makerAmount, 1n),
    minTakerAmount: baseUnits("minTakerAmount", body.minTakerAmount, 1n),
    makerAddress: address("makerAddress", body.makerAddress),
    quoteId: text("quoteId", body.quoteId, 1, 128),
    gasBumpEstimate: uint("gasBumpEstimate", body.gasBumpEstimate ?? 0),
    gasPriceEstimate: uint("gasPriceEstimate", body.gasPriceEstimate ?? 0),
  };
}
