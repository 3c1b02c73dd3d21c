import type { PredictionAMM } from "../../typechain-types";
import { type Claimable, collect } from "../core/claimables";
import type { Search } from "../core/participations";

export async function inMarkets(amm: PredictionAMM, search: Search): Promise<Claimable[]> {
  const { account, blockTag } = search;
  const entry = async (kind: "market" | "liquidity", marketId: bigint, amount: bigint): Promise<Claimable[]> => {
    if (amount === 0n) return [];
    const { token, provider } = await amm.getPool(marketId, { blockTag });
    // What is left of a seed is its provider's alone.
    return kind === "liquidity" && provider !== account ? [] : [{ kind, marketId, token, amount }];
  };

  return [
    ...(await collect(search, "market", async ({ placeId }) =>
      entry("market", placeId, await amm.redeemable(placeId, account, { blockTag })),
    )),
    ...(await collect(search, "liquidity", async ({ placeId }) =>
      entry("liquidity", placeId, await amm.removableLiquidity(placeId, { blockTag })),
    )),
  ];
}
