import {
  BPS,
  MAX_PRICE,
  max,
  min,
  mulDivUp,
  type PredictionAMM,
  RevertError,
  withTypedErrors,
} from "../../../../sdk/core";
import { feeUp } from "../../../../sdk/exchange";
import type { BetRequest } from "../../../../sdk/relayer";
import type { Chain } from "../../chain/connect";
import type { View } from "../../chain/view";
import type { OutcomeRow } from "../queries/listings";
import { Curve } from "./curve";
import type { Leg, Want } from "./types";

export interface Purchase extends Leg {
  pool: PoolSide;
  shares: bigint;
}

export interface SalePreview {
  shares: bigint;
  /** After the fee, with the deferred part. */
  proceeds: bigint;
  deferred: bigint;
  fee: bigint;
  worstPrice: bigint;
}

/** The AMM only deals in outcomes. In a market of two, the other outcome is the short side. */
export function outcomeOf(row: OutcomeRow, { token, side }: Pick<BetRequest, "token" | "side">): number | undefined {
  if (row.token !== token || (side === "short" && row.outcomeCount !== 2)) return undefined;
  return side === "long" ? row.outcome : 1 - row.outcome;
}

/** How many shares, which have 18 decimals, pay one base unit. */
export async function sharesPerUnit(view: View, token: string): Promise<bigint> {
  return 10n ** BigInt(18 - (await view.token(token)).decimals);
}

/** What the AMM offers for one side of a match, at a view's block. */
export class PoolSide {
  private constructor(
    private readonly amm: PredictionAMM,
    private readonly at: { blockTag: number },
    private readonly curve: Curve,
    private readonly feeBps: bigint,
    readonly sharesPerUnit: bigint,
    readonly marketId: bigint,
    readonly outcome: number,
  ) {}

  /** Undefined if the pool does not trade, or not that side in that token. */
  static async read(
    { markets }: Chain,
    view: View,
    row: OutcomeRow,
    bet: Pick<BetRequest, "token" | "side">,
  ): Promise<PoolSide | undefined> {
    const [{ marketId }, outcome, at] = [row, outcomeOf(row, bet), { blockTag: view.block.number }];
    if (!markets || outcome === undefined) return undefined;
    const { amm } = markets;
    const [pool, market, perUnit] = await Promise.all([
      view.ask(`amm ${marketId}`, () => amm.getPool(marketId, at)),
      view.market(marketId),
      sharesPerUnit(view, row.token),
    ]);
    if (!pool.active || view.now >= market.resolutionTime) return undefined;
    const curve = new Curve(pool.b, [...pool.quantities], outcome);
    return new PoolSide(amm, at, curve, market.creatorFeeBps, perUnit, marketId, outcome);
  }

  get price(): bigint {
    return this.curve.price;
  }

  async buy({ kind, value }: Want, maxPrice?: bigint): Promise<Purchase | undefined> {
    const shares =
      kind === "size"
        ? value * this.sharesPerUnit
        : await unlessReverted(() => this.amm.getSharesForBudget(this.marketId, this.outcome, value, this.at));
    if (shares === undefined) return undefined;
    return this.buyShares(maxPrice === undefined ? shares : min(shares, this.curve.sharesUpTo(maxPrice)));
  }

  async buyShares(shares: bigint): Promise<Purchase | undefined> {
    const payout = shares / this.sharesPerUnit;
    if (payout === 0n) return undefined;
    const quote = await unlessReverted(() => this.amm.previewBuy(this.marketId, this.outcome, shares, this.at));
    if (!quote) return undefined;
    const { cost, fee, priceAfter } = quote;
    return { pool: this, shares, payout, cost, fee, bestPrice: this.price, worstPrice: priceAfter };
  }

  async sell(wanted: bigint, seller: string, minPrice?: bigint): Promise<SalePreview | undefined> {
    const allowed = minPrice === undefined ? wanted : this.curve.sharesDownTo(minPrice);
    // A sale that the limit cuts short sells whole base units, so that what remains can be stated exactly.
    const shares = allowed >= wanted ? wanted : allowed - (allowed % this.sharesPerUnit);
    const quote = await unlessReverted(() =>
      this.amm.previewSell(this.marketId, this.outcome, shares, seller, this.at),
    );
    if (!quote || quote.payout === 0n) return undefined;
    return { shares, proceeds: quote.payout, deferred: quote.deferred, fee: quote.fee, worstPrice: quote.priceAfter };
  }

  /** About how much it sells for less than `priceWithFee` a unit, as an amount or a size. */
  offeredBelow(priceWithFee: bigint, kind: Want["kind"], maxPrice = MAX_PRICE - 1n): bigint {
    const price = min((priceWithFee * BPS) / (BPS + this.feeBps), maxPrice);
    const shares = this.curve.sharesUpTo(price);
    return kind === "size" ? shares / this.sharesPerUnit : this.costEndingAt(shares, price);
  }

  /** The most that a purchase may cost, however the pool has moved, if its last share is within `maxPrice`. */
  costLimit({ shares, cost }: Purchase, maxPrice: bigint): bigint {
    return max(cost, this.costEndingAt(shares, maxPrice));
  }

  /** The least that a sale may bring, if its last share brings `minPrice`. */
  proceedsLimit({ shares, proceeds }: SalePreview, minPrice: bigint): bigint {
    const least = mulDivUp(this.curve.proceedsEndingAt(shares, minPrice), BPS - this.feeBps, BPS * this.sharesPerUnit);
    return min(proceeds, least);
  }

  private costEndingAt(shares: bigint, price: bigint): bigint {
    const cost = this.curve.costEndingAt(shares, price) / this.sharesPerUnit;
    return cost + feeUp(cost, this.feeBps);
  }
}

/** The pool refuses a size that is out of its range. */
function unlessReverted<T>(read: () => Promise<T>): Promise<T | undefined> {
  return withTypedErrors(read).catch((error) => {
    if (error instanceof RevertError) return undefined;
    throw error;
  });
}
