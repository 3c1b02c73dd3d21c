import { isHexString } from "ethers";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import { Refusal, STATUS_OF } from "../../core/refusal";
import type { CrossChainDesk } from "../../crosschain/desk";
import { type Dialect, requireKey } from "../../http/dialect";
import { route } from "../../http/route";
import { address, hash, word } from "../../http/schemas";
import type { Engine, EngineOf } from "../../swaps/engine";
import type { Claim } from "../../swaps/live";
import type { RfqOptions } from "../../swaps/rfq";
import { canFollow } from "../../swaps/sequence";
import type { Offer } from "../../swaps/verify";
import { chainId, crossChain, requireChain } from "../chains";
import { pairsAbroad, quoteAbroad, type QuoteEntry } from "./crossChain";
import {
  callFields,
  describeOffer,
  makerFilter,
  makersFor,
  names,
  newRfqId,
  NO_QUOTE,
  noFee,
  type Pair,
  pairsByMaker,
  quoteFields,
  requestQuote,
  rfqEntry,
  source,
  stepsOf,
  unsupported,
} from "./shared";

const MAX_RFQS = 5;
const CLASH = "It could not settle after the others: it is repeated or older, or its maker cannot fund them all.";

const success = z.literal("success");
const chainType = z.enum(["evm", "solana"]);
const chain = z.object({ chainType, chainId });
const identity = { source, wallet: address.optional() };
const query = z.object({
  ...{ ...identity, ...makerFilter, baseChainType: chainType, baseChainId: chainId },
  ...{ quoteChainType: chainType.optional(), quoteChainId: chainId.optional(), ...noFee },
});
const options = z.object({ doNotRetryWithOtherMakers: z.boolean().nullish() }).nullish();
const entry = rfqEntry.extend({ options });
/** Only a quote across chains has these. */
const abroadFields = { dstPool: address.optional(), fillDeadline: z.int().optional() };
const feeFields = { xChainFeeEstimate: word.optional(), tradeId: hash.optional() };

type Chain = z.output<typeof chain>;
type Entry = z.output<typeof entry>;
type Listed = { baseChain: Chain; quoteChain: Chain; makers: [name: string, pairs: Pair[]][] };

const dialect: Dialect = {
  keyHeader: "authorization",
  error: z.object({ status: z.literal("fail"), error: z.object({ code: z.int(), message: z.string() }) }),
  refuse: ({ code, message }, { method }) => [
    NO_QUOTE.includes(code) ? 200 : STATUS_OF[code],
    { status: "fail", ...(method === "POST" && { rfqId: newRfqId() }), error: { code: STATUS_OF[code], message } },
  ],
  authenticate: (request) => void requireKey(request),
};

