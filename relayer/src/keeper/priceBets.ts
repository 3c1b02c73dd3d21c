import type { Exchange } from "../../../sdk/exchange";
import type { PriceBets } from "../../../sdk/options";
import { unclaimedOnPriceBets } from "../bets/queries/accounts";
import { duePriceBets } from "../bets/queries/priceBets";
import type { Database } from "../store/database";
import type { Duty } from "./job";
import { MAX_WINNINGS, pushes } from "./payouts";

const MAX_DUE = 1_000;

/** Settles each listed price bet that has stakes, and pushes its payouts. */
export function priceBetUpkeep(db: Database, { contract }: PriceBets, exchange: Exchange): Duty {
  return {
    kind: "price",
    followsChain: true,
    async *jobs({ now }) {
      // One whose feed is silent is refunded after 7 days, by when a wait that only doubled would be days long.
      for (const { matchId } of await duePriceBets(db, now, MAX_DUE))
        yield { kind: "price", key: `price ${matchId} ${now / 3_600n}`, send: () => contract.settle(matchId) };
      yield* pushes("price", exchange, await unclaimedOnPriceBets(db, MAX_WINNINGS));
    },
  };
}
