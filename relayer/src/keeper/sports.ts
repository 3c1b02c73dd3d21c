import type { Exchange } from "../../../sdk/exchange";
import type { Sports } from "../../../sdk/sports";
import { unclaimedOnEvents } from "../bets/queries/accounts";
import { dueEvents } from "../sports/queries";
import type { Database } from "../store/database";
import type { Duty } from "./job";
import { MAX_WINNINGS, pushes } from "./payouts";

/** Settles each published event whose window is over, refunds those that are abandoned, and pushes their payouts. */
export function eventUpkeep(db: Database, { contract }: Sports, exchange: Exchange): Duty {
  return {
    kind: "event",
    followsChain: true,
    async *jobs({ now }) {
      for (const eventId of await dueEvents(db, now))
        yield { kind: "event", key: `event ${eventId}`, send: () => contract.settle(eventId) };
      yield* pushes("event", exchange, await unclaimedOnEvents(db, MAX_WINNINGS));
    },
  };
}
