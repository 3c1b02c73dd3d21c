import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { ListedPriceBet, Prices } from "../../../../sdk/relayer";
import type { Sources } from "../../bets/depth";
import { firstToken } from "../../bets/listing";
import { readPrices } from "../../bets/prices";
import { findPriceBets, listPriceBets, type PriceBetRow } from "../../bets/queries/priceBets";
import { prices } from "../../bets/routes/schemas";
import type { Indexer } from "../../chain/indexer";
import { Refusal } from "../../core/refusal";
import { route } from "../../http/route";
import { address, nextAfter, pageOf, paging, signed, word } from "../../http/schemas";

const listed = prices.extend({
  ...{ matchId: word, title: z.string(), feed: address, description: z.string(), decimals: z.int() },
  ...{ price: signed, time: word, closesAt: word, maxAge: word, token: address },
  status: z.enum(["open", "closed", "at-or-above", "below", "refunded"]),
});
const token = address.optional().describe("Of the book's prices. By default the first in /v1/config");

export function priceBetRoutes(server: FastifyInstance, sources: Sources, indexer: Indexer): void {
  const { db, chain } = sources;
  const read = async (find: () => Promise<PriceBetRow[]>, asked?: string): Promise<ListedPriceBet[]> => {
    if (!chain.priceBets)
      throw new Refusal("NOT_FOUND", "This deployment has no PriceResolver, so it has no price bets.");
    const { view } = indexer;
    const bets = (await find()).map((row) => withStatus(row, view.now));
    const open = bets.filter(({ status }) => status === "open");
    const priced = asked ?? (await firstToken(view));
    const found = await readPrices(sources, view, priced, bets.map(idOf), open.map(idOf));
    return bets.map((bet) => ({ ...bet, token: priced, ...(found.get(bet.matchId) as Prices) }));
  };

  route(server, "GET /v1/price-bets", {
    summary: "Bets that a feed is at or above a price at a time, soonest first. Only trusted feeds are listed",
    isDated: true,
    query: z.object({
      ...paging(/^\d{1,10}-\d{1,78}$/),
      ...{ status: z.literal("open").optional(), feed: address.optional(), token },
    }),
    answer: pageOf(listed),
    async handle({ query: { cursor, limit, status, feed, token: asked } }) {
      const after = cursor?.split("-").map(BigInt);
      const items = await read(
        () => listPriceBets(db, { after, openAt: status && indexer.view.now, feed, limit }),
        asked,
      );
      return { items, next: nextAfter(items, limit, ({ time, matchId }) => `${time}-${matchId}`) };
    },
  });

  route(server, "GET /v1/price-bets/:matchId", {
    summary: "One listed price bet",
    isDated: true,
    params: z.object({ matchId: word }),
    query: z.object({ token }),
    answer: listed,
    async handle({ params: { matchId }, query }) {
      const [bet] = await read(() => findPriceBets(db, [matchId]), query.token);
      if (bet) return bet;
      throw new Refusal("UNKNOWN_MATCH", "The match is not a bet on a feed that this relayer lists.", { matchId });
    },
  });
}

function idOf({ matchId }: { matchId: bigint }): bigint {
  return matchId;
}

function withStatus(row: PriceBetRow, now: bigint): Omit<ListedPriceBet, keyof Prices | "token"> {
  const { finalPrice, refundShare, ...bet } = row;
  if (finalPrice === null) return { ...bet, status: now < bet.closesAt ? "open" : "closed" };
  return { ...bet, status: refundShare ? "refunded" : finalPrice === 0n ? "below" : "at-or-above" };
}