/** @param desk Unset if the deployment has no trades across chains. */
export function hashflowV3Routes(
  server: FastifyInstance,
  engineOf: EngineOf,
  ownChain: number,
  alias?: number,
  desk?: CrossChainDesk,
): void {
  /** Undefined if both chains are this one. */
  const destinationOf = (base: Chain, quote: Chain): { desk: CrossChainDesk; chainId: number } | undefined => {
    if (base.chainType !== quote.chainType) throw crossChain();
    if (base.chainType !== "evm") throw new Refusal("INVALID_REQUEST", "This relayer serves an evm chain.");
    const isHere = quote.chainId === ownChain || quote.chainId === alias;
    if (isHere || !desk?.destinations.all.length)
      return void requireChain(ownChain, base.chainId, quote.chainId, alias);

    requireChain(ownChain, base.chainId, base.chainId, alias);
    const aliased = desk.destinations.all.find(({ settings }) => settings.hashflowChainId === quote.chainId);
    return { desk, chainId: (aliased ?? desk.destinations.get(quote.chainId)).chainId };
  };
  const pairsFor = async (given: z.output<typeof query>, request: FastifyRequest): Promise<Listed> => {
    identify(request, given.source, given.wallet);
    const base = { chainType: given.baseChainType, chainId: given.baseChainId };
    const quote = { chainType: given.quoteChainType ?? base.chainType, chainId: given.quoteChainId ?? base.chainId };
    const abroad = destinationOf(base, quote);
    const makers = await (abroad ? pairsAbroad(abroad.desk, abroad.chainId, given) : pairsByMaker(engineOf(), given));
    return { baseChain: base, quoteChain: quote, makers };
  };

  route(server, "GET /hashflow/taker/v3/market-makers", {
    summary: "The names of the connected makers",
    ...{ dialect, query },
    answer: z.object({ marketMakers: names }),
    async handle(input, request) {
      return { marketMakers: (await pairsFor(input.query, request)).makers.map(([name]) => name) };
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
      const { baseChain, quoteChain, makers } = await pairsFor(input.query, request);
      const entries = makers.map(([name, pairs]) => [
        name,
        pairs.map(({ base, quote, ladder }) => ({
          pair: {
            ...{ baseToken: base.address, quoteToken: quote.address, baseTokenName: base.symbol },
            ...{ quoteTokenName: quote.symbol, baseTokenDecimals: base.decimals, quoteTokenDecimals: quote.decimals },
          },
          levels: stepsOf(ladder, false).map((step) => ({ q: step.amount, p: step.price })),
        })),
      ]);
      const chains = { baseChain, quoteChain, baseChainType: baseChain.chainType, baseChainId: `${baseChain.chainId}` };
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
      const { baseChain, quoteChain, makers } = await pairsFor(input.query, request);
      const all = makers.flatMap(([, pairs]) => pairs);
      const distinct = new Map(all.map((pair) => [pair.base.address + pair.quote.address, pair]));
      const pairs = [...distinct.values()].map(({ base, quote }) => ({
        baseToken: { chain: baseChain, address: base.address },
        quoteToken: { chain: quoteChain, address: quote.address },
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
      ...unsupported,
    }),
    answer: z.object({
      ...{ status: success, rfqId: z.string() },
      quotes: z.array(
        z.object({
          quoteData: z.object({ baseChain: chain, quoteChain: chain, ...quoteFields, ...abroadFields }),
          ...callFields,
          ...feeFields,
        }),
      ),
    }),
    async handle({ body }, request, reply) {
      const engine = engineOf();
      const { baseChain, rfqs } = body;
      const quoteChain = body.quoteChain ?? baseChain;
      const [integrator] = rfqs.map(({ trader }) => identify(request, body.source, trader));
      const abroad = destinationOf(baseChain, quoteChain);
      for (let extra = 1; extra < rfqs.length; extra++) await server.countQuote(request, reply);

      const from = { integrator, source: body.source };
      const makers = (each: Entry): RfqOptions =>
        makersFor(each, (each.options ?? body.options)?.doNotRetryWithOtherMakers === true);
      const entries = abroad
        ? await allOrNone(rfqs.map((each) => quoteAbroad(abroad.desk, abroad.chainId, each, from, makers(each))))
        : describeAll(
            engine,
            await allOrNone(
              rfqs.map((each) => requestQuote(engine, each, from, makers(each))),
              clashIn,
            ),
          );
      const quotes = entries.map((each) => ({ ...each, quoteData: { baseChain, quoteChain, ...each.quoteData } }));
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

/** The best offer of each claim. If one fails, the others are given up, so that the trader can ask again. */
async function allOrNone<T>(asking: Promise<Claim<T>>[], faultIn?: (offers: T[]) => Refusal | undefined): Promise<T[]> {
  const results = await Promise.allSettled(asking);
  const claims = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
  const offers = claims.map((claim) => claim.offers[0]);
  const failure = results.find((result) => result.status === "rejected")?.reason ?? faultIn?.(offers);
  if (!failure) return offers;
  for (const { release } of claims) release();
  throw failure;
}

function clashIn(offers: Offer[]): Refusal | undefined {
  const clash = offers.findIndex((offer, index) => !canFollow(offers.slice(0, index), offer));
  return clash >= 0 ? new Refusal("INVALID_REQUEST", `rfqs.${clash}: ${CLASH}`) : undefined;
}

function describeAll({ contracts }: Engine, offers: Offer[]): QuoteEntry[] {
  return offers.map((offer) => {
    const [quoteData, call] = describeOffer(contracts, offer);
    return { quoteData, ...call };
  });
}
