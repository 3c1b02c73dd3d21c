import { TradeStatus } from "./constants";

/** The base of every error that the SDK throws. `code` is stable; the message is for people. */
export class SbetError extends Error {
  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = new.target.name;
  }
}

/** An argument was refused before anything was signed or sent. */
export class InvalidInputError extends SbetError {
  constructor(
    readonly field: string,
    problem: string,
  ) {
    super("INVALID_INPUT", `${field} ${problem}.`);
  }
}

/** A contract reverted, or would. */
export class RevertError extends SbetError {
  constructor(
    /** The Solidity error's name: `Error` for a reason string, `Unknown` if it cannot be decoded. */
    readonly errorName: string,
    readonly args: readonly unknown[],
    advice: string,
    options?: ErrorOptions,
  ) {
    super("REVERT", `${errorName}(${args.join(", ")}): ${advice}`, options);
  }
}

export interface Shortfall {
  account: string;
  token: string;
  spender: string;
  balance: bigint;
  allowance: bigint;
  needed: bigint;
}

/** An account holds too little of a token, or has approved too little of it. Amounts are in base units. */
export class ShortfallError extends SbetError implements Shortfall {
  readonly account: string;
  readonly token: string;
  readonly spender: string;
  readonly balance: bigint;
  readonly allowance: bigint;
  /** What the spender can take now: the lesser of balance and allowance. */
  readonly held: bigint;
  readonly needed: bigint;

  constructor({ account, token, spender, balance, allowance, needed }: Shortfall) {
    const steps = [
      ...(balance < needed ? [`add ${needed - balance} to the balance`] : []),
      ...(allowance < needed ? [`approve the spender for ${needed}`] : []),
    ];
    super(
      "SHORTFALL",
      `${account} needs ${needed} base units of token ${token} for spender ${spender}, ` +
        `but holds ${balance} and has approved ${allowance}: ${steps.join(" and ")}.`,
    );
    this.account = account;
    this.token = token;
    this.spender = spender;
    this.balance = balance;
    this.allowance = allowance;
    this.held = balance < allowance ? balance : allowance;
    this.needed = needed;
  }
}

const SKIP_REASONS: Partial<Record<TradeStatus, string>> = {
  [TradeStatus.TAKER_NO_BALANCE]: "the taker has no funds for it. Add to the balance or the allowance",
  [TradeStatus.TRADE_TOO_SMALL]: "too little of it, or of the taker's amount, is left to fill. Take another order",
  [TradeStatus.ORDER_NO_BALANCE]: "its maker has no funds, or the token refuses its maker. Take another order",
  [TradeStatus.ORDER_EXPIRED]: "it has expired. Ask for a new one",
  [TradeStatus.ORDER_CANCELLED]:
    "it is cancelled, or its timestamp does not follow the match's terms or its last rescheduling. Ask for a new one",
  [TradeStatus.AMOUNT_MALFORMED]: "its amount is below 2 base units",
  [TradeStatus.SELF_TRADE]: "its maker is the taker. Take it from another account",
  [TradeStatus.INVALID_SIGNATURE]: "its maker did not sign it for this chain, exchange, match and token",
  [TradeStatus.INVALID_NONCE]: "its maker has cancelled every nonce this low. Ask for a new one",
  [TradeStatus.INVALID_PRICE_DIR]: "its price or direction is out of range, or does not cross the left order",
  [TradeStatus.INVALID_TAKER]: "it is reserved for another taker",
};

/** The exchange passed over an order, or would. */
export class OrderSkippedError extends SbetError {
  constructor(
    readonly status: TradeStatus,
    readonly maker: string,
    readonly fillHash: bigint,
    /** Who lacks what, where a preview found that funds are the cause. */
    readonly shortfall?: ShortfallError,
  ) {
    const reason = shortfall?.message ?? `${SKIP_REASONS[status] ?? "the exchange refused it"}.`;
    super("ORDER_SKIPPED", `Order from ${maker} skipped (${TradeStatus[status]}): ${reason}`);
  }
}
