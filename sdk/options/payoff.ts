// What a trade or a position gains and loses. All amounts have 18 decimals, and each rounds against its holder.
import { mulDivUp } from "../core/math";
import { optionPayoff, WAD } from "./blackScholes";
import type { OptionPosition } from "./instrument";

/** `premium` is what the buyer pays for all of it, with 18 decimals. */
export type PricedOption = Pick<OptionPosition, "strike" | "isCall" | "size"> & { premium: bigint };

/** How a trade can end, if it is held to its expiry. */
export interface OptionOutlook {
  /** The price at which it neither gains nor loses. Unset for a put that costs more than its strike. */
  breakEven?: bigint;
  /** Unset for a call that is sold, whose loss has no limit. */
  maxLoss?: bigint;
  /** Unset for a call that is bought. Below zero if it cannot gain. */
  maxProfit?: bigint;
}

/** The trade's profit, or below zero its loss, if it expires at `price`. */
export function optionProfitAt(price: bigint, trade: PricedOption): bigint {
  const { size, premium } = trade;
  return timesDown(optionPayoff(price, trade), size) + (size > 0n ? -premium : premium);
}

export function optionOutlook(trade: PricedOption): OptionOutlook {
  const { strike, isCall, size, premium } = trade;
  const each = size > 0n ? mulDivUp(premium, WAD, size) : (premium * WAD) / -size;
  const breakEven = isCall ? strike + each : strike - each;
  const atZero = isCall ? undefined : optionProfitAt(0n, trade);
  return {
    ...(breakEven >= 0n && { breakEven }),
    ...(size > 0n
      ? { maxLoss: premium, ...(atZero !== undefined && { maxProfit: atZero }) }
      : { maxProfit: premium, ...(atZero !== undefined && { maxLoss: atZero < 0n ? -atZero : 0n }) }),
  };
}

/** A position's profit so far. `basis` is what one option was traded at, and `mark` what one is worth. */
export function optionProfitAtMark(mark: bigint, { size, basis }: { size: bigint; basis: bigint }): bigint {
  return timesDown(mark - basis, size);
}

function timesDown(each: bigint, size: bigint): bigint {
  const product = each * size;
  return product < 0n ? -mulDivUp(-product, 1n, WAD) : product / WAD;
}
