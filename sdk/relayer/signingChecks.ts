// A relayer drafts what a bettor signs. These checks hold the draft to what the bettor chose.
import { ZeroAddress } from "ethers";
import { BPS, MAX_FEE_BPS, MAX_ORDERS, MAX_PRICE } from "../core/constants";
import { SbetError } from "../core/errors";
import { mulDivUp } from "../core/math";
import { sidePrice } from "../exchange/order";
import type { RoutedBet } from "../exchange/router";
import type { Sale } from "../markets/sale";

/** A bettor's choice, in the router's terms. A cash-out is a bet on the other side that may only close. */
export interface Choice {
  matchId: bigint;
  token: string;
  /** Unset if a cash-out leaves that to the position. */
  isLong?: boolean;
  closeOnly: boolean;
  amount?: bigint;
  size?: bigint;
  maxPrice: bigint;
  slippageBps: bigint;
  integrator?: string;
}

/** What the checks take from the chain. */
export interface Facts {
  now: bigint;
  sharesPerUnit: bigint;
}

const MAX_SECONDS = 3_600n;
const MAX_CREATOR_FEE_BPS = 50n;
/** Each fill and each fee rounds by up to a base unit. */
const ROUNDING = BigInt(2 * MAX_ORDERS);

export function checkRelayFee(relayFee: bigint, maxRelayFee: bigint): void {
  if (relayFee > maxRelayFee)
    throw new SbetError(
      "RELAY_FEE_TOO_HIGH",
      `The relay fee is ${relayFee} base units, and maxRelayFee is ${maxRelayFee}. Nothing was signed.`,
    );
}

/** The router itself holds the route to the bet's match, token and side. */
export function checkBet({ bet, route }: RoutedBet, choice: Choice, { now, sharesPerUnit }: Facts): void {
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
    "an order beyond the price limit": route.orders.every((order) => MAX_PRICE - sidePrice(order) <= maxPrice),
    "shares beyond the price limit": route.maxSharesCost <= costAtLimit(sharesPayout, MAX_CREATOR_FEE_BPS),
    "too little payout for the cost":
      (bet.maxCost * (BPS - slippageBps)) / BPS <= costAtLimit(bet.minPayout, MAX_FEE_BPS),
    "a deadline over an hour away": bet.deadline <= now + MAX_SECONDS,
  });
}

/** @param isOfHolding Whether the sale's outcome is the chosen match, token and side. */
export function checkSale(sale: Sale, choice: Choice, { now, sharesPerUnit }: Facts, isOfHolding: boolean): void {
  const payout = sale.shares / sharesPerUnit;
  const atLimit = (payout * (MAX_PRICE - choice.maxPrice) * (BPS - MAX_CREATOR_FEE_BPS)) / (MAX_PRICE * BPS);
  requireAll({
    "other shares": isOfHolding,
    "more than the size": payout <= (choice.size ?? payout),
    "a sale beyond the price limit": sale.minPayout + ROUNDING >= atLimit,
    "a deadline over an hour away": sale.deadline <= now + MAX_SECONDS,
  });
}

export function badQuote(fault: string): SbetError {
  return new SbetError("BAD_QUOTE", `The relayer asked to sign for ${fault}. Nothing was signed.`);
}

/** Each key names the fault if its condition fails. */
function requireAll(conditions: Record<string, boolean>): void {
  const fault = Object.keys(conditions).find((name) => !conditions[name]);
  if (fault) throw badQuote(fault);
}
