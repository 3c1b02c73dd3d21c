// What a bettor should know of a plan before sending it.
import { MAX_PRICE } from "../../../../sdk/core";
import type { Warning } from "../../../../sdk/relayer";
import { doubtfulPrice } from "../../http/warnings";
import type { Plan } from "./plans";
import type { Ask, Want } from "./types";

/** A sweep is far once its last unit costs this many percent more than its first. */
const FAR_PERCENT = 10n;

export function betWarnings({ bestPrice, worstPrice, payout }: Plan, { maxPrice }: Ask, want: Want): Warning[] {
  const warnings = doubtfulPrice("maxPrice", maxPrice);
  if (maxPrice === undefined && worstPrice * 100n > bestPrice * (100n + FAR_PERCENT))
    warnings.push(farFromBest("maxPrice", bestPrice, worstPrice));
  if (want.kind === "size" && payout < want.value) warnings.push(partialFill(payout, want.value));
  return warnings;
}

export function isFarBelow(bestPrice: bigint, worstPrice: bigint): boolean {
  return worstPrice * 100n < bestPrice * (100n - FAR_PERCENT);
}

export function farFromBest(field: string, bestPrice: bigint, worstPrice: bigint): Warning {
  const sweep = `It starts at a price of ${bestPrice} and goes on to ${worstPrice}, out of ${MAX_PRICE}.`;
  return { code: "FAR_FROM_BEST_PRICE", field, message: `${sweep} Set ${field} to stop sooner.` };
}

export function partialFill(size: bigint, wanted: bigint): Warning {
  const message = `Only ${size} of the ${wanted} base units of payout can be filled.`;
  return { code: "PARTIAL_FILL", field: "size", message };
}

/** @param remedy What the caller would have to do for it. */
export function splitIsBetter({ payout, cost }: Plan, remedy: string): Warning {
  const offer = `Split between book and AMM, it would pay ${payout} base units for ${cost}.`;
  return { code: "SPLIT_PAYS_MORE", field: "split", message: `${offer} ${remedy}` };
}
