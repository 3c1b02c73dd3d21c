import type { BigNumberish } from "ethers";
import { BPS } from "../../core/constants";
import { InvalidInputError } from "../../core/errors";
import { address, baseUnits, basisPoints, fields, flag, list } from "../../core/input";
import { checkOrders, type VenueOrder } from "./venues";

export interface RebalanceTradeParams {
  side: "sell" | "buy";
  token: string;
  /** Of the token. */
  amount: BigNumberish;
  /** The ETH that the whole amount was quoted to bring or cost, before the fee. */
  quotedEth: BigNumberish;
  orders: readonly VenueOrder[];
  /** Whether the rebalance goes on without it if it fails. */
  isOptional?: boolean;
  /** The least of `amount` to trade, in basis points. All of it by default. */
  minFillBps?: number;
  /** How far below the quoted rate it may fill, in basis points. 300 by default. */
  slippageBps?: number;
}

/** A trade as the Rebalancer takes it. */
export interface RebalanceTrade {
  isSell: boolean;
  tokenAddress: string;
  tokenAmount: bigint;
  optionalTrade: boolean;
  /** The least base units received for each 1e18 spent. */
  minimumExchangeRate: bigint;
  minimumAcceptableTokenAmount: bigint;
  orders: VenueOrder[];
}

export const MAX_TRADES = 10;
export const ONE = 10n ** 18n;

export function buildRebalanceTrade(params: RebalanceTradeParams): RebalanceTrade {
  fields("params", params, "slippageBps");
  if (params.side !== "sell" && params.side !== "buy") throw new InvalidInputError("side", 'must be "sell" or "buy"');
  if (list("orders", params.orders).length === 0) throw new InvalidInputError("orders", "must name at least one venue");
  const isSell = params.side === "sell";
  const [tokenAmount, eth] = [baseUnits("amount", params.amount, 1n), baseUnits("quotedEth", params.quotedEth, 1n)];
  const [spent, received] = isSell ? [tokenAmount, eth] : [eth, tokenAmount];
  const kept = BPS - basisPoints("slippageBps", params.slippageBps ?? 300, BPS - 1n);
  const minimumExchangeRate = (received * ONE * kept) / (spent * BPS);
  if (minimumExchangeRate === 0n) throw new InvalidInputError("quotedEth", "gives a rate below 1e-18");

  return {
    isSell,
    tokenAddress: address("token", params.token),
    tokenAmount,
    optionalTrade: flag("isOptional", params.isOptional),
    minimumExchangeRate,
    minimumAcceptableTokenAmount: (tokenAmount * basisPoints("minFillBps", params.minFillBps ?? BPS, BPS)) / BPS,
    orders: checkOrders(params.orders),
  };
}

/** The most ETH that the buys can cost, with a fee out of 1e18. */
export function mostCostOf(trades: readonly RebalanceTrade[], feePercentage: bigint): bigint {
  const costs = trades.filter(({ isSell }) => !isSell).map((buy) => (buy.tokenAmount * ONE) / buy.minimumExchangeRate);
  return costs.reduce((sum, cost) => sum + cost + (cost * feePercentage + ONE - 1n) / ONE, 0n);
}
