export const WORD = { precision: 78, scale: 0, mode: "bigint" } as const;
export const WHOLE = { mode: "bigint" } as const;

/** A sports event's state on chain, which takes no account of the time. */
export const EVENT_STATES = ["open", "suspended", "scored", "voided", "settled", "refunded"] as const;
