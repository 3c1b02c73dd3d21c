import { TradeStatus } from "../core/constants";
import type { RevertError, ShortfallError } from "../core/errors";
import { max } from "../core/math";
import { revertError } from "../core/reverts";
import { Simulation, type Taker, type TradeOutcome } from "./fills";
import type { OrderState, Snapshot } from "./snapshot";

export interface TradePreview extends TradeOutcome {
  /** Set if the taker's balance or allowance makes the fill smaller than the amounts permit. */
  shortfall?: ShortfallError;
}

const LEFT_ORDER_ERRORS: Partial<Record<TradeStatus, string>> = {
  [TradeStatus.INVALID_PRICE_DIR]: "InvalidPrice",
  [TradeStatus.AMOUNT_MALFORMED]: "AmountMalformed",
  [TradeStatus.INVALID_TAKER]: "InvalidTaker",
  [TradeStatus.ORDER_EXPIRED]: "TradeExpired",
  [TradeStatus.INVALID_SIGNATURE]: "InvalidOrderSignature",
  [TradeStatus.INVALID_NONCE]: "InvalidNonce",
};

export function previewTrade(snapshot: Snapshot, payer: string, account: string, amount: bigint): TradePreview {
  return preview(snapshot, { payer, account, amount, feeBps: snapshot.feeBps }, snapshot.orders).result;
}

/** The snapshot's first order is the left one. */
export function previewMatch(snapshot: Snapshot, caller: string): TradePreview {
  const [left, ...right] = snapshot.orders;
  if (left.status !== TradeStatus.OK) throw leftOrderError(left);

  const { maker, amount } = left.order;
  const taker = { payer: maker, account: maker, amount: max(0n, amount - left.filled), feeBps: 0n, limit: left.order };
  const { result, simulation } = preview(snapshot, taker, right);

  const spread = simulation.spreadPaidTo(caller);
  const ownStake = caller === maker ? result.stake - result.freed : 0n;
  const unpaidFee = result.fee > spread ? simulation.shortfall(caller, ownStake + result.fee - spread) : undefined;
  if (unpaidFee) throw unpaidFee;
  return result;
}

function preview(
  snapshot: Snapshot,
  taker: Taker,
  orders: OrderState[],
): { result: TradePreview; simulation: Simulation } {
  const simulation = new Simulation(snapshot, taker, orders);
  const funded = new Simulation(snapshot, taker, orders, true);
  const shortfall = simulation.shortfall(taker.payer, funded.needed);
  return { result: { ...simulation.outcome, ...(shortfall && { shortfall }) }, simulation };
}

function leftOrderError({ order, status }: OrderState): RevertError {
  return revertError(order.direction > 1 ? "InvalidDirection" : (LEFT_ORDER_ERRORS[status] ?? "OrderCancelled"));
}
