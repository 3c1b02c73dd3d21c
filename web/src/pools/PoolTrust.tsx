import type { ReactNode } from "react";
import { formatMoment } from "../core/time";
import { WhoDecides } from "../ui/WhoDecides";
import type { KnownPool } from "./usePool";

export function PoolTrust({ pool, hasAddresses }: { pool: KnownPool; hasAddresses?: boolean }): ReactNode {
  if (pool.subject) return <WhoDecides subject={pool.subject} hasAddresses={hasAddresses} />;
  const who = pool.resolver ? "A contract that this site does not know" : "The operator alone, who can also bet in it,";
  return (
    <p className="notice warning">
      {who} decides this pool; if no result comes by {formatMoment(pool.overdueAt)}, anyone can have every stake
      refunded.
    </p>
  );
}
