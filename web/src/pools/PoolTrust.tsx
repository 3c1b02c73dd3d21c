import type { ReactNode } from "react";
import { formatMoment } from "../core/time";
import { WhoDecides } from "../ui/WhoDecides";
import type { KnownPool } from "./usePool";

export function PoolTrust({ pool, hasAddresses }: { pool: KnownPool; hasAddresses?: boolean }): ReactNode {
  if (pool.subject) return <WhoDecides subject={pool.subject} hasAddresses={hasAddresses} />;
  const who = pool.resolver
    ? "This site takes no bets in it, as it cannot tell that its outcomes are fair rivals or who decides them"
    : "The operator alone, who can also bet in it, decides this pool";
  return (
    <p className="notice warning">
      {who}; if no result comes by {formatMoment(pool.overdueAt)}, anyone can have every stake refunded.
    </p>
  );
}
