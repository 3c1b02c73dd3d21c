// Quotes from the PredictionAMM. The figures are the contract's own, read at one block.
import type { BigNumberish } from "ethers";
import { IERC20Metadata__factory, type PredictionAMM } from "../../typechain-types";
import { bind } from "../core/bind";
import { latestBlock, providerOf } from "../core/connection";
import { MAX_PRICE } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { integer, uint } from "../core/input";
import { max } from "../core/math";

export interface MarketQuoteParams {
  marketId: BigNumberish;
  /** The outcome's index. */
  outcome: number;
}

/** Either `shares`, with 18 decimals whatever the token, or a `budget` in the token's base units, fee included. */
export type BuyParams = MarketQuoteParams &
  ({ shares: BigNumberish; budget?: undefined } | { budget: BigNumberish; shares?: undefined });

/** Amounts are in the token's base units. Prices are out of `MAX_PRICE`. */
export interface MarketQuote {
  marketId: bigint;
  outcome: number;
  token: string;
  shares: bigint;
  /** The shares at `priceBefore`. */
  value: bigint;
  /** What moving the price costs, against `value`. */
  priceImpact: bigint;
  /** The creator's fee. */
  fee: bigint;
  priceBefore: bigint;
  priceAfter: bigint;
}

export interface BuyQuote extends MarketQuote {
  /** `value + priceImpact + fee`. */
  cost: bigint;
  budget?: bigint;
}

export interface SellQuote extends MarketQuote {
  /** `value - priceImpact - fee`. */
  payout: bigint;
  /** The part of `payout` that is paid only on resolution, and not at all on a void. Zero under `even`. */
  deferred: bigint;
}

export async function quoteBuy(amm: PredictionAMM, params: BuyParams): Promise<BuyQuote> {
  if ((params.shares === undefined) === (params.budget === undefined))
    throw new InvalidInputError("shares", "or budget must be given, and not both");
  const { at, worth, ...pool } = await readPool(amm, params);
  const { marketId, outcome } = pool;

  const budget = params.budget === undefined ? undefined : uint("budget", params.budget);
  const shares =
    budget === undefined ? sharesOf(params.shares) : await amm.getSharesForBudget(marketId, outcome, budget, at);
  if (shares === 0n) throw new InvalidInputError("budget", "is too small to buy any shares");

  const { cost, fee, priceAfter } = await amm.previewBuy(marketId, outcome, shares, at);
  // A price has nine digits, so on a tiny trade its rounding can outweigh the impact.
  const priceImpact = max(0n, cost - fee - worth(shares));
  return {
    ...pool,
    shares,
    value: cost - fee - priceImpact,
    priceImpact,
    fee,
    priceAfter,
    cost,
    ...(budget !== undefined && { budget }),
  };
}

export async function quoteSell(
  amm: PredictionAMM,
  params: MarketQuoteParams & { shares: BigNumberish },
  seller: string,
): Promise<SellQuote> {
  const { at, worth, ...pool } = await readPool(amm, params);
  const shares = sharesOf(params.shares);

  const { payout, fee, priceAfter, deferred } = await amm.previewSell(pool.marketId, pool.outcome, shares, seller, at);
  const priceImpact = max(0n, worth(shares) - payout - fee);
  return { ...pool, shares, value: payout + fee + priceImpact, priceImpact, fee, priceAfter, payout, deferred };
}

function sharesOf(shares: BigNumberish | undefined): bigint {
  return integer("shares", shares ?? 0, 1n, 2n ** 112n - 1n);
}

interface PoolReading extends Pick<MarketQuote, "marketId" | "outcome" | "token" | "priceBefore"> {
  at: { blockTag: number };
  worth(shares: bigint): bigint;
}

async function readPool(amm: PredictionAMM, params: MarketQuoteParams): Promise<PoolReading> {
  const marketId = uint("marketId", params.marketId);
  const provider = providerOf(amm.runner);
  const at = { blockTag: (await latestBlock(provider)).number };
  const [prices, { token }] = await Promise.all([amm.getOutcomePrices(marketId, at), amm.getPool(marketId, at)]);
  const outcome = Number(integer("outcome", params.outcome, 0n, BigInt(prices.length - 1)));
  const unit = 10n ** (await bind(IERC20Metadata__factory, token, provider).decimals());

  const priceBefore = prices[outcome];
  return {
    marketId,
    outcome,
    token,
    priceBefore,
    at,
    worth: (shares) => (shares * priceBefore * unit) / (MAX_PRICE * 10n ** 18n),
  };
}
