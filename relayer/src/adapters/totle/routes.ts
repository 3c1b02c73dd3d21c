import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { STATUS_OF } from "../../core/refusal";
import type { Dialect } from "../../http/dialect";
import { route } from "../../http/route";
import { address } from "../../http/schemas";
import type { EngineOf } from "../../swaps/engine";
import { EXCHANGES, planRebalance, rebalanceAnswer, rebalanceRequest } from "./rebalance";

const dialect: Dialect = {
  keyHeader: "x-api-key",
  error: z.object({ success: z.literal(false), response: z.object({ code: z.string(), message: z.string() }) }),
  refuse: ({ code, message }) => [STATUS_OF[code], { success: false, response: { code, message } }],
};

export function totleRoutes(server: FastifyInstance, engineOf: EngineOf): void {
  for (const path of ["/totle", "/totle/", "/totle/rebalance"] as const)
    route(server, `POST ${path}`, {
      summary: "One transaction for several sells and buys against ETH. Makers need an API key",
      ...{ dialect, isQuote: true },
      pays: { payee: (body) => body.address, also: ["swap", "swaps", "destinationAmount", "sourceAmount"] },
      body: rebalanceRequest,
      answer: z.object({ success: z.literal(true), response: rebalanceAnswer }),
      async handle({ body }, request, reply) {
        for (let extra = 1; extra < body.sells.length + body.buys.length; extra++)
          await server.countQuote(request, reply);
        return { success: true as const, response: await planRebalance(engineOf(), body, request.apiKey?.name) };
      },
    });

  route(server, "GET /totle/tokens", {
    summary: "The tokens, and whether each can be traded against ETH",
    dialect,
    answer: z.object({
      tokens: z.array(
        z.object({ name: z.string(), symbol: z.string(), address, decimals: z.int(), tradable: z.boolean() }),
      ),
    }),
    async handle() {
      const engine = engineOf();
      const tokens = await engine.availability();
      return {
        tokens: tokens.map(({ isAvailable, ...token }) => ({
          ...token,
          tradable: isAvailable && token.address !== engine.contracts.weth,
        })),
      };
    },
  });

  route(server, "GET /totle/exchanges", {
    summary: "The venues, with the ids that a request's list takes",
    dialect,
    answer: z.object({ exchanges: z.array(z.object({ id: z.int(), name: z.string() })) }),
    handle: async () => ({ exchanges: EXCHANGES.map(({ id, name }) => ({ id, name })) }),
  });
}
