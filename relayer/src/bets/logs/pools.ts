import { eq } from "drizzle-orm";
import type { LogDescription } from "ethers";
import type { Pools } from "../../../../sdk/pools";
import type { Database } from "../../store/database";
import type { Rows } from "../../store/history";
import { pools } from "../../store/schema";
import { folded, storable } from "../../store/text";
import type { Stamp } from "./stamp";

export async function addPoolRows(
  rows: Rows,
  db: Database,
  client: Pools,
  stamp: Stamp,
  { name, args }: LogDescription,
): Promise<void> {
  if (!["PoolCreated", "PoolJoined", "PoolClaimed"].includes(name)) return;
  const { poolId } = args;

  // A pool that is older than the start block is added at its first bet or claim.
  let pool =
    rows.pools.find((row) => row.poolId === poolId) ??
    (await db.select().from(pools).where(eq(pools.poolId, poolId)))[0];
  if (!pool) {
    const { token, title = "", labels = [] } = await client.get(poolId);
    pool = { block: stamp.block, poolId, token, title: storable(title), search: folded([title, ...labels].join(" ")) };
    rows.pools.push(pool);
  }
  if (name === "PoolCreated") return;

  const shared = { ...stamp, account: args.user, venue: "pool", poolId, token: pool.token, fee: 0n } as const;
  rows.entries.push(
    name === "PoolJoined"
      ? { ...shared, kind: "trade", outcome: Number(args.outcome), amount: args.amount, cash: -BigInt(args.amount) }
      : { ...shared, kind: "payout", amount: args.share, cash: args.share },
  );
}
