import type { SBETPool } from "../../typechain-types";
import { type Claimable, collect, logs, type Search } from "../core/claimables";

export async function inPools(pools: SBETPool, search: Search): Promise<Claimable[]> {
  const { account, blockTag } = search;
  const ids = (await logs(pools, pools.filters.PoolJoined(undefined, account), search)).map(({ args }) => args.poolId);
  return collect(ids, async (poolId) => {
    const amount = await pools.getPoolUserShare(poolId, account, { blockTag });
    return amount === 0n ? [] : [{ kind: "pool", poolId, token: await pools.getPoolToken(poolId), amount }];
  });
}
