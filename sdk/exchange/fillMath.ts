// The twin of FillMath.sol. A size is a payout; a side's price is what that side pays per MAX_PRICE of size.
import { BPS, MAX_PRICE } from "../core/constants";
import { max } from "../core/math";

export const sizeDown = (stake: bigint, sidePrice: bigint): bigint => (stake * MAX_PRICE) / sidePrice;
export const stakeDown = (size: bigint, sidePrice: bigint): bigint => (size * sidePrice) / MAX_PRICE;
export const stakeUp = (size: bigint, sidePrice: bigint): bigint => (size * sidePrice + MAX_PRICE - 1n) / MAX_PRICE;
export const feeUp = (amount: bigint, feeBps: bigint): bigint => (amount * feeBps + BPS - 1n) / BPS;
export const stakeWithin = (amount: bigint, feeBps: bigint): bigint => (amount * BPS) / (BPS + feeBps);

/** The part of `position` that a fill on the side `isLong` would close. */
export const closable = (position: bigint, isLong: boolean): bigint => max(0n, isLong ? -position : position);

/** What a position pays at a final price, before any grader fee. */
export function computePayoff(position: bigint, finalPrice: bigint): bigint {
  return position < 0n ? stakeDown(-position, MAX_PRICE - finalPrice) : stakeDown(position, finalPrice);
}
