import type { SBETPool } from "../../typechain-types";
import { type Claimable, collect } from "../core/claimables";
import type { Search } from "../core/participations";

export function inPools(pools: SBETPool, search: Search): Promise<Claimable[]> {
  const { account, blockTag } = search;
  return collect<Claimable>(search, "pool", async ({ placeId: poolId }) => {
    const amount = await pools.getPoolUserShare(poolId, account, { blockTag });
    return amount === 0n ? [] : [{ kind: "pool", poolId, token: await pools.getPoolToken(poolId), amount }];
  });
}
