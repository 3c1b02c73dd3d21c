import type { Sports } from "../../../sdk/sports";
import type { LogSource } from "../chain/indexer";

export function sportsLogs({ address, contract }: Sports): LogSource {
  return {
    addresses: [address],
    async read(logs, rows) {
      for (const log of logs) {
        const event = log.address === address && contract.interface.parseLog(log);
        if (!event) continue;
        const { eventId, matchId, startsAt, deadline, settlesAt } = event.args.toObject();
        const block = log.blockNumber;

        if (event.name === "LineOpened") rows.eventLines.push({ block, matchId, eventId });
        else
          rows.eventChanges.push({
            block,
            logIndex: log.index,
            eventId,
            startsAt,
            dueAt: deadline ? deadline + 1n : settlesAt,
          });
      }
    },
  };
}
