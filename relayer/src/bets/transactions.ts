// The calldata of a bet that its bettor sends.
import { BetRouter__factory, min, ShortfallError, SwapAndBet__factory } from "../../../sdk/core";
import { packRoute, type RoutedBet } from "../../../sdk/exchange";
import type { BetQuote } from "../../../sdk/relayer";
import type { Chain } from "../chain/connect";
import type { View } from "../chain/view";
import { factsOf } from "../core/refusal";
import { marketsOf } from "./deployed";
import type { SwapTerms } from "./payment";

export const BET_ROUTER = BetRouter__factory.createInterface();
const SWAP_AND_BET = SwapAndBet__factory.createInterface();

type Transaction = BetQuote["transaction"];

/** A route with one leg goes straight to its venue. */
export function toVenue(chain: Chain, { bet, route }: RoutedBet, taker: string): Transaction {
  const { packedOrders, exactSize, integrator, marketId, outcomeIndex, shares } = packRoute(route);
  if (shares !== 0n) {
    const markets = marketsOf(chain);
    const data = markets.amm.interface.encodeFunctionData("buyFor", [
      marketId,
      outcomeIndex,
      shares,
      bet.maxCost,
      taker,
    ]);
    return { to: markets.ammAddress, data };
  }
  const { exchange } = chain;
  const { interface: abi } = exchange.contract;
  const terms = [bet.maxCost, bet.deadline, bet.matchId, bet.token, packedOrders] as const;
  const data =
    exactSize === 0n
      ? abi.encodeFunctionData("tradeWith", [...terms, bet.minPayout, integrator, taker])
      : abi.encodeFunctionData("tradeExact", [...terms, exactSize, integrator, taker]);
  return { to: exchange.address, data };
}

export function throughRouter(router: string, { bet, route }: RoutedBet): Transaction {
  return { to: router, data: BET_ROUTER.encodeFunctionData("placeBet", [bet, packRoute(route)]) };
}

/** SwapAndBet's calldata, for a route with one leg. */
export function afterSwap(swap: SwapTerms, { bet, route }: RoutedBet): string {
  const { packedOrders, integrator, marketId, outcomeIndex, shares } = packRoute(route);
  const { matchId, token, maxCost: amount, minPayout: minFill } = bet;
  return shares === 0n
    ? SWAP_AND_BET.encodeFunctionData("swapAndTrade", [
        swap,
        { matchId, token, amount, packedOrders, minFill, integrator },
      ])
    : SWAP_AND_BET.encodeFunctionData("swapAndBuy", [
        swap,
        { marketId, outcomeIndex, amount, minShares: shares, integrator },
      ]);
}

/** Undefined if the spender can take what is needed. */
export async function shortfallOf(
  view: View,
  need: { account: string; token: string; spender: string; needed: bigint },
): Promise<BetQuote["shortfall"]> {
  const funds = await view.funds(need.token, need.account, need.spender);
  if (min(funds.balance, funds.allowance) >= need.needed) return undefined;
  return factsOf(new ShortfallError({ ...funds, ...need }));
}
