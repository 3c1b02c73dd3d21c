// The twin of FillMath.sol. A size is a payout; a side's price is what that side pays per MAX_PRICE of size.
import { MaxInt256, MinInt256 } from "ethers";
import { BPS, MAX_PRICE } from "../core/constants";
import { baseUnits, integer, price } from "../core/input";
import { max } from "../core/math";

export const sizeDown = (stake: bigint, sidePrice: bigint): bigint => (stake * MAX_PRICE) / sidePrice;
export const stakeDown = (size: bigint, sidePrice: bigint): bigint => (size * sidePrice) / MAX_PRICE;
export const stakeUp = (size: bigint, sidePrice: bigint): bigint => (size * sidePrice + MAX_PRICE - 1n) / MAX_PRICE;
export const feeUp = (amount: bigint, feeBps: bigint): bigint => (amount * feeBps + BPS - 1n) / BPS;
export const stakeWithin = (amount: bigint, feeBps: bigint): bigint => (amount * BPS) / (BPS + feeBps);

/** The part of `position` that a fill on the side `isLong` would close. */
export const closable = (position: bigint, isLong: boolean): bigint => max(0n, isLong ? -position : position);

/** What a stake pays if it wins, at its side's own price and before any fee. It rounds down. */
export function payoutAt(stake: bigint, sidePrice: bigint): bigint {
  return sizeDown(baseUnits("stake", stake), price("price", sidePrice, 1n));
}

/** The stake that buys a payout, at its side's own price and before any fee. It rounds down. */
export function stakeAt(payout: bigint, sidePrice: bigint): bigint {
  return stakeDown(baseUnits("payout", payout), price("price", sidePrice));
}

/** What a position pays at a final price, before any grader fee. */
export function computePayoff(position: bigint, finalPrice: bigint): bigint {
  const [size, paid] = [signedUnits("position", position), price("finalPrice", finalPrice)];
  return size < 0n ? stakeDown(-size, MAX_PRICE - paid) : stakeDown(size, paid);
}

export function signedUnits(field: string, value: bigint): bigint {
  return integer(field, value, MinInt256, MaxInt256, "in base units");
}
