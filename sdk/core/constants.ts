/** A probability of one. Prices are integers out of this. */
export const MAX_PRICE = 1_000_000_000n;
/** The cap on the protocol fee and on a grader fee, in basis points. */
export const MAX_FEE_BPS = 1_000n;
/** The most orders that one trade or match takes. Each 160 bytes of a long signature count as one more. */
export const MAX_ORDERS = 50;
/** The longest signature that a bet order can have. */
export const MAX_SIGNATURE_BYTES = 2_048;

export const BPS = 10_000n;
export const MAX_BATCH_SIZE = 100;
export const MAX_GRADERS = 32;
export const MAX_POSITION = 10n ** 27n;
export const MIN_AMOUNT = 2n;

/** The maker's side. The long side is paid if the event happens. */
export enum Direction {
  Long = 0,
  Short = 1,
}

/** How far a match is on the way to its result. Only an open match trades. */
export enum MatchStatus {
  Open,
  FeedPending,
  GradedPending,
  Finalized,
  /** Past its deadline with no result. Only a relayer reports it: the contract still stores `Open`. */
  Expired,
}

/** What became of one order in a call, as `LogTradeError` numbers it. */
export enum TradeStatus {
  INVALID,
  OK,
  TAKER_NO_BALANCE,
  TRADE_EXPIRED,
  MATCH_FINALIZED,
  TRADE_TOO_SMALL,
  ORDER_NO_BALANCE,
  ORDER_EXPIRED,
  ORDER_CANCELLED,
  AMOUNT_MALFORMED,
  SELF_TRADE,
  INVALID_SIGNATURE,
  INVALID_NONCE,
  INVALID_PRICE_DIR,
  INVALID_TAKER,
}

/** Side A is long. `None` is a tie. */
export enum BetSide {
  None,
  SideA,
  SideB,
}
