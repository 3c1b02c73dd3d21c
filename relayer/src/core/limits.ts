import { MAX_SIGNATURE_BYTES } from "../../../sdk/core";

/** The limits that are not settings. `/v1/config` shows them. */
export const LIMITS = {
  maxBodyBytes: 131_072,
  maxBatchOrders: 100,
  /** Of a wallet's signature, with any ERC-6492 wrapper. */
  maxSignatureBytes: MAX_SIGNATURE_BYTES,
  maxPageSize: 200,
  maxBookDepth: 100,
  maxCandles: 1_000,
  /** Of each of a delisting's three lists. */
  maxDelistIds: 500,
  /** How far ahead a delisting's deadline may be. */
  maxDelistSeconds: 3_600,
  /** For a replacement with no API key. */
  maxKeylessOrders: 10,
  maxHeartbeatSeconds: 3_600,
  /** How many books and accounts an address, or a key, can follow at once on /v1/live. */
  maxFollowed: 200,
  maxFollowedWithKey: 1_000,
  /** How many open orders an account's first message lists. */
  maxFollowedOrders: 1_000,
  /** How far an order's timestamp may be ahead. A postdated order would outlive its maker's `cancelAll`. */
  maxClockSkewSeconds: 60,
  /** How long a request waits for its `minBlock`. */
  blockWaitMs: 3_000,
  /** How long makers and resolvers have to answer. */
  quoteWaitMs: 500,
  quoteSeconds: 30,
  maxLadders: 50,
  maxLevels: 20,
  maxRestrictionSeconds: 86_400,
  exclusiveSeconds: 30,
  maxSwapOrderSeconds: 7 * 86_400,
  /** How long an offer of an option can be accepted. */
  optionOfferSeconds: 60,
  /** How many an address, or a key, can accept in a minute without trading them. */
  maxUntradedOptions: 10,
  maxUntradedOptionsWithKey: 100,
} as const;
