// The twin of Refunds.sol. A net is an account's stakes on a refundable match, less what closing has freed.
import { MAX_PRICE } from "../core/constants";
import { price } from "../core/input";
import { max, min } from "../core/math";
import { computePayoff, signedUnits } from "./fillMath";
import { isResolverMatch } from "./match";

export interface Settlement {
  finalPrice: bigint;
  /** How much of it is void, out of `MAX_PRICE`. */
  refundShare: bigint;
}

/** What a void would return. */
export const held = (net: bigint): bigint => max(0n, net);
/** The profit that only a result pays. */
export const waiting = (net: bigint): bigint => max(0n, -net);
/** What comes back from a fill that stakes `stake` and closes `closed`. */
export const freedBy = (net: bigint, stake: bigint, closed: bigint): bigint =>
  min(closed + waiting(net), stake + held(net));

/** What a claim pays, before any grader fee. On a plain match the net and the share are zero. */
export function computePayout(position: bigint, net: bigint, { finalPrice, refundShare }: Settlement): bigint {
  const [paidIn, share] = [signedUnits("net", net), price("refundShare", refundShare)];
  const onResult = computePayoff(position, finalPrice) + waiting(paidIn);
  return (onResult * (MAX_PRICE - share) + held(paidIn) * share) / MAX_PRICE;
}

/** Read from `getMatchState`, so it also serves an exchange that has no refundable matches. */
export function refundTermsOf(
  matchId: bigint,
  state: { committed: boolean; recoveryPrice: bigint },
): { refundable: boolean; refundShare: bigint } {
  const refundable = isResolverMatch(matchId) && state.committed;
  return { refundable, refundShare: refundable ? state.recoveryPrice : 0n };
}
