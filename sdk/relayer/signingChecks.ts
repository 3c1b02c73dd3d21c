// A relayer drafts what a bettor signs. These checks hold the draft to what the bettor chose.
import { type ContractRunner, ZeroAddress } from "ethers";
import { IERC20Metadata__abi } from "../../typechain-types/abis/IERC20Metadata";
import { SBET__abi } from "../../typechain-types/abis/SBET";
import { bind } from "../core/bind";
import { latestBlock, type Location, providerOf } from "../core/connection";
import { BPS, MAX_FEE_BPS, MAX_ORDERS, MAX_PRICE } from "../core/constants";
import { SbetError } from "../core/errors";
import { hasFunction } from "../core/features";
import { address, flag, integer, uint } from "../core/input";
import { max, mulDivUp } from "../core/math";
import { sidePrice } from "../exchange/order";
import type { RoutedBet } from "../exchange/router";
import { packOrders, signatureRows, takesLongSignatures, unpackOrders } from "../exchange/rows";
import type { Markets } from "../markets/client";
import type { Market } from "../markets/market";
import type { SellQuote } from "../markets/quotes";
import type { Sale } from "../markets/sale";
import type { CashOutRequest } from "./betTypes";

/** A bettor's choice, in the router's terms. A cash-out is a bet on the other side that may only close. */
export interface Choice {
  matchId: bigint;
  token: string;
  /** Unset if a cash-out leaves that to the position. */
  isLong?: boolean;
  closeOnly: boolean;
  amount?: bigint;
  size?: bigint;
  minSize: bigint;
  /** The least that a cash-out brings, before any relay fee. */
  minProceeds?: bigint;
  maxPrice: bigint;
  slippageBps: bigint;
  integrator?: string;
}

/** What the exchange's release has. */
export interface Features {
  hasExactTrades: boolean;
  hasLongSignatures: boolean;
}

/** What the checks take from the chain. */
export interface Facts extends Features {
  now: bigint;
  sharesPerUnit: bigint;
}

const MAX_SECONDS = 3_600n;
const MAX_SKEW_SECONDS = 60n;
const MAX_CREATOR_FEE_BPS = 50n;
/** Each fill and each fee rounds by up to a base unit. */
const ROUNDING = BigInt(2 * MAX_ORDERS);

export function choiceOf(
  params: Pick<CashOutRequest, "matchId" | "token" | "size" | "slippageBps" | "integrator">,
  minSize: bigint,
): Pick<Choice, "minSize" | "matchId" | "token" | "size" | "slippageBps" | "integrator"> {
  return {
    minSize: uint("minSize", minSize),
    matchId: uint("matchId", params.matchId),
    token: address("token", params.token),
    size: params.size === undefined ? undefined : uint("size", params.size),
    slippageBps: uint("slippageBps", params.slippageBps ?? 0),
    integrator: params.integrator === undefined ? undefined : address("integrator", params.integrator),
  };
}

export function priceOf(field: string, price: bigint): bigint {
  return integer(field, price, 1n, MAX_PRICE - 1n);
}

export function featuresOf({ address: exchange, code }: Location): Features {
  return {
    hasExactTrades: hasFunction(code, bind(SBET__abi, exchange), "tradeExact"),
    hasLongSignatures: takesLongSignatures(code),
  };
}

export async function readFacts(runner: ContractRunner, token: string, features: Features): Promise<Facts> {
  const decimals = await bind(IERC20Metadata__abi, token, runner).decimals();
  const { timestamp } = await latestBlock(providerOf(runner));
  const now = max(BigInt(timestamp), BigInt(Math.floor(Date.now() / 1000)));
  return { ...features, now, sharesPerUnit: 10n ** max(0n, 18n - decimals) };
}

/** Shares of the match's own outcome are long, and in a market of two the other's are short. Unset, either will do. */
export function checkOutcome({ token, outcomes }: Market, outcome: number, choice: Choice, isLong?: boolean): void {
  const own = outcomes.findIndex(({ matchId }) => matchId === choice.matchId);
  const isOfMatch = token === choice.token && own >= 0 && (outcome === own || outcomes.length === 2);
  if (!isOfMatch || (outcome === own) !== (isLong ?? outcome === own)) throw badQuote("other shares");
}

export function checkRelayFee(relayFee: bigint, maxRelayFee: bigint): void {
  if (relayFee > maxRelayFee)
    throw new SbetError(
      "RELAY_FEE_TOO_HIGH",
      `The relay fee is ${relayFee} base units, and maxRelayFee is ${maxRelayFee}. Nothing was signed.`,
    );
}

