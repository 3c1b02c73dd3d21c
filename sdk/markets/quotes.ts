// Quotes from the PredictionAMM. The figures are the contract's own, read at one block.
import type { BigNumberish } from "ethers";
import type { PredictionAMM } from "../../typechain-types";
import { IERC20Metadata__abi } from "../../typechain-types/abis/IERC20Metadata";
import { bind } from "../core/bind";
import { latestBlock, providerOf } from "../core/connection";
import { MAX_PRICE } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { address, baseUnits, fields, integer, uint } from "../core/input";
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
  /** The chain and the AMM that it is from, as `chainId:address`. Another refuses it. */
  source?: string;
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

  const budget = params.budget === undefined ? undefined : baseUnits("budget", params.budget);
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

/** What buying and selling share of a quote, even after JSON. Each AMM numbers its markets from the start. */
export function checkQuote(
  quote: MarketQuote,
  source: string,
): Pick<MarketQuote, "marketId" | "outcome" | "token" | "shares"> {
  if (fields("quote", quote).source !== undefined && quote.source !== source)
    throw new InvalidInputError("quote", `is from ${quote.source}, but this AMM is ${source}. Ask it for a new one`);
  return {
    marketId: uint("quote.marketId", quote.marketId),
    outcome: Number(uint("quote.outcome", quote.outcome, 8)),
    token: address("quote.token", quote.token),
    shares: sharesOf(quote.shares),
  };
}

function sharesOf(shares: BigNumberish | undefined): bigint {
  return integer("shares", shares as BigNumberish, 1n, 2n ** 112n - 1n, "with 18 decimals");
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
  const unit = 10n ** (await bind(IERC20Metadata__abi, token, provider).decimals());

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
