// The routes from before v3: makers in v1, and levels and quotes in v2.
import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import { Refusal, STATUS_OF } from "../../core/refusal";
import { type Dialect, requireKey } from "../../http/dialect";
import { route } from "../../http/route";
import { address, word } from "../../http/schemas";
import type { EngineOf } from "../../swaps/engine";
import { chainId, requireChain } from "../chains";
import {
  callFields,
  describeOffer,
  makerFilter,
  makersFor,
  names,
  newRfqId,
  NO_QUOTE,
  noFee,
  pairsByMaker,
  quoteFields,
  requestQuote,
  rfqEntry,
  source,
  stepsOf,
} from "./shared";

const SUFFIX = "_auth_key";

const success = z.literal("success");
const identity = { source, networkId: chainId, dstNetworkId: chainId.nullish() };
const query = z.object({ ...identity, ...makerFilter, ...noFee });

const dialect: Dialect = {
  keyHeader: "SOURCE_AUTH_KEY",
  keyIn: (headers) => Object.entries(headers).find(([name]) => name.endsWith(SUFFIX))?.[1],
  error: z.object({ status: z.literal("fail"), error: z.string() }),
  refuse: ({ code, message }, { method }) => [
    NO_QUOTE.includes(code) ? 200 : STATUS_OF[code],
    { status: "fail", ...(method === "POST" && { rfqId: newRfqId() }), error: message },
  ],
  authenticate: (request) => void requireKey(request),
};

export function hashflowV2Routes(server: FastifyInstance, engineOf: EngineOf, ownChain: number, alias?: number): void {
  const admit = (given: z.output<z.ZodObject<typeof identity>>, request: FastifyRequest): string => {
    if (!Object.hasOwn(request.headers, given.source.toLowerCase() + SUFFIX))
      throw new Refusal("UNAUTHORIZED", "The key's header must be the source's name, followed by _AUTH_KEY.");
    const { name } = requireKey(request, given.source);
    requireChain(ownChain, given.networkId, given.dstNetworkId ?? undefined, alias);
    return name;
  };

  route(server, "GET /hashflow/taker/v1/marketMakers", {
    summary: "The names of the connected makers",
    ...{ dialect, query },
    answer: z.object({ marketMakers: names }),
    async handle(input, request) {
      admit(input.query, request);
      return { marketMakers: engineOf().rfq.hub.makers.map(({ name }) => name) };
    },
  });

  route(server, "GET /hashflow/taker/v2/price-levels", {
    summary: "Makers' levels in whole tokens. The first is the minimum, and each is a running total",
    ...{ dialect, query },
    answer: z.object({
      ...{ status: success, networkId: z.int() },
      levels: z.record(
        z.string(),
        z.array(
          z.object({
            pair: z.object({
              baseToken: address,
              quoteToken: address,
              baseTokenName: z.string(),
              quoteTokenName: z.string(),
            }),
            levels: z.array(z.object({ level: z.string(), price: z.string() })),
          }),
        ),
      ),
    }),
    async handle(input, request) {
      admit(input.query, request);
      const entries = (await pairsByMaker(engineOf(), input.query)).map(([name, pairs]) => [
        name,
        pairs.map(({ base, quote, ladder }) => ({
          pair: {
            baseToken: base.address,
            quoteToken: quote.address,
            baseTokenName: base.symbol,
            quoteTokenName: quote.symbol,
          },
          levels: stepsOf(ladder, true).map(({ amount, price }) => ({ level: amount, price })),
        })),
      ]);
      return { status: "success" as const, networkId: input.query.networkId, levels: Object.fromEntries(entries) };
    },
  });

  route(server, "POST /hashflow/taker/v2/rfq", {
    summary: "The best firm quote",
    ...{ dialect, isQuote: true },
    body: rfqEntry.extend({ ...identity, rfqType: z.literal(0, "Expected 0: only the taker sends a trade").nullish() }),
    answer: z.object({
      ...{ status: success, rfqId: z.string(), ...callFields },
      quoteData: z.object({ ...quoteFields, rfqType: z.int(), fees: word }),
    }),
    async handle({ body }, request) {
      const engine = engineOf();
      const from = { integrator: admit(body, request), source: body.source };
      const { offers } = await requestQuote(engine, body, from, makersFor(body, true));
      const [fields, call] = describeOffer(engine.contracts, offers[0]);
      return { status: "success" as const, rfqId: newRfqId(), ...call, quoteData: { ...fields, rfqType: 0, fees: 0n } };
    },
  });
}
