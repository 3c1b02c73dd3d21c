import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { RevertError } from "../../../../sdk/core";
import { MarketStatus } from "../../../../sdk/markets";
import type { MarketReport, Prices } from "../../../../sdk/relayer";
import type { Indexer } from "../../chain/indexer";
import { Refusal } from "../../core/refusal";
import { route } from "../../http/route";
import { address, filterText, nextAfter, pageOf, paging, word } from "../../http/schemas";
import { marketsOf } from "../deployed";
import type { Sources } from "../depth";
import { readPrices } from "../prices";
import { listMarketIds } from "../queries/listings";
import { prices } from "./schemas";

const market = z.object({
  marketId: word,
  status: z.enum(MarketStatus),
  isOpen: z.boolean().describe("Whether it trades now: it is active, and its resolutionTime has not come"),
  ...{ question: z.string(), category: z.string(), resolutionSource: z.string(), token: address, creator: address },
  ...{ resolutionTime: word, expiryTime: word, deadline: word.optional() },
  outcomes: z.array(prices.extend({ label: z.string(), matchId: word, price: word.optional().describe("The AMM's") })),
  winningOutcome: z.int().optional(),
  ...{ creatorFeeBps: word, b: word, volume: word.describe("On the AMM"), voidRule: z.enum(["even", "refund"]) },
  ...{ graders: z.array(address), quorum: word, graderFee: word },
  ...{ council: z.array(address), councilQuorum: word, disputeBond: word, disputeWindow: word },
});

export function marketRoutes(server: FastifyInstance, sources: Sources, indexer: Indexer): void {
  const describe = async (ids: bigint[]): Promise<MarketReport[]> => {
    const { view } = indexer;
    const all = (await Promise.all(ids.map((id) => view.market(id)))).map((each) => ({
      ...each,
      isOpen: each.status === MarketStatus.Active && view.now < each.resolutionTime,
    }));
    const found = new Map<bigint, Prices>();
    for (const token of new Set(all.map((each) => each.token))) {
      const own = all.filter((each) => each.token === token);
      // A pause of the markets does not stop their books.
      const trading = own.filter(
        ({ status, resolutionTime }) => status <= MarketStatus.Paused && view.now < resolutionTime,
      );
      const [matchIds, open] = [own, trading].map((some) =>
        some.flatMap(({ outcomes }) => outcomes.map(({ matchId }) => matchId)),
      );
      for (const entry of await readPrices(sources, view, token, matchIds, open)) found.set(...entry);
    }
    return all.map((each) => ({
      ...each,
      outcomes: each.outcomes.map((outcome) => ({ ...outcome, ...(found.get(outcome.matchId) as Prices) })),
    }));
  };

  route(server, "GET /v1/markets", {
    summary: "The prediction markets, oldest first. Each outcome's match takes orders",
    isDated: true,
    query: z.object({
      ...paging(/^\d{1,15}$/),
      ...{
        status: z.literal("open").optional(),
        category: filterText,
        token: address.optional(),
        creator: address.optional(),
      },
      search: filterText.describe("Words that its question, category or outcomes must have"),
    }),
    answer: pageOf(market),
    async handle({ query: { cursor, limit, status, ...filter } }) {
      marketsOf(sources.chain);
      const { now } = indexer.view;
      const ids = await listMarketIds(sources.db, BigInt(cursor ?? -1), limit, { ...filter, openAt: status && now });
      return {
        items: (await describe(ids)).filter(({ isOpen }) => isOpen || !status),
        next: nextAfter(ids, limit, String),
      };
    },
  });

  route(server, "GET /v1/markets/:marketId", {
    summary: "One prediction market",
    isDated: true,
    params: z.object({ marketId: word }),
    answer: market,
    async handle({ params: { marketId } }) {
      marketsOf(sources.chain);
      await indexer.view.market(marketId).catch((error) => {
        throw error instanceof RevertError ? new Refusal("NOT_FOUND", "No market has that id.", { marketId }) : error;
      });
      return (await describe([marketId]))[0];
    },
  });
}
