import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { Sources } from "../bets/depth";
import { betRequest, cashOutRequest, heldBy, pricedBet, pricedCashOut, venue } from "../bets/routes/quoteSchemas";
import type { Indexer } from "../chain/indexer";
import { Refusal } from "../core/refusal";
import { callerOf } from "../http/caller";
import { route } from "../http/route";
import { address, hash, word } from "../http/schemas";
import { warn } from "../http/warnings";
import { quoteSponsoredBet, quoteSponsoredCashOut } from "./quotes";
import { relayed, routed, sale, signedBet, signedSale } from "./schemas";
import type { Sponsor } from "./sponsor";

const sponsorship = { sender: address, relayFee: word };

/** @param sponsor Unset if this instance has no sponsor's key. */
export function sponsorRoutes(server: FastifyInstance, sources: Sources, indexer: Indexer, sponsor?: Sponsor): void {
  const active = (): Sponsor => {
    if (sponsor) return sponsor;
    throw new Refusal("SPONSOR_OFF", "This relayer pays nobody's gas. Send the transaction yourself, which takes ETH.");
  };

  route(server, "GET /v1/sponsor", {
    summary: "Whether the relayer pays bettors' gas, and its fees",
    answer: z.object({
      enabled: z.boolean(),
      sender: address.optional(),
      tokens: z.array(z.object({ token: address, relayFee: word, minPayout: word })),
      budget: z.object({ weiPerDay: word, weiSpent: word }).optional(),
    }),
    handle: async () => sponsor?.terms() ?? { enabled: false, tokens: [] },
  });

  route(server, "GET /v1/sponsor/transactions/:hash", {
    summary:
      "Every hash that a sponsored transaction has had, as one that is stuck is signed again. At most one is mined",
    params: z.object({ hash }),
    answer: z.object({ hashes: z.array(hash) }),
    handle: async ({ params }) => ({ hashes: await active().versionsOf(params.hash) }),
  });

  route(server, "POST /v1/sponsor/quote", {
    summary: "A bet to sign, for a bettor with no ETH. The relay fee comes on top of its cost",
    isFresh: true,
    pays: { payee: ({ taker }) => taker, also: ["payWith"] },
    body: betRequest,
    answer: pricedBet.extend({ ...routed.shape, ...sponsorship }),
    async handle({ body }, request) {
      const quote = await quoteSponsoredBet(sources, indexer.view, active().tariff, body);
      warn(request, ...(quote.warnings ?? []));
      return quote;
    },
  });

  route(server, "POST /v1/sponsor/cash-out", {
    summary: "A cash-out to sign: a bet and its route on the book, or a sale at the AMM",
    isFresh: true,
    pays: { payee: ({ account }) => account },
    body: cashOutRequest,
    answer: pricedCashOut.extend({ ...routed.partial().shape, sale: sale.optional(), ...sponsorship }),
    async handle({ body }, request) {
      const quote = await quoteSponsoredCashOut(sources, indexer.view, active().tariff, body);
      warn(request, ...(quote.warnings ?? []));
      return quote;
    },
  });

  route(server, "POST /v1/sponsor/bets", {
    summary: "Sends a signed bet or cash-out. Posting it again gives the same transaction",
    isFresh: true,
    isQuote: true,
    body: signedBet,
    answer: relayed,
    handle: ({ body }, request) => active().bet(body, callerOf(request)),
  });

  route(server, "POST /v1/sponsor/sales", {
    summary: "Sends a signed sale of shares. Posting it again gives the same transaction",
    isFresh: true,
    isQuote: true,
    body: signedSale,
    answer: relayed,
    handle: ({ body }, request) => active().sale(body, callerOf(request)),
  });

  route(server, "POST /v1/sponsor/claims", {
    summary: "Has an account paid what a final match owes it, on the book and at the AMM",
    isFresh: true,
    isQuote: true,
    body: heldBy,
    answer: z.object({ claims: z.array(relayed.extend({ venue, payout: word })) }),
    handle: ({ body }, request) => active().claim(body, callerOf(request)),
  });
}
