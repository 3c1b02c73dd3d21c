import { ZeroAddress } from "ethers";
import { type BetQuote, type BetRequest, ShortfallError } from "../../../sdk";
import { withTypedErrors } from "../../../sdk/reverts";
import type { Swapper } from "../../../typechain-types/contracts/swap/SwapAndBet";
import { boundsOf, POOL_SECONDS } from "../quotes/transactions";
import { factsOf } from "../refusal";
import { engineOf, type Services } from "../services";

export type SwapTerms = Swapper.SwapStruct;

/**
 * Pays for a bet with another token, through SwapAndBet.
 * @param encode Gives the calldata that makes a swap and then the bet.
 */
export async function payWithSwap(
  services: Services,
  { token, taker, payWith, slippageBps = 0 }: BetRequest & { payWith: string },
  bet: { cost: bigint; encode(swap: SwapTerms): string },
  integrator?: string,
): Promise<Pick<BetQuote, "payment" | "approvalTarget" | "transaction" | "shortfall">> {
  const engine = engineOf(services);
  const { approvals, swapBets, wrapped } = engine.contracts;
  const swap = { tokenIn: payWith, tokenOut: token, exact: "out", amount: bet.cost } as const;
  await engine.tokens.requirePair(swap);

  const choice =
    wrapped(payWith) === token ? undefined : await engine.chooseForRouter(swap, { trader: taker, integrator });
  // Slippage lets the pools stand in for a maker too.
  const amountIn = choice ? boundsOf("out", choice, choice.route ? slippageBps : 0).maxAmountIn : bet.cost;
  const deadline = services.indexer.view.now + POOL_SECONDS;
  const data = bet.encode({
    ...{ tokenIn: payWith, amountIn, minAmountOut: bet.cost, permit: "0x" },
    orders: choice ? engine.ordersOf(choice) : [],
    deadline,
  });
  const shortfall = await requirePayment(services, payWith, amountIn, taker).catch((error) => {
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
async function requirePayment(services: Services, token: string, needed: bigint, account: string): Promise<void> {
  const { approvals } = engineOf(services).contracts;
  if (token !== ZeroAddress) return approvals.check(token, needed, account);
  const balance = await withTypedErrors(() => services.chain.provider.getBalance(account));
  if (balance < needed)
    throw new ShortfallError({ account, token, spender: approvals.address, balance, allowance: needed, needed });
}
