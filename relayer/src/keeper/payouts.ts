import { chunks, MAX_BATCH_SIZE } from "../../../sdk/core";
import type { Exchange } from "../../../sdk/exchange";
import type { Holding } from "../bets/queries/accounts";
import type { Job } from "./job";

/** How many are read in one pass. */
export const MAX_WINNINGS = 5_000;

/** The transactions that pay these to their owners. */
export function* pushes(kind: Job["kind"], exchange: Exchange, winnings: readonly Holding[]): Generator<Job> {
  const books = new Map(winnings.map(({ matchId, token }) => [`${matchId} ${token}`, { matchId, token }]));
  for (const [book, { matchId, token }] of books) {
    const winners = winnings.filter((row) => row.matchId === matchId && row.token === token).map((row) => row.account);
    for (const accounts of chunks(winners.sort(), MAX_BATCH_SIZE))
      yield {
        kind,
        key: `payout ${book} ${accounts[0]}`,
        send: () => exchange.contract.claimFor(matchId, token, accounts),
      };
  }
}
