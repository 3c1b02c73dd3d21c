import { type Deployment, hasFunction, locate, withTypedErrors } from "../../../sdk/core";
import { type Exchange, takesLongSignatures } from "../../../sdk/exchange";
import type { Markets } from "../../../sdk/markets";
import type { Provider } from "ethers";

/** What a deployment can do beyond plain bets, which depends on the release that made it. */
export interface BetFeatures {
  /** The BetRouter's address. */
  router?: string;
  hasExactTrades: boolean;
  hasLongSignatures: boolean;
  hasSignedSales: boolean;
}

export function readBetFeatures(
  deployment: Deployment,
  provider: Provider,
  { exchange, markets }: { exchange: Exchange; markets?: Markets },
): Promise<BetFeatures> {
  return withTypedErrors(async () => ({
    router: deployment.contracts.BetRouter && (await locate("BetRouter", deployment, provider)).address,
    hasExactTrades: hasFunction(await provider.getCode(exchange.address), exchange.contract, "tradeExact"),
    hasLongSignatures: takesLongSignatures(await provider.getCode(exchange.address)),
    hasSignedSales: !!markets && hasFunction(await provider.getCode(markets.ammAddress), markets.amm, "sellSigned"),
  }));
}
