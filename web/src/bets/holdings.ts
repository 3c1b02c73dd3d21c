// An account's positions on the book and at the AMM.
import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { type AccountPosition, MAX_PRICE } from "../../../sdk";
import { useRelayer } from "../core/context";
import type { Token } from "../core/money";
import { allPages } from "../core/paging";
import type { Side } from "../core/subjects";

const SHARE_DECIMALS = 18;

export function usePositions(account: string, status: "open" | "settled"): UseQueryResult<AccountPosition[]> {
  const relayer = useRelayer();
  const read = (venue: AccountPosition["venue"]): Promise<AccountPosition[]> =>
    allPages((cursor) => relayer.positions(account, { venue, status, cursor, limit: 200 }));
  return useQuery({
    queryKey: ["account", account, "positions", status],
    queryFn: async () => (await Promise.all([read("book"), read("amm")])).flat(),
    refetchInterval: status === "open" ? 8_000 : 60_000,
  });
}

export function keyOf({ venue, matchId, token }: AccountPosition): string {
  return `${venue} ${matchId} ${token}`;
}

/** Unset for a position on the book that was sold, which is no longer on either. */
export function sideOf({ venue, size }: AccountPosition): Side | undefined {
  return size < 0n ? "short" : size > 0n || venue === "amm" ? "long" : undefined;
}

/** What it pays if it wins, in base units. */
export function payoutOf({ venue, position }: AccountPosition, { decimals }: Token): bigint {
  const size = position < 0n ? -position : position;
  return venue === "amm" ? size / 10n ** BigInt(SHARE_DECIMALS - decimals) : size;
}

/** The long side's price at which its cost would buy its payout. */
export function oddsOf(position: AccountPosition, token: Token): bigint {
  const payout = payoutOf(position, token);
  const paid = payout === 0n ? 0n : (position.cost * MAX_PRICE) / payout;
  return sideOf(position) === "short" ? MAX_PRICE - paid : paid;
}

/** Profit on the book that waits for the result. */
export function waitingOf({ net = 0n }: AccountPosition): bigint {
  return net < 0n ? -net : 0n;
}

/** The sums of `amountOf`, by token. */
export function totals<Item extends { token: string }>(
  items: Item[],
  amountOf: (item: Item) => bigint,
): [string, bigint][] {
  const sums = new Map<string, bigint>();
  for (const item of items) sums.set(item.token, (sums.get(item.token) ?? 0n) + amountOf(item));
  return [...sums];
}
