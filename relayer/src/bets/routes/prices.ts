import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { Interval, PublicTrade } from "../../../../sdk/relayer";
import type { Indexer } from "../../chain/indexer";
import { LIMITS } from "../../core/limits";
import { route } from "../../http/route";
import { address, count, hash, nextAfter, pageOf, period, word } from "../../http/schemas";
import type { Database } from "../../store/database";
import { requireListing, tokenOf } from "../listing";
import { type EntryRow, placeOf } from "../queries/history";
import { candlesOf, publicTrades } from "../queries/prices";
import { betVenue, logPage, placeIn, side } from "./schemas";

const SECONDS: Record<Interval, number> = { "1m": 60, "5m": 300, "15m": 900, "1h": 3_600, "4h": 14_400, "1d": 86_400 };

const params = z.object({ matchId: word });
const query = z.object({ token: address.optional(), ...period });

export function priceRoutes(server: FastifyInstance, db: Database, indexer: Indexer): void {
  const bookOf = async (matchId: bigint, asked?: string): Promise<{ matchId: bigint; token: string }> => {
    await requireListing(db, indexer.view, matchId);
    return { matchId, token: await tokenOf(db, indexer.view, matchId, asked) };
  };

  route(server, "GET /v1/trades/:matchId", {
    summary: "Everyone's trades on a match, newest first",
    isDated: true,
    params,
    query: query.extend(logPage),
    answer: pageOf(
      z.object({
        ...{ block: z.int(), logIndex: z.int(), transaction: hash, time: word, venue: betVenue, token: address },
        side: side.describe("The taker's"),
        price: word.describe("For the long side. On the AMM, the trade's average before the fee"),
        size: word.describe("Units of payout, or shares with 18 decimals"),
        volume: word,
      }),
    ),
    async handle({ params: { matchId }, query: asked }) {
      const rows = await publicTrades(db, {
        ...asked,
        ...(await bookOf(matchId, asked.token)),
        before: placeIn(asked.cursor),
      });
      return { items: rows.map(inPublic), next: nextAfter(rows, asked.limit, placeOf) };
    },
  });

  route(server, "GET /v1/price-history/:matchId", {
    summary: "The long side's traded prices in the latest intervals that had a trade, oldest first",
    isDated: true,
    params,
    query: query.extend({
      interval: z.enum(Object.keys(SECONDS) as Interval[]).default("1h"),
      limit: count(LIMITS.maxPageSize, LIMITS.maxCandles),
    }),
    answer: z.object({
      items: z.array(
        z.object({ time: word.describe("Its start"), open: word, high: word, low: word, close: word, volume: word }),
      ),
    }),
    handle: async ({ params: { matchId }, query: asked }) => ({
      items: await candlesOf(db, { ...asked, ...(await bookOf(matchId, asked.token)) }, SECONDS[asked.interval]),
    }),
  });
}

function inPublic({
  block,
  logIndex,
  transaction,
  time,
  venue,
  token,
  role,
  side: own,
  price,
  size,
  volume,
}: EntryRow): PublicTrade {
  const isLong = (own === "long") !== (role === "maker");
  return {
    block,
    logIndex,
    transaction,
    time,
    venue,
    token,
    side: isLong ? "long" : "short",
    price,
    size,
    volume,
  } as PublicTrade;
}
