import { z } from "zod";
import { Refusal } from "../../core/refusal";
import { bytes } from "../../http/schemas";
import type { Engine } from "../../swaps/engine";
import { MAX_SIGNATURE_BYTES } from "../../swaps/routes/schemas";
import { boundsOf, gasLimitFor, swapTransaction, type Transaction, wrapTransaction } from "../../swaps/transactions";
import type { Swap } from "../../swaps/types";
import { requireChain } from "../chains";
import { checkPermit, stepFor } from "./approvals";
import { bpsOf, directQuote, permitSingle, type transaction } from "./schemas";

export const swapRequest = z.object({
  quote: z.union(
    [directQuote, z.never()],
    '"quote" does not match any of the allowed types. An auction goes to /order',
  ),
  signature: bytes(MAX_SIGNATURE_BYTES).optional(),
  permitData: z.object({ values: permitSingle }, '"permitData" must be of type object').optional(),
  deadline: z.int().positive().optional(),
});

type Request = z.output<typeof swapRequest>;

/** The transaction for a quote. It needs no trust in the quote: the swapper sends it, within its own bounds. */
export async function buildSwap(engine: Engine, request: Request): Promise<z.output<typeof transaction>> {
  const { contracts, tokens } = engine;
  const { input, output, swapper: from, chainId, ...quote } = request.quote;
  if ((request.signature === undefined) !== (request.permitData === undefined))
    throw new Refusal("INVALID_REQUEST", "signature and permitData must both be present, or both be absent.");
  requireChain(engine.chain.chainId, chainId);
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
  const call = wrapTransaction(contracts, swap) ?? (await overPools(engine, request, swap));
  const gasLimit = await gasLimitFor(engine.chain.provider, from, call, quote.gasUseEstimate);
  return { ...call, from, chainId, gasLimit };
}

async function overPools(
  engine: Engine,
  { quote, signature, permitData, deadline }: Request,
  swap: Swap,
): Promise<Transaction> {
  const { contracts, pools } = engine;
  const [path = []] = quote.route;
  const hops = path.map(({ tokenIn, tokenOut, fee }) => ({
    tokenIn: tokenIn.address,
    tokenOut: tokenOut.address,
    fee: Number(fee),
  }));
  if (
    hops[0]?.tokenIn !== contracts.wrapped(swap.tokenIn) ||
    hops.at(-1)?.tokenOut !== contracts.wrapped(swap.tokenOut)
  )
    throw new Refusal("INVALID_REQUEST", "quote.route does not lead from the input to the output.");

  const bounds = boundsOf(
    swap.exact,
    { amountIn: quote.input.amount, amountOut: quote.output.amount },
    bpsOf(quote.slippage),
  );
  const payment = { wallet: quote.swapper, token: swap.tokenIn, amount: bounds.maxAmountIn };
  const permit = permitData && (await checkPermit(engine, payment, permitData.values, signature as string));
  if (!permit && (await stepFor(engine, payment)) === "permit")
    throw new Refusal(
      "INVALID_REQUEST",
      "This wallet pays through Permit2. Send the quote's permitData and its signature.",
    );

  const orders = [pools.orderFor({ protocol: path[0].type === "v2-pool" ? "v2" : "v3", hops })];
  return swapTransaction(contracts, swap, { ...bounds, orders, permit, deadline: BigInt(deadline ?? quote.deadline) });
}
