import { toCompact } from "../../../sdk/core";
import type { Exchange } from "../../../sdk/exchange";
import type { Sports } from "../../../sdk/sports";
import { unclaimedOnEvents } from "../bets/queries/accounts";
import type { Events } from "../sports/events";
import { dueEvents } from "../sports/queries";
import { agreedRuling, eventsWithRulings } from "../sports/rulings";
import type { Database } from "../store/database";
import type { Duty, Job } from "./job";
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

/** Submits each ruling that a quorum of an event's graders has posted. */
export function rulingUpkeep(db: Database, events: Events, { contract }: Sports): Duty {
  return {
    kind: "event",
    async *jobs(view) {
      for (const eventId of await eventsWithRulings(db, view.now)) {
        const event = await events.get(view, eventId);
        const agreed = await agreedRuling(db, event, view.now);
        if (!agreed) continue;

        const [{ ruling }, sigs] = [agreed, agreed.signatures.map(toCompact)];
        const send: Job["send"] = () => {
          if (ruling.kind === "score") return contract.submitScore(eventId, ruling.home, ruling.away, sigs);
          if (ruling.kind === "void") return contract.submitVoid(eventId, sigs);
          return contract.reschedule(eventId, ruling.startsAt, ruling.deadline, sigs);
        };
        yield { kind: "event", key: `ruling ${eventId} ${event.revision} ${agreed.signatures[0]}`, send };
      }
    },
  };
}
