// The shapes that the routes for swaps share.
import { z } from "zod";
import { LIMITS } from "../../core/limits";
import { Refusal } from "../../core/refusal";
import { account, address, baseUnits, bytes, hash, uint, word } from "../../http/schemas";
import type { Swap } from "../types";

/** Enough for a wallet of many owners. */
export const MAX_SIGNATURE_BYTES = LIMITS.maxSignatureBytes;

export const amount = baseUnits(1n);
export const slippageBps = z.int("Expected basis points, as a whole number: 50 is 0.5%").min(0).max(5_000);
export const origin = {
  originAddress: account.optional().describe("The end user, where the trader is a contract"),
  originTarget: account.optional().describe("The caller's contract that the transaction goes to"),
  originSource: z.string().max(128).optional().describe("A stable name for this part of the caller's flow"),
};

export const ladder = z.object({
  baseToken: account,
  quoteToken: account,
  baseDecimals: z.int(),
  quoteDecimals: z.int(),
  minBaseTokenAmount: uint(128),
  levels: z
    .array(z.object({ amount, price: uint(192, 1n).describe("Whole quote tokens for a whole base token, at 1e18") }))
    .min(1)
    .max(LIMITS.maxLevels),
});

export const crossChainLadder = ladder.extend({
  ...{ baseToken: address, quoteToken: address, dstChainId: z.int().positive() },
  dstAccount: account.optional().describe("The maker's account on the destination. By default, the same as here"),
});

export const firmQuote = z.object({
  ...{ pool: address, externalAccount: address, trader: address, effectiveTrader: address },
  ...{ baseToken: address, quoteToken: address, effectiveBaseTokenAmount: word, baseTokenAmount: word },
  ...{ quoteTokenAmount: word, quoteExpiry: word, nonce: word, txid: hash, signature: z.string() },
});

const text = <T>(schema: z.ZodType<T, string | number>): z.ZodType<string, string | number> => schema.transform(String);

export const auctionOrder = z.object({
  kind: z.literal("auction"),
  order: z.object({
    ...{ salt: text(word), maker: account, receiver: address, makerAsset: address, takerAsset: address },
    ...{ makingAmount: text(amount), takingAmount: text(amount), makerTraits: text(word) },
  }),
  extension: bytes(8_192),
  signature: bytes(MAX_SIGNATURE_BYTES).prefault("0x"),
});

/** The swap that a request describes by exactly one of two amounts, each given with the name of its field. */
export function swapOf(tokenIn: string, tokenOut: string, amounts: Record<string, bigint | null | undefined>): Swap {
  const [sold, bought] = Object.values(amounts);
  if (sold && !bought) return { tokenIn, tokenOut, exact: "in", amount: sold };
  if (bought && !sold) return { tokenIn, tokenOut, exact: "out", amount: bought };
  throw new Refusal("INVALID_REQUEST", `Give exactly one of ${Object.keys(amounts).join(" and ")}.`);
}
