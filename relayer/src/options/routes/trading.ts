import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { LIMITS } from "../../core/limits";
import { callerOf } from "../../http/caller";
import { route } from "../../http/route";
import { account, address, hash, pageOf, whole, word } from "../../http/schemas";
import type { DeskOf } from "../desk";
import { readChain } from "../listings";
import { amount, instrument, named, quoted, symbol } from "./schemas";

const MOST_SIZE = 10n ** 27n;

const market = z.object({
  ...{ marketId: word, symbol, feed: address, maxAge: word, vol: amount, opensAt: word, closedAt: word.optional() },
  spot: amount.optional().describe("With 18 decimals. Unset while the market has no usable price"),
});

export function optionRoutes(server: FastifyInstance, deskOf: DeskOf): void {
  route(server, "GET /v1/options/markets", {
    summary: "The underlyings on which options trade",
    isDated: true,
    answer: pageOf(market),
    handle: async () => ({ items: await deskOf().chain.markets() }),
  });

  route(server, "GET /v1/options/markets/:symbol", {
    summary: "A market's options chain: the makers' best bids and asks for one option, and the marks",
    isDated: true,
    params: z.object({ symbol }),
    answer: market.extend({
      now: word,
      instruments: z.array(named.extend({ bid: amount.optional(), ask: amount.optional(), mark: amount.optional() })),
    }),
    handle: ({ params }) => readChain(deskOf().chain, deskOf().servers, params.symbol),
  });

  route(server, "POST /v1/options/quote", {
    summary: "The best maker's price for an option. It is not signed until it is accepted",
    isQuote: true,
    isDated: true,
    pays: {
      payee: ({ trader }) => trader,
      isFirm: true,
      also: ["direction", "side", "premium", "maxPremium", "minPremium"],
    },
    body: z.object({
      ...{ trader: account, instrument },
      size: whole(-MOST_SIZE, MOST_SIZE, "options with 18 decimals, below zero to sell"),
    }),
    answer: quoted.extend({
      ...{ offerId: hash, instrument, server: z.string(), exchange: address, mark: amount },
      validSeconds: z.int(),
    }),
    handle: ({ body }, request) => deskOf().quote(body, callerOf(request)),
  });

  route(server, "POST /v1/options/accept", {
    summary: "Has the maker sign an offer, and gives the transaction once it has been tried on the chain",
    isQuote: true,
    isFresh: true,
    body: z.object({ offerId: hash }),
    answer: z.object({
      quote: quoted.extend({ deadline: word, signature: z.string() }),
      transaction: z.object({ to: address, data: z.string(), value: word }),
    }),
    handle({ body }, request) {
      const most = request.apiKey ? LIMITS.maxUntradedOptionsWithKey : LIMITS.maxUntradedOptions;
      return deskOf().accept(body.offerId, callerOf(request), most);
    },
  });
}
