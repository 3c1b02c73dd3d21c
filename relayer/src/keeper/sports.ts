import type { Sports } from "../../../sdk/sports";
import { dueEvents } from "../sports/queries";
import type { Database } from "../store/database";
import type { Duty } from "./job";

/** Settles each event whose window is over, and refunds those that are abandoned. Their payouts follow like any. */
export function settlingEvents(db: Database, { contract }: Sports): Duty {
  return {
    kind: "result",
    followsChain: true,
    async *jobs({ now }) {
      for (const eventId of await dueEvents(db, now))
        yield { kind: "result", key: `event ${eventId}`, send: () => contract.settle(eventId) };
    },
  };
}
