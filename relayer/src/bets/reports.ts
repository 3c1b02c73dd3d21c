// Stored orders, as the API shows them.
import { max, MIN_AMOUNT } from "../../../sdk/core";
import type { OrderReport, OrderStatus } from "../../../sdk/relayer";
import type { View } from "../chain/view";
import { lackOf } from "./funds";
import { type OrderRow, signedOrderOf } from "./queries/orders";

/** With `funded`, if it can still fill. */
export async function reportOn(view: View, row: OrderRow): Promise<OrderReport> {
  const report = {
    hash: row.hash,
    order: signedOrderOf(row),
    status: statusOf(row, view.now),
    filled: row.filled,
    remaining: max(0n, row.amount - row.filled),
    delisted: row.delisted,
  };
  if (!canFill(report)) return report;
  if (!(await view.isOpen(row.matchId))) return { ...report, status: "closed" };
  return { ...report, funded: (await lackOf(view, report.order, report.remaining)) === undefined };
}

export function canFill({ status }: Pick<OrderReport, "status">): boolean {
  return status === "open" || status === "delisted";
}

/** What the chain says comes first: a delisted order can still be filled, or cancelled. */
function statusOf(row: OrderRow, now: bigint): OrderStatus {
  if (row.amount - row.filled < MIN_AMOUNT) return "filled";
  if (row.cancelled) return "cancelled";
  if (row.expiry !== 0n && row.expiry < now) return "expired";
  if (row.endedAt !== null) return "closed";
  return row.delisted ? "delisted" : "open";
}
