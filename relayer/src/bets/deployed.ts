// The ways to bet that an operator may have left out.
import type { Markets } from "../../../sdk/markets";
import type { Pools } from "../../../sdk/pools";
import type { Chain } from "../chain/connect";
import { Refusal } from "../core/refusal";

export function marketsOf({ markets }: Chain): Markets {
  if (markets) return markets;
  throw new Refusal("NOT_FOUND", "This deployment has no PredictionMarket, so it has no prediction markets.");
}

export function poolsOf({ pools }: Chain): Pools {
  if (pools) return pools;
  throw new Refusal("NOT_FOUND", "This deployment has no SBETPool.");
}
