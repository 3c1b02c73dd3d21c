import { isHexString } from "ethers";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import { Refusal, STATUS_OF } from "../../core/refusal";
import { type Dialect, requireKey } from "../../http/dialect";
import { route } from "../../http/route";
import { address } from "../../http/schemas";
import type { EngineOf } from "../../swaps/engine";
import type { RfqOptions } from "../../swaps/rfq";
import { canFollow } from "../../swaps/sequence";
import { chainId, crossChain, requireChain } from "../chains";
import {
  callFields,
  describeOffer,
  makerFilter,
  names,
  newRfqId,
  NO_QUOTE,
  pairsByMaker,
  quoteFields,
  requestQuote,
  rfqEntry,
  source,
  stepsOf,
} from "./shared";

const MAX_RFQS = 5;
const CLASH = "It could not settle after the others: it is repeated or older, or its maker cannot fund them all.";

const success = z.literal("success");
const chainType = z.enum(["evm", "solana"]);
const chain = z.object({ chainType, chainId });
const identity = { source, wallet: address.optional() };
const query = z.object({
  ...{ ...identity, ...makerFilter, baseChainType: chainType, baseChainId: chainId },
  ...{ quoteChainType: chainType.optional(), quoteChainId: chainId.optional() },
});
const options = z.object({ doNotRetryWithOtherMakers: z.boolean().nullish() }).nullish();
const entry = rfqEntry.extend({
  marketMaker: z.string().max(64).nullish(),
  excludeMarketMakers: names.nullish(),
  options,
});

type Chain = z.output<typeof chain>;

const dialect: Dialect = {
  keyHeader: "authorization",
  error: z.object({ status: z.literal("fail"), error: z.object({ code: z.int(), message: z.string() }) }),
  refuse: ({ code, message }, { method }) => [
    NO_QUOTE.includes(code) ? 200 : STATUS_OF[code],
    { status: "fail", ...(method === "POST" && { rfqId: newRfqId() }), error: { code: STATUS_OF[code], message } },
  ],
  authenticate: (request) => void requireKey(request),
};

