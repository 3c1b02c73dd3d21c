import { decodeLine, nameOfLine, type Sports } from "../../../sdk/sports";
import type { LogSource } from "../chain/indexer";
import type { Rows } from "../store/history";

const STATE_AFTER: Record<string, Rows["eventChanges"][number]["state"]> = {
  EventListed: "open",
  EventRescheduled: "open",
  EventSuspended: "suspended",
  EventScored: "scored",
  EventVoided: "voided",
  EventSettled: "settled",
};

export function sportsLogs({ address, contract }: Sports): LogSource {
  return {
    addresses: [address],
    async read(logs, rows) {
      for (const log of logs) {
        const event = log.address === address && contract.interface.parseLog(log);
        if (!event) continue;
        const { eventId, matchId, kind, quarters, startsAt, deadline, settlesAt, refunded } = event.args.toObject();
        const block = log.blockNumber;

        if (event.name === "LineOpened")
          rows.eventLines.push({ block, matchId, eventId, name: nameOfLine(decodeLine({ kind, quarters })) });
        else
          rows.eventChanges.push({
            ...{ block, logIndex: log.index, eventId, startsAt },
            state: refunded ? "refunded" : STATE_AFTER[event.name],
            dueAt: deadline ? deadline + 1n : settlesAt,
          });
      }
    },
  };
}