/** Gives the draft as it was checked, which is what to sign. The router holds the route to its match, token and side. */
export function checkBet(draft: RoutedBet, choice: Choice, facts: Facts): RoutedBet {
  const { now, sharesPerUnit, hasExactTrades, hasLongSignatures } = facts;
  const { bet, route } = readBet(draft);
  const { isLong = bet.isLong, amount = bet.maxCost, size, maxPrice, slippageBps, integrator = ZeroAddress } = choice;
  const sharesPayout = route.shares / sharesPerUnit;
  const costAtLimit = (payout: bigint, feeBps: bigint): bigint =>
    mulDivUp(payout * maxPrice, BPS + feeBps, MAX_PRICE * BPS) + ROUNDING;

  requireAll({
    "another match or token": bet.matchId === choice.matchId && bet.token === choice.token,
    "another side": bet.isLong === isLong && bet.closeOnly === choice.closeOnly,
    "another integrator": route.integrator === integrator,
    "a cost above the amount": bet.maxCost <= amount,
    "more than the size": size === undefined || (bet.minPayout <= size && route.exactSize + sharesPayout <= size),
    // To the router, no exact size is as much as the cost buys.
    "no exact size": size === undefined || route.orders.length === 0 || route.exactSize !== 0n || !hasExactTrades,
    "less than minSize": bet.minPayout >= choice.minSize,
    "less than minProceeds": choice.minProceeds === undefined || bet.minPayout - bet.maxCost >= choice.minProceeds,
    // It would outlive a move of the kick-off, and the sender chooses when the bet is made.
    "a postdated order": route.orders.every(({ timestamp }) => timestamp <= now + MAX_SKEW_SECONDS),
    // Such an exchange would read the signature's rows as orders, which nothing here has checked.
    "a long signature, which this exchange does not take": hasLongSignatures || !route.orders.some(signatureRows),
    "an order beyond the price limit": route.orders.every((order) => MAX_PRICE - sidePrice(order) <= maxPrice),
    "shares beyond the price limit": route.maxSharesCost <= costAtLimit(sharesPayout, MAX_CREATOR_FEE_BPS),
    "too little payout for the cost":
      (bet.maxCost * (BPS - slippageBps)) / BPS <= costAtLimit(bet.minPayout, MAX_FEE_BPS),
    "a deadline over an hour away": bet.deadline <= now + MAX_SECONDS,
  });
  return { bet, route };
}

/** @param present The AMM's own quote for the sale. */
export function checkSale(sale: Sale, choice: Choice, { now, sharesPerUnit }: Facts, present: SellQuote): void {
  const payout = sale.shares / sharesPerUnit;
  const atLimit = (payout * (MAX_PRICE - choice.maxPrice) * (BPS - MAX_CREATOR_FEE_BPS)) / (MAX_PRICE * BPS);
  requireAll({
    "less than minSize": payout >= choice.minSize,
    "less than minProceeds": sale.minPayout >= (choice.minProceeds ?? 0n),
    "more profit to wait than must":
      sale.maxDeferred <= present.deferred + (present.payout * choice.slippageBps) / BPS + ROUNDING,
    "more than the size": payout <= (choice.size ?? payout),
    "a sale beyond the price limit": sale.minPayout + ROUNDING >= atLimit,
    "a deadline over an hour away": sale.deadline <= now + MAX_SECONDS,
  });
}

export function readSale(sale: Sale): Sale {
  const { marketId, shares, minPayout, maxDeferred, deadline } = sale;
  return {
    ...wholes({ marketId, shares, minPayout, maxDeferred, deadline }),
    outcomeIndex: Number(uint("outcomeIndex", sale.outcomeIndex, 8)),
  };
}

/** Each value as the signature will have it: a check of "0" is no check of 0. */
function readBet({ bet, route }: RoutedBet): RoutedBet {
  const { matchId, maxCost, minPayout, deadline } = bet;
  const { exactSize, marketId, shares, maxSharesCost } = route;
  const token = address("token", bet.token);
  return {
    bet: {
      ...wholes({ matchId, maxCost, minPayout, deadline }),
      token,
      isLong: flag("isLong", bet.isLong),
      closeOnly: flag("closeOnly", bet.closeOnly),
    },
    route: {
      ...wholes({ exactSize, marketId, shares, maxSharesCost }),
      orders: unpackOrders(packOrders(route.orders), matchId, token),
      integrator: address("integrator", route.integrator),
      outcomeIndex: Number(uint("outcomeIndex", route.outcomeIndex, 8)),
    },
  };
}

function wholes<Name extends string>(values: Record<Name, bigint>): Record<Name, bigint> {
  return Object.fromEntries(Object.entries<bigint>(values).map(([name, value]) => [name, uint(name, value)])) as Record<
    Name,
    bigint
  >;
}

/** A deployment without markets has no shares to quote. */
export function requireMarkets(markets?: Markets): Markets {
  if (markets) return markets;
  throw badQuote("shares, where the deployment has no PredictionMarket");
}

export function badQuote(fault: string): SbetError {
  return new SbetError("BAD_QUOTE", `The relayer asked to sign for ${fault}. Nothing was signed.`);
}

/** Each key names the fault if its condition fails. */
export function requireAll(conditions: Record<string, boolean>): void {
  const fault = Object.keys(conditions).find((name) => !conditions[name]);
  if (fault) throw badQuote(fault);
}

/** By how much an amount may fall short of its quote, or pass it. */
export function slack(amount: bigint, { slippageBps }: Choice): bigint {
  return (max(amount, 0n) * slippageBps) / BPS + ROUNDING;
}
