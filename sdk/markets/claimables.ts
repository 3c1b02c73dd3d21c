import type { PredictionAMM } from "../../typechain-types";
import { type Claimable, collect, logs, type Search } from "../core/claimables";

export async function inMarkets(amm: PredictionAMM, search: Search): Promise<Claimable[]> {
  const { account, blockTag } = search;
  const bought = await logs(amm, amm.filters.SharesBought(undefined, undefined, account), search);
  const seeded = await logs(amm, amm.filters.LiquiditySeeded(undefined, account), search);
  const entry = async (kind: "market" | "liquidity", marketId: bigint, amount: bigint): Promise<Claimable[]> =>
    amount === 0n ? [] : [{ kind, marketId, token: (await amm.getPool(marketId)).token, amount }];

  return [
    ...(await collect(
      bought.map(({ args }) => args.marketId),
      async (id) => entry("market", id, await amm.redeemable(id, account, { blockTag })),
    )),
    ...(await collect(
      seeded.map(({ args }) => args.marketId),
      async (id) => entry("liquidity", id, await amm.removableLiquidity(id, { blockTag })),
    )),
  ];
}
