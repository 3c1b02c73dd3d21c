import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { route } from "../../http/route";
import { address, hash, nextAfter, pageOf, paging, word } from "../../http/schemas";
import type { Database } from "../../store/database";
import { readOpen, readSettled, readTrades } from "../accounts";
import type { DeskOf } from "../desk";
import { amount, named } from "./schemas";

const params = z.object({ address });

export function optionAccountRoutes(server: FastifyInstance, db: Database, deskOf: DeskOf): void {
  route(server, "GET /v1/accounts/:address/option-positions", {
    summary: "An account's open options, or those whose settlement price is known, latest expiry first",
    isDated: true,
    params,
    query: z.object({ ...paging(/^\d{1,9}$/), status: z.enum(["open", "settled"]).default("open") }),
    answer: pageOf(
      named.extend({
        ...{ size: amount, averageBasis: amount },
        ...{ mark: amount.optional(), settlementPrice: amount.optional(), pnl: amount.optional() },
      }),
    ),
    async handle({ params: { address: account }, query: { cursor = "0", limit, status } }) {
      const [{ chain }, offset] = [deskOf(), Number(cursor)];
      const items =
        status === "open"
          ? (await readOpen(db, chain, account)).slice(offset, offset + limit)
          : await readSettled(db, chain, account, { offset, limit, order: "newest" });
      return { items, next: nextAfter(items, limit, () => offset + limit) };
    },
  });

  route(server, "GET /v1/accounts/:address/option-trades", {
    summary: "An account's option trades and liquidations, newest first",
    isDated: true,
    params,
    query: z.object(paging(/^\d{1,9}-\d{1,9}$/)),
    answer: pageOf(
      named.extend({
        role: z.enum(["taker", "maker", "liquidated", "liquidator"]),
        ...{
          size: amount,
          cash: amount,
          pnl: amount,
          time: word,
          block: z.int(),
          logIndex: z.int(),
          transaction: hash,
        },
      }),
    ),
    async handle({ params: { address: account }, query: { cursor, limit } }) {
      const before = cursor?.split("-").map(Number);
      const items = await readTrades(db, deskOf().chain, account, { offset: 0, limit, order: "newest" }, before);
      return { items, next: nextAfter(items, limit, ({ block, logIndex }) => `${block}-${logIndex}`) };
    },
  });
}
