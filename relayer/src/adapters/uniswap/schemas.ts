// The shapes of Uniswap's Trading API. A quote goes out and comes back whole, so the relayer keeps nothing of it.
import { parseUnits } from "ethers";
import { z } from "zod";
import { STATUS_OF } from "../../core/refusal";
import { type Dialect, requireKey } from "../../http/dialect";
import { account, address, hash, uint, word } from "../../http/schemas";
import { amount, auctionOrder } from "../../swaps/routes/schemas";
import { chainId } from "../chains";
import { refused, unsupported } from "./fields";

const STATUSES: Record<number, string> = {
  400: "RequestValidationError",
  401: "UnauthorizedError",
  404: "ResourceNotFound",
  429: "TooManyRequests",
  500: "InternalServerError",
};

export const dialect: Dialect = {
  keyHeader: "x-api-key",
  error: z.object({ errorCode: z.string(), detail: z.string() }),
  refuse({ code, message }) {
    const own = code === "NO_LIQUIDITY" || code === "UNSUPPORTED_TOKEN" ? 404 : Math.min(STATUS_OF[code], 500);
    const status = own in STATUSES ? own : 400;
    return [status, { errorCode: STATUSES[status], detail: message }];
  },
  authenticate: (request) => void requireKey(request),
};

export const tradeType = z.enum(["EXACT_INPUT", "EXACT_OUTPUT"]);
export const percent = z.number().min(0).max(100);

export const transaction = z.object({
  to: address,
  from: address,
  data: z.string(),
  value: word,
  chainId: z.int(),
  gasLimit: word.optional(),
});

const hopToken = z.object({ address: account, chainId, symbol: z.string(), decimals: z.string() });
const hop = z.object({
  ...{ type: z.enum(["v2-pool", "v3-pool"]), address, tokenIn: hopToken, tokenOut: hopToken },
  ...{ fee: uint(24), amountIn: word, amountOut: word },
});

/** Its `address` is the pool's id, and a token at the zero address is the pool's own ETH. */
const v4Hop = hop.extend({
  ...{ type: z.literal("v4-pool"), address: hash, tickSpacing: uint(15, 1n), hooks: address },
  ...{ tokenIn: hopToken.extend({ address }), tokenOut: hopToken.extend({ address }) },
});

const trade = {
  ...{ chainId, swapper: account, tradeType, slippage: percent, deadline: z.int() },
  input: z.object({ token: address, amount: uint(160, 1n) }),
  output: z.object({ token: address, amount: uint(160, 1n), recipient: account.optional() }),
};

const limit = refused("The quote's slippage sets its limits");

/** What a quote that comes back may not have gained, of the fields that Uniswap's own have. */
export const returned = {
  ...unsupported,
  input: trade.input.extend({ maximumAmount: limit }),
  output: trade.output.extend({ minimumAmount: limit }),
};

/** For CLASSIC, WRAP and UNWRAP. The last two have no route. */
export const directQuote = z.object({
  ...trade,
  route: z.array(z.array(hop).min(1).max(2)).max(1),
  ...{ gasUseEstimate: uint(24), gasFee: word },
  approvesByTransaction: z.boolean().optional().describe("The swap is built with no permit, as an approval goes first"),
});

export const v4Quote = directQuote.extend({ route: z.array(z.array(v4Hop).min(1).max(2)).length(1) });

export const auctionQuote = z.object({
  ...trade,
  orderId: hash,
  orderInfo: z.object({
    ...auctionOrder.pick({ order: true, extension: true }).shape,
    exclusiveFiller: address,
    minAmountOut: amount,
  }),
});

export const typedData = z.object({ domain: z.unknown(), types: z.unknown(), values: z.unknown() });

export const permitSingle = z.object({
  details: z.object({ token: address, amount: uint(160), expiration: uint(48), nonce: uint(48) }),
  spender: address,
  sigDeadline: word,
});

/** Digits past a hundredth of a percent are dropped, which only tightens it. */
export function bpsOf(percentage: number): number {
  return Number(parseUnits(percentage.toFixed(6), 6) / 10_000n);
}
