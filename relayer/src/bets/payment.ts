import { ZeroAddress } from "ethers";
import { ShortfallError, withTypedErrors } from "../../../sdk/core";
import type { BetQuote, BetRequest } from "../../../sdk/relayer";
import type { Swapper } from "../../../typechain-types/contracts/swap/SwapAndBet";
import { factsOf } from "../core/refusal";
import type { Engine } from "../swaps/engine";
import { boundsOf, POOL_SECONDS } from "../swaps/transactions";

export type SwapTerms = Swapper.SwapStruct;

/**
 * Pays for a bet with another token, through SwapAndBet.
 * @param encode Gives the calldata that makes a swap and then the bet.
 */
export async function payWithSwap(
  engine: Engine,
  { token, taker, payWith, slippageBps = 0 }: Pick<BetRequest, "token" | "taker" | "slippageBps"> & { payWith: string },
  bet: { cost: bigint; encode(swap: SwapTerms): string },
  integrator?: string,
): Promise<Pick<BetQuote, "payment" | "approvalTarget" | "transaction" | "shortfall">> {
  const { approvals, swapBets, wrapped } = engine.contracts;
  const swap = { tokenIn: payWith, tokenOut: token, exact: "out", amount: bet.cost } as const;
  await engine.tokens.requirePair(swap);

  const choice =
    wrapped(payWith) === token ? undefined : await engine.chooseForRouter(swap, { trader: taker, integrator });
  // Slippage lets the pools stand in for a maker too.
  const amountIn = choice ? boundsOf("out", choice, choice.route ? slippageBps : 0).maxAmountIn : bet.cost;
  const deadline = engine.view.now + POOL_SECONDS;
  const data = bet.encode({
    ...{ tokenIn: payWith, amountIn, minAmountOut: bet.cost, permit: "0x" },
    orders: choice ? engine.ordersOf(choice) : [],
    deadline,
  });
  const shortfall = await requirePayment(engine, payWith, amountIn, taker).catch((error) => {
    if (error instanceof ShortfallError) return factsOf(error);
    throw error;
  });
  return {
    payment: { token: payWith, amount: amountIn, expiry: choice?.offer?.quote.quoteExpiry ?? deadline },
    approvalTarget: approvals.address,
    transaction: { to: swapBets.address, data, value: payWith === ZeroAddress ? amountIn : 0n },
    ...(shortfall && { shortfall }),
  };
}

/** ETH needs no approval, so its allowance is given as enough. */
async function requirePayment(engine: Engine, token: string, needed: bigint, account: string): Promise<void> {
  const { approvals } = engine.contracts;
  if (token !== ZeroAddress) return approvals.check(token, needed, account);
  const balance = await withTypedErrors(() => engine.chain.provider.getBalance(account));
  if (balance < needed)
    throw new ShortfallError({ account, token, spender: approvals.address, balance, allowance: needed, needed });
}
