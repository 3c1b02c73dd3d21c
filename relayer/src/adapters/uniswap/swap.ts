import { z } from "zod";
import { Refusal } from "../../core/refusal";
import { bytes } from "../../http/schemas";
import type { Engine } from "../../swaps/engine";
import { MAX_SIGNATURE_BYTES } from "../../swaps/routes/schemas";
import { boundsOf, gasLimitFor, swapTransaction, type Transaction, wrapTransaction } from "../../swaps/transactions";
import type { Swap } from "../../swaps/types";
import { chainId, requireChain } from "../chains";
import { checkPermit, type Permit2Choice, stepFor } from "./approvals";
import { bridgeQuote } from "./bridge";
import { recipient, requirePayable, requireSameRecipient, unsupported } from "./fields";
import { orderAlong } from "./hops";
import { bpsOf, directQuote, permitSingle, returned, type transaction, v4Quote } from "./schemas";
import { recipientOf } from "./trade";

const more = { ...returned, destinationChainId: chainId.optional() };

export const swapRequest = z.object({
  quote: z.union(
    [directQuote.extend(more), z.never(), v4Quote.extend(more), bridgeQuote.extend(returned)],
    '"quote" does not match any of the allowed types. An auction goes to /order',
  ),
  signature: bytes(MAX_SIGNATURE_BYTES).optional(),
  permitData: z.object({ values: permitSingle }, '"permitData" must be of type object').optional(),
  deadline: z.int().positive().optional(),
  ...{ recipient, ...unsupported },
});

type Body = z.output<typeof swapRequest>;
type Request = Omit<Body, "quote"> & { quote: Exclude<Body["quote"], { bridgeInfo: object }> } & Permit2Choice;

/** The transaction for a quote. It needs no trust in the quote: the swapper sends it, within its own bounds. */
export async function buildSwap(engine: Engine, request: Request): Promise<z.output<typeof transaction>> {
  const { contracts, tokens } = engine;
  const { input, output, swapper: from, ...quote } = request.quote;
  requireChain(engine.chain.chainId, quote.chainId, quote.destinationChainId);

  if ((request.signature === undefined) !== (request.permitData === undefined))
    throw new Refusal("INVALID_REQUEST", "signature and permitData must both be present, or both be absent.");
  if (Math.min(quote.deadline, request.deadline ?? Infinity) < engine.view.now)
    throw new Refusal("INVALID_REQUEST", "Quote expired, or the deadline has passed. Ask for a new one.");

  const exact = quote.tradeType === "EXACT_INPUT" ? "in" : "out";
  const swap: Swap = {
    tokenIn: input.token,
    tokenOut: output.token,
    exact,
    amount: (exact === "in" ? input : output).amount,
  };
  await tokens.requirePair(swap);
  const paid = recipientOf(engine, { swapper: from, recipient: output.recipient });
  requireSameRecipient(paid, request.recipient);
  requirePayable(engine, from, paid);

  const direct = paid === from ? wrapTransaction(contracts, swap) : undefined;
  const call = direct ?? (await throughRouter(engine, request, swap, paid === from ? undefined : paid));
  const gasLimit = await gasLimitFor(engine.chain.provider, from, call, quote.gasUseEstimate);
  return { ...call, from, chainId: quote.chainId, gasLimit };
}

async function throughRouter(
  engine: Engine,
  { quote, signature, permitData, deadline, isPermit2Disabled }: Request,
  swap: Swap,
  paid?: string,
): Promise<Transaction> {
  const { contracts } = engine;
  const isWrap = wrapTransaction(contracts, swap) !== undefined;
  const orders = isWrap ? [] : [await orderAlong(engine, quote.route, swap)];
  const bounds = isWrap
    ? { maxAmountIn: swap.amount, minAmountOut: swap.amount }
    : boundsOf(swap.exact, { amountIn: quote.input.amount, amountOut: quote.output.amount }, bpsOf(quote.slippage));

  const payment = { wallet: quote.swapper, token: swap.tokenIn, amount: bounds.maxAmountIn };
  const permit = permitData && (await checkPermit(engine, payment, permitData.values, signature as string));
  // A wallet that approves by a transaction may send it in one batch with the swap.
  if (!permit && !quote.approvesByTransaction && !isPermit2Disabled && (await stepFor(engine, payment)) === "permit")
    throw new Refusal(
      "INVALID_REQUEST",
      "This wallet pays through Permit2. Send the quote's permitData and its signature.",
    );

  const terms = { ...bounds, orders, permit, recipient: paid, deadline: BigInt(deadline ?? quote.deadline) };
  return swapTransaction(contracts, swap, terms);
}
