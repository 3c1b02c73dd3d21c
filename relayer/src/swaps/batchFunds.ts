import { InvalidInputError, min, RevertError } from "../../../sdk/core";
import { type batch, readBalancerFunds, requireSupport, sellsFromBalancer, usesBalancer } from "../../../sdk/swap";
import type { View } from "../chain/view";
import type { Engine } from "./engine";

/** What a batch could take from an order's owner now. Nothing, if the settlement would refuse its Balancer balances. */
export async function spendableBy(
  { chain, contracts }: Engine,
  view: View,
  { order, owner }: { order: batch.NormalizedOrder; owner: string },
): Promise<bigint> {
  if (!usesBalancer(order)) return contracts.spendable(order.sellToken, owner, view);
  try {
    const support = await view.ask("balancer", () => contracts.batches.balancer());
    requireSupport(support, order);
    if (!sellsFromBalancer(order)) return await contracts.spendable(order.sellToken, owner, view);

    const { balance, allowance } = await view.ask(`${order.sellTokenBalance} ${order.sellToken} ${owner}`, () =>
      readBalancerFunds(chain.provider, support, order, owner),
    );
    return min(balance, allowance);
  } catch (error) {
    // Balancer can replace its Authorizer with one that reverts, and that must not stop the other orders.
    if (error instanceof InvalidInputError || error instanceof RevertError) return 0n;
    throw error;
  }
}