export function hashflowV3Routes(server: FastifyInstance, engineOf: EngineOf, ownChain: number, alias?: number): void {
  const requireOwn = (base: Chain, quote = base): void => {
    if (base.chainType !== quote.chainType) throw crossChain();
    if (base.chainType !== "evm") throw new Refusal("INVALID_REQUEST", "This relayer serves an evm chain.");
    requireChain(ownChain, base.chainId, quote.chainId, alias);
  };
  const admit = (given: z.output<typeof query>, request: FastifyRequest): Chain => {
    identify(request, given.source, given.wallet);
    const base = { chainType: given.baseChainType, chainId: given.baseChainId };
    requireOwn(base, {
      chainType: given.quoteChainType ?? base.chainType,
      chainId: given.quoteChainId ?? base.chainId,
    });
    return base;
  };

  route(server, "GET /hashflow/taker/v3/market-makers", {
    summary: "The names of the connected makers",
    ...{ dialect, query },
    answer: z.object({ marketMakers: names }),
    async handle(input, request) {
      admit(input.query, request);
      return { marketMakers: (await pairsByMaker(engineOf(), input.query)).map(([name]) => name) };
    },
  });

  route(server, "GET /hashflow/taker/v3/price-levels", {
    summary: "Makers' levels in whole tokens. The first is the minimum, and each adds to those before it",
    ...{ dialect, query },
    answer: z.object({
      ...{ status: success, baseChain: chain, quoteChain: chain, baseChainType: chainType, baseChainId: z.string() },
      levels: z.record(
        z.string(),
        z.array(
          z.object({
            pair: z.object({
              ...{ baseToken: address, quoteToken: address, baseTokenName: z.string(), quoteTokenName: z.string() },
              ...{ baseTokenDecimals: z.int(), quoteTokenDecimals: z.int() },
            }),
            levels: z.array(z.object({ q: z.string(), p: z.string() })),
          }),
        ),
      ),
    }),
    async handle(input, request) {
      const own = admit(input.query, request);
      const entries = (await pairsByMaker(engineOf(), input.query)).map(([name, pairs]) => [
        name,
        pairs.map(({ base, quote, ladder }) => ({
          pair: {
            ...{ baseToken: base.address, quoteToken: quote.address, baseTokenName: base.symbol },
            ...{ quoteTokenName: quote.symbol, baseTokenDecimals: base.decimals, quoteTokenDecimals: quote.decimals },
          },
          levels: stepsOf(ladder, false).map((step) => ({ q: step.amount, p: step.price })),
        })),
      ]);
      const chains = { baseChain: own, quoteChain: own, baseChainType: own.chainType, baseChainId: `${own.chainId}` };
      return { status: "success" as const, ...chains, levels: Object.fromEntries(entries) };
    },
  });

  route(server, "GET /hashflow/taker/v3/trading-pairs", {
    summary: "The pairs for which a maker has levels",
    ...{ dialect, query },
    answer: z.object({
      status: success,
      pairs: z.array(z.object({ baseToken: z.object({ chain, address }), quoteToken: z.object({ chain, address }) })),
    }),
    async handle(input, request) {
      const own = admit(input.query, request);
      const all = (await pairsByMaker(engineOf(), input.query)).flatMap(([, pairs]) => pairs);
      const distinct = new Map(all.map((pair) => [pair.base.address + pair.quote.address, pair]));
      const pairs = [...distinct.values()].map(({ base, quote }) => ({
        baseToken: { chain: own, address: base.address },
        quoteToken: { chain: own, address: quote.address },
      }));
      return { status: "success" as const, pairs };
    },
  });

  route(server, "POST /hashflow/taker/v3/rfq", {
    summary: "The best firm quote for each request, or none for any",
    ...{ dialect, isQuote: true },
    body: z.object({
      source,
      baseChain: chain,
      quoteChain: chain.refine((each) => each.chainType === "evm", crossChain().message.slice(0, -1)).nullish(),
      rfqs: z.array(entry).min(1).max(MAX_RFQS),
      options,
    }),
    answer: z.object({
      ...{ status: success, rfqId: z.string() },
      quotes: z.array(
        z.object({ quoteData: z.object({ baseChain: chain, quoteChain: chain, ...quoteFields }), ...callFields }),
      ),
    }),
    async handle({ body }, request, reply) {
      const engine = engineOf();
      const { baseChain, rfqs } = body;
      const [integrator] = rfqs.map(({ trader }) => identify(request, body.source, trader));
      requireOwn(baseChain, body.quoteChain ?? baseChain);
      for (let extra = 1; extra < rfqs.length; extra++) await server.countQuote(request, reply);

      const results = await Promise.allSettled(
        rfqs.map((each) =>
          requestQuote(engine, each, { integrator, source: body.source }, makersFor(each, body.options)),
        ),
      );
      const claims = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
      const offers = claims.map((claim) => claim.offers[0]);
      const clash = offers.findIndex((offer, index) => !canFollow(offers.slice(0, index), offer));
      const failure =
        results.find((result) => result.status === "rejected")?.reason ??
        (clash >= 0 && new Refusal("INVALID_REQUEST", `rfqs.${clash}: ${CLASH}`));
      if (failure) {
        for (const { release } of claims) release();
        throw failure;
      }
      const quotes = offers.map((offer) => {
        const [fields, call] = describeOffer(engine.contracts, offer);
        return { quoteData: { baseChain, quoteChain: baseChain, ...fields }, ...call };
      });
      return { status: "success" as const, rfqId: newRfqId(), quotes };
    },
  });

  route(server, "GET /hashflow/taker/v3/restrictions", {
    summary: "The makers that take no requests from a trader, and until when",
    dialect,
    query: z.object({ ...identity, trader: address.optional() }),
    answer: z.object({
      ...{ status: success, isTraderRestricted: z.boolean() },
      restrictions: z.array(z.object({ marketMaker: z.string(), reason: z.string(), expiryTimestampMs: z.int() })),
    }),
    async handle(input, request) {
      const trader = input.query.trader ?? input.query.wallet;
      identify(request, input.query.source, trader);
      if (!trader) throw new Refusal("INVALID_REQUEST", "trader: Expected an address.");
      const restrictions = (await engineOf().rfq.restrictions.of(trader)).map(({ maker, expiresAt }) => ({
        marketMaker: maker,
        reason: "rate_limit",
        expiryTimestampMs: expiresAt,
      }));
      return { status: "success" as const, isTraderRestricted: restrictions.length > 0, restrictions };
    },
  });
}

/** A key is named after its source. For the source "api" it is named after its wallet, which the client often omits. */
function identify(request: FastifyRequest, from: string, wallet?: string): string {
  const { name } = requireKey(request);
  return requireKey(request, from !== "api" ? from : (wallet ?? (isHexString(name, 20) ? name : from))).name;
}

function makersFor(each: z.output<typeof entry>, shared: z.output<typeof options>): RfqOptions {
  const named = [...(each.marketMakers ?? []), ...(each.marketMaker ? [each.marketMaker] : [])];
  const isStrict = (each.options ?? shared)?.doNotRetryWithOtherMakers;
  return {
    exclude: each.excludeMarketMakers ?? undefined,
    ...(named.length > 0 && { [isStrict ? "only" : "prefer"]: named }),
  };
}
