import { z } from "zod";
import { address, signed, word } from "../../http/schemas";

export const symbol = z.string().regex(/^[A-Za-z\d]{1,10}$/, "Expected a market's symbol, such as ETH");
export const amount = signed.describe("With 18 decimals");
export const instrument = z.string().max(64).describe("Such as ETH-1APR27-3600-C");

export const terms = z.object({ marketId: word, expiry: word, strike: amount, isCall: z.boolean() });
export const named = terms.extend({ instrument });
export const quoted = terms.extend({
  ...{ maker: address, taker: address, size: amount, nonce: word },
  premium: word.describe("For the whole size, in base units of the token"),
});
