import { z } from "zod";
import { boundsOf, gasLimitFor, swapTransaction, type Transaction, wrapTransaction } from "../../quotes/transactions";
import type { Swap } from "../../quotes/types";
import { Refusal } from "../../refusal";
import { bytes } from "../../routes/schemas";
import { MAX_SIGNATURE_BYTES } from "../../routes/swapSchemas";
import { engineOf, type Services } from "../../services";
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
export async function buildSwap(services: Services, request: Request): Promise<z.output<typeof transaction>> {
  const { contracts, tokens } = engineOf(services);
  const { input, output, swapper: from, chainId, ...quote } = request.quote;
  if ((request.signature === undefined) !== (request.permitData === undefined))
    throw new Refusal("INVALID_REQUEST", "signature and permitData must both be present, or both be absent.");
  requireChain(services, chainId);
  if (Math.min(quote.deadline, request.deadline ?? Infinity) < services.indexer.view.now)
    throw new Refusal("INVALID_REQUEST", "Quote expired, or the deadline has passed. Ask for a new one.");

  const exact = quote.tradeType === "EXACT_INPUT" ? "in" : "out";
  const swap: Swap = {
    tokenIn: input.token,
    tokenOut: output.token,
    exact,
    amount: (exact === "in" ? input : output).amount,
  };
  await tokens.requirePair(swap);
  const call = wrapTransaction(contracts, swap) ?? (await overPools(services, request, swap));
  const gasLimit = await gasLimitFor(services.chain.provider, from, call, quote.gasUseEstimate);
  return { ...call, from, chainId, gasLimit };
}

async function overPools(
  services: Services,
  { quote, signature, permitData, deadline }: Request,
  swap: Swap,
): Promise<Transaction> {
  const { contracts, pools } = engineOf(services);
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
  const permit = permitData && (await checkPermit(services, payment, permitData.values, signature as string));
  if (!permit && (await stepFor(services, payment)) === "permit")
    throw new Refusal(
      "INVALID_REQUEST",
      "This wallet pays through Permit2. Send the quote's permitData and its signature.",
    );

  const orders = [pools.orderFor({ protocol: path[0].type === "v2-pool" ? "v2" : "v3", hops })];
  return swapTransaction(contracts, swap, { ...bounds, orders, permit, deadline: BigInt(deadline ?? quote.deadline) });
}
