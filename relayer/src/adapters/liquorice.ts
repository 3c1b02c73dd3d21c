import { ZeroAddress } from "ethers";
import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { max } from "../../../sdk/core";
import { FILL_AMOUNT_OFFSET, formatLevels } from "../../../sdk/swap";
import { type Code, Refusal, STATUS_OF } from "../core/refusal";
import { word as encodeWord } from "../core/signatures";
import { type Dialect, requireKey } from "../http/dialect";
import { route } from "../http/route";
import { account, address, word } from "../http/schemas";
import type { SwapContracts } from "../swaps/contracts";
import type { EngineOf } from "../swaps/engine";
import { MIN_LIFE_SECONDS } from "../swaps/live";
import { amount, origin, swapOf } from "../swaps/routes/schemas";
import { fillTransaction } from "../swaps/transactions";
import type { Offer } from "../swaps/verify";
import { chainId, requireChain } from "./chains";

const REASONS: Partial<Record<Code, string>> = {
  INVALID_REQUEST: "invalid_request",
  QUOTE_LIVE: "invalid_request",
  UNSUPPORTED_TOKEN: "unsupported_token",
  TRADER_NOT_ALLOWED: "effective_trader_not_whitelisted",
};
const SERVICE_REASONS = ["makers_unavailable", "quote_deadline"];

const error = z.object({ category: z.enum(["service", "client"]), reason: z.string(), message: z.string() });
const level = z.object({
  ...{ makerRfqId: z.string(), maker: z.string(), nonce: z.string(), expiry: z.int() },
  tx: z.object({ to: address, data: z.string(), value: word }),
  ...{ baseToken: address, quoteToken: address, baseTokenAmount: word, quoteTokenAmount: word },
  partialFill: z.object({ offset: z.int(), minBaseTokenAmount: word }).optional(),
  allowances: z.array(z.object({ token: address, spender: address, amount: word })),
});

/** A request for a quote that has none is answered with 200. */
const dialect: Dialect = {
  keyHeader: "authorization",
  error: z.object({ error }),
  refuse({ code, message, details }, { method, body }) {
    const known = code === "NO_LIQUIDITY" ? String(details.reason) : REASONS[code];
    const reason = known ?? code.toLowerCase();
    const category = SERVICE_REASONS.includes(reason) || STATUS_OF[code] >= 429 ? "service" : "client";
    const { rfqId } = Object(body);
    if (method !== "POST" || !known || typeof rfqId !== "string")
      return [STATUS_OF[code], { error: { category, reason, message } }];
    return [200, { rfqId, liquidityAvailable: false, levels: [], error: { category, reason, message } }];
  },
  authenticate(request) {
    if (!request.headers.solver) throw new Refusal("UNAUTHORIZED", "Send the solver's name in the solver header.");
    requireKey(request, request.headers.solver);
  },
};

export function liquoriceRoutes(server: FastifyInstance, engineOf: EngineOf, ownChain: number): void {
  const query = z.object({ chainId });

  route(server, "GET /liquorice/v1/solver/connected-makers", {
    summary: "The names of the connected makers",
    dialect,
    answer: z.array(z.string()),
    handle: async () => engineOf().rfq.hub.makers.map(({ name }) => name),
  });

  route(server, "GET /liquorice/v1/solver/supported-tokens", {
    summary: "The tokens that can be quoted",
    ...{ dialect, query },
    answer: z.array(z.object({ symbol: z.string(), address, decimals: z.int() })),
    async handle(input) {
      requireChain(ownChain, input.query.chainId);
      return engineOf().tokens.list();
    },
  });

  route(server, "GET /liquorice/v1/solver/price-levels", {
    summary: "Each maker's levels, as [price, amount] in whole tokens",
    ...{ dialect, query },
    answer: z.object({
      prices: z.record(
        z.string(),
        z.array(
          z.object({
            baseToken: address,
            quoteToken: address,
            levels: z.array(z.array(z.string())),
            updatedAt: z.int(),
          }),
        ),
      ),
    }),
    async handle(input) {
      requireChain(ownChain, input.query.chainId);
      const entries = engineOf().rfq.hub.levels.map(({ maker, ladders, updatedAt }) => [
        maker,
        ladders.map((ladder) => ({
          baseToken: ladder.baseToken,
          quoteToken: ladder.quoteToken,
          levels: formatLevels(ladder).map((each) => [each.price, each.amount]),
          updatedAt,
        })),
      ]);
      return { prices: Object.fromEntries(entries) };
    },
  });

  route(server, "POST /liquorice/v1/solver/rfq", {
    summary: "A firm quote from each maker that has one, best first",
    ...{ dialect, isQuote: true },
    pays: { payee: ({ trader }) => trader, isFirm: true, also: ["minQuoteTokenAmount", "maxBaseTokenAmount"] },
    body: z.object({
      ...{ chainId, rfqId: z.guid(), expiry: z.int(), baseToken: address, quoteToken: address },
      ...{ trader: account, effectiveTrader: account.nullish(), ...origin },
      ...{ baseTokenAmount: amount.nullish(), quoteTokenAmount: amount.nullish() },
      excludedMakers: z.array(z.string()).max(100).nullish(),
      intentMetadata: z.object({ source: z.string().max(128) }).nullish(),
    }),
    answer: z.object({
      rfqId: z.string(),
      liquidityAvailable: z.boolean(),
      levels: z.array(level),
      error: error.optional(),
    }),
    async handle({ body }, request) {
      const { contracts, rfq, tokens } = engineOf();
      const { baseTokenAmount, quoteTokenAmount, trader, originAddress, originTarget } = body;
      requireChain(ownChain, body.chainId);
      if (body.expiry * 1000 <= Date.now()) throw new Refusal("INVALID_REQUEST", "expiry: It is in the past.");
      const swap = swapOf(body.baseToken, body.quoteToken, { baseTokenAmount, quoteTokenAmount });
      await tokens.requirePair(swap);

      const taker = {
        ...{ integrator: requireKey(request).name, trader, effectiveTrader: body.effectiveTrader ?? undefined },
        ...{ originAddress, originTarget, originSource: body.originSource ?? body.intentMetadata?.source },
      };
      const expiry = max(BigInt(body.expiry), engineOf().view.now + 2n * MIN_LIFE_SECONDS);
      const { offers } = await rfq.quote(swap, taker, { all: true, exclude: body.excludedMakers ?? undefined, expiry });
      return { rfqId: body.rfqId, liquidityAvailable: true, levels: offers.map((offer) => levelOf(contracts, offer)) };
    },
  });
}

function levelOf(contracts: SwapContracts, { maker, quote, minFill }: Offer): z.output<typeof level> {
  const { baseToken, quoteToken, baseTokenAmount, quoteTokenAmount } = quote;
  const allowance = { token: baseToken, spender: contracts.approvals.address, amount: baseTokenAmount };
  return {
    makerRfqId: quote.txid.replace(/^0x(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5"),
    ...{
      maker,
      nonce: `0x${encodeWord(quote.nonce)}`,
      expiry: Number(quote.quoteExpiry),
      tx: fillTransaction(contracts, quote),
    },
    ...{ baseToken, quoteToken, baseTokenAmount, quoteTokenAmount },
    partialFill: minFill < baseTokenAmount ? { offset: FILL_AMOUNT_OFFSET, minBaseTokenAmount: minFill } : undefined,
    allowances: baseToken === ZeroAddress ? [] : [allowance],
  };
}
