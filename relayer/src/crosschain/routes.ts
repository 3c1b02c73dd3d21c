import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { SILENCE_SECONDS } from "../../../sdk/crosschain";
import type { CrossChainTradeReport } from "../../../sdk/relayer";
import { Refusal } from "../core/refusal";
import { requireKey } from "../http/dialect";
import { route } from "../http/route";
import { account, address, hash, nextAfter, pageOf, paging, word } from "../http/schemas";
import type { Database } from "../store/database";
import { amount, crossChainLadder, origin, swapOf } from "../swaps/routes/schemas";
import type { CrossChainOf } from "./desk";
import type { Destinations } from "./destinations";
import { listTrades, type StoredTrade } from "./queries";
import { crossChainQuote, signedCrossChainQuote } from "./schemas";

const trade = z.object({
  ...{ tradeId: hash, quote: crossChainQuote, reclaimableAt: word, openedIn: hash, closedIn: hash.optional() },
  state: z.enum(["escrowed", "filled", "unfilled", "settled", "refunded", "reclaimed"]),
  isCurrent: z.boolean().describe("False if the destination did not answer, so that the maker may have paid"),
  report: z.object({ chain: z.int(), emitter: address, sequence: word, reportedAt: word }).optional(),
});

export function crossChainRoutes(
  server: FastifyInstance,
  db: Database,
  crossChainOf: CrossChainOf,
  destinationsOf: () => Destinations,
): void {
  route(server, "GET /v1/cross-chain/levels", {
    summary: "Each maker's indicative prices, for tokens that it pays on another chain",
    answer: z.object({ makers: z.array(z.object({ maker: z.string(), ladders: z.array(crossChainLadder) })) }),
    handle: async () => ({ makers: crossChainOf().levels() }),
  });

  route(server, "POST /v1/cross-chain/quote", {
    summary: "The best maker's quote for a token on another chain, with the transaction to send. It needs an API key",
    isQuote: true,
    // A misspelt recipient would pay the trader's own address.
    body: z.strictObject({
      ...{ tokenIn: address, dstChainId: z.int().positive(), tokenOut: address },
      ...{ amountIn: amount.optional(), amountOut: amount.optional(), trader: account, ...origin },
      recipient: account.optional().describe("Who is paid on the destination. The trader by default"),
    }),
    answer: z.object({
      ...{ tradeId: hash, maker: z.string(), quote: signedCrossChainQuote },
      ...{ approvalTarget: address, transaction: z.object({ to: address, data: z.string(), value: word }) },
    }),
    async handle({ body }, request) {
      const { tokenIn, dstChainId, tokenOut, amountIn, amountOut, trader, recipient = trader, ...from } = body;
      const taker = { ...from, integrator: requireKey(request).name, trader: recipient, effectiveTrader: trader };
      const { offers } = await crossChainOf().quote(
        swapOf(tokenIn, tokenOut, { amountIn, amountOut }),
        dstChainId,
        taker,
      );
      const { tradeId, maker, quote, approvalTarget, transaction } = offers[0];
      return { tradeId, maker, quote, approvalTarget, transaction };
    },
  });

  route(server, "GET /v1/cross-chain/trades", {
    summary: "The trades across chains that began on this one, newest first",
    isFresh: true,
    query: z.object({
      ...{ trader: address.optional(), maker: address.optional(), ...paging(/^\d{1,9}-\d{1,9}$/) },
      open: z.stringbool().optional().describe("Only those whose escrow is still held"),
    }),
    answer: pageOf(trade),
    async handle({ query }) {
      const [destinations, rows] = [destinationsOf(), await listTrades(db, query)];
      const items = await Promise.all(rows.map((row) => describe(destinations, row)));
      return { items, next: nextAfter(rows, query.limit, ({ cursor }) => cursor) };
    },
  });

  route(server, "GET /v1/cross-chain/trades/:tradeId", {
    summary: "One trade across chains, and its state on both",
    isFresh: true,
    params: z.object({ tradeId: hash }),
    answer: trade,
    async handle({ params }) {
      const destinations = destinationsOf();
      const [row] = await listTrades(db, { tradeId: params.tradeId.toLowerCase(), limit: 1 });
      if (!row) throw new Refusal("NOT_FOUND", "No trade with this id has been paid for on this chain.");
      return describe(destinations, row);
    },
  });
}

async function describe(destinations: Destinations, row: StoredTrade): Promise<CrossChainTradeReport> {
  const { tradeId, quote, openedIn, ending } = row;
  const facts = { tradeId, quote, openedIn, reclaimableAt: quote.fillDeadline + SILENCE_SECONDS };
  if (ending) return { ...facts, state: ending.state, closedIn: ending.transaction, isCurrent: true };

  const destination = destinations.find(quote.dstChainId);
  const progress = await destination
    ?.ask(`progress ${tradeId}`, async () => (await destination.route()).atDestination(quote))
    .catch(() => undefined);
  return { ...facts, state: "escrowed", ...progress, isCurrent: progress !== undefined };
}
