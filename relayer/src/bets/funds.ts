import { Direction, min, type Shortfall } from "../../../sdk/core";
import { closable, type Order, sidePrice, sizeDown, waiting } from "../../../sdk/exchange";
import type { View } from "../chain/view";

/**
 * What a maker lacks to stake `stake` under an order, if anything. What it would free by closing a position counts,
 * as does profit that waits.
 */
export async function lackOf(view: View, order: Order, stake: bigint): Promise<Omit<Shortfall, "spender"> | undefined> {
  const { maker: account, token, matchId } = order;
  const funds = await view.funds(token, account);
  const spendable = min(funds.balance, funds.allowance);
  if (spendable >= stake) return undefined;

  const { position, net } = await view.account(matchId, token, account);
  const freed = min(sizeDown(stake, sidePrice(order)), closable(position, order.direction === Direction.Long));
  const needed = stake - waiting(net) - freed;
  return spendable < needed ? { ...funds, account, token, needed } : undefined;
}
