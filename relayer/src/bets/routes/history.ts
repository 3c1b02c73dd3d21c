import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { HistoryEntry } from "../../../../sdk/relayer";
import type { Indexer } from "../../chain/indexer";
import { format, pageOrSheet } from "../../http/csv";
import { route } from "../../http/route";
import { address, hash, nextAfter, pageOf, period, signed, word } from "../../http/schemas";
import type { Database } from "../../store/database";
import { describeEntries } from "../history";
import { historyOf, placeOf } from "../queries/history";
import { historySheet } from "../sheets";
import { betVenue, logPage, placeIn, side, subject } from "./schemas";

const entry = z.object({
  ...{ block: z.int(), logIndex: z.int(), transaction: hash, time: word, account: address, ...subject },
  kind: z.enum(["trade", "payout", "spread", "gift", "relay-fee"]),
  venue: z.enum([...betVenue.options, "pool"]),
  ...{ matchId: word.optional(), poolId: word.optional(), outcome: z.int().optional(), token: address },
  role: z.enum(["maker", "taker", "crossed"]).optional(),
  side: side.optional(),
  size: word.optional().describe("Units of payout, or shares with 18 decimals"),
  price: word.optional().describe("For the long side"),
  amount: word.describe("The account's own stake, what shares cost or brought with the fee, or a payout before it"),
  fee: word,
  cash: signed.describe("The change in the account's wallet"),
  orderHash: hash.optional().describe("The account's order, or the one that it took, if that was posted here"),
  fillHash: word.optional(),
});
const trade = entry
  .required({ matchId: true, role: true, side: true, size: true, price: true })
  .extend({ venue: betVenue });

export function historyRoutes(server: FastifyInstance, db: Database, indexer: Indexer): void {
  for (const [name, item, summary] of [
    [
      "history",
      entry,
      "Every payment of an account's bets, newest first. Their `cash` adds up to the change in its wallet",
    ],
    ["trades", trade, "Trades on the book and with the AMM, newest first. Selling shares is the short side"],
  ] as const)
    route(server, `GET /v1/accounts/:address/${name}`, {
      summary,
      isFresh: true,
      params: z.object({ address }),
      query: z.object({ ...logPage, matchId: word.optional(), token: address.optional(), ...period, format }),
      answer: pageOf<HistoryEntry>(item),
      handle: ({ params, query }, _, reply) =>
        pageOrSheet(query, reply, historySheet(indexer.view, name), async ({ cursor, limit }) => {
          const rows = await historyOf(db, params.address, name === "trades", {
            ...query,
            before: placeIn(cursor),
            limit,
          });
          return { items: await describeEntries(db, rows), next: nextAfter(rows, limit, placeOf) };
        }),
    });
}
