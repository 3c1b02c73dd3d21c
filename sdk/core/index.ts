export { bind } from "./bind";
export * from "./bindings";
export { type AccountCall, approvalCalls } from "./calls";
export { chunks } from "./chunks";
export type { Claimable } from "./claimables";
export type { Done, Sent } from "./client";
export { addressIn, type Deployment, locate, type Runner } from "./connection";
export {
  BetSide,
  BPS,
  Direction,
  MatchStatus,
  MAX_BATCH_SIZE,
  MAX_FEE_BPS,
  MAX_ORDERS,
  MAX_PRICE,
  MAX_SIGNATURE_BYTES,
  MIN_AMOUNT,
  TradeStatus,
} from "./constants";
export { isWrapped, usableSignature } from "./counterfactual";
export { exchangeDomain } from "./domain";
export { type Eip1193, signerFrom } from "./eip1193";
export { InvalidInputError, OrderSkippedError, RevertError, SbetError, type Shortfall, ShortfallError } from "./errors";
export { hasFunction } from "./features";
export { approveToken } from "./funds";
export { max, min, mulDivUp } from "./math";
export { type ClaimOptions, type Participation, participationsIn } from "./participations";
export type { Relay, TypedData } from "./relay";
export { toSbetError, withTypedErrors } from "./reverts";
export {
  askWallet,
  type CompactSignature,
  fromCompact,
  HALF_CURVE_ORDER,
  isCompact,
  isValidSignature,
  PARITY_BIT,
  toCompact,
} from "./signature";
export { troubleOf } from "./trouble";
export { type CallSender, canSendCalls, sendCalls } from "./walletCalls";
