// What sponsoring needs of a deployment. Claims need nothing.
import type { Chain } from "../chain/connect";
import { Refusal } from "../core/refusal";

export function requireRouter({ bets }: Chain): string {
  if (bets.router) return bets.router;
  throw new Refusal("NOT_FOUND", "This deployment has no BetRouter, so it takes no bets by signature.");
}

export function requireSignedSales({ bets }: Chain): void {
  if (!bets.hasSignedSales)
    throw new Refusal("NOT_FOUND", "This AMM is from a release without sales by signature. Sell with your own gas.");
}
