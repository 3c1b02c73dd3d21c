import { TypedDataEncoder } from "ethers";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import { max, MIN_AMOUNT } from "../../../../sdk/core";
import type { SignedOrder } from "../../../../sdk/exchange";
import { DELIST_TYPES, type OrderReport, type OrderStatus, relayerDomain } from "../../../../sdk/relayer";
import type { Chain } from "../../chain/connect";
import type { Indexer } from "../../chain/indexer";
import type { View } from "../../chain/view";
import { LIMITS } from "../../core/limits";
import { Refusal, STATUS_OF, toRefusal } from "../../core/refusal";
import { recoverSigner } from "../../core/signatures";
import type { Metrics } from "../../http/metrics";
import { parse, route } from "../../http/route";
import { address, hash, nextAfter, pageOf, paging, refusal, signature } from "../../http/schemas";
import type { Database } from "../../store/database";
import type { Accepted, Intake } from "../intake";
import { delistOrder, findOrder, openOrdersOf, type OrderRow, signedOrderOf } from "../queries/orders";
import { order, orderReport } from "./schemas";

const DELISTED = "Only delisted here. Whoever has the signed order can still fill it until it is cancelled on chain.";

export function orderRoutes(
  server: FastifyInstance,
  chain: Chain,
  db: Database,
  indexer: Indexer,
  intake: Intake,
  posted: Metrics["orders"],
): void {
  const report = (row: OrderRow, now = indexer.view.now): OrderReport => ({
    hash: row.hash,
    order: signedOrderOf(row),
    status: statusOf(row, now),
    filled: row.filled,
    remaining: max(0n, row.amount - row.filled),
    delisted: row.delisted,
  });
  const submit = async (signed: SignedOrder): Promise<Accepted> => {
    try {
      const accepted = await intake.submit(signed);
      posted.inc({ outcome: accepted.created ? "stored" : "repeated" });
      return accepted;
    } catch (error) {
      posted.inc({ outcome: toRefusal(error).code });
      throw error;
    }
  };
  const stored = async (orderHash: string): Promise<OrderRow> =>
    (await findOrder(db, orderHash)) ?? Promise.reject(new Refusal("NOT_FOUND", "No order has that hash."));

  route(server, "POST /v1/orders", {
    summary: "Stores a signed order: 201 if it is new, and 200 if it was there",
    body: order,
    answer: orderReport,
    async handle({ body }, _, reply) {
      const { now } = indexer.view;
      const { row, created } = await submit(body);
      void reply.code(created ? 201 : 200);
      return report(row, now);
    },
  });

  route(server, "POST /v1/orders/batch", {
    summary: "Stores up to 100 orders, and answers for each in turn. It needs an API key",
    body: z.object({ orders: z.array(z.unknown().describe("As for POST /v1/orders")).max(LIMITS.maxBatchOrders) }),
    answer: z.object({ results: z.array(z.union([orderReport, z.object({ error: refusal })])) }),
    async handle({ body }, { apiKey }) {
      if (!apiKey) throw new Refusal("UNAUTHORIZED", "A batch needs a key in x-api-key.");
      const { now } = indexer.view;
      const answer = (error: unknown): { error: Refusal } | Promise<never> =>
        STATUS_OF[toRefusal(error).code] < 500 ? { error: toRefusal(error) } : Promise.reject(error);
      const post = async (each: unknown): Promise<OrderReport> => report((await submit(parse(order, each))).row, now);
      return { results: await Promise.all(body.orders.map((each) => post(each).catch(answer))) };
    },
  });

  route(server, "GET /v1/orders/:hash", {
    summary: "An order, with what is filled and what remains",
    params: z.object({ hash }),
    answer: orderReport,
    handle: async ({ params }) => report(await stored(params.hash)),
  });

  route(server, "DELETE /v1/orders/:hash", {
    summary:
      "Delists an order, for an operator or with its maker's `Delist` signature in x-signature. It does not cancel it",
    params: z.object({ hash }),
    answer: orderReport.extend({ notice: z.string() }),
    async handle({ params }, request) {
      const { now } = indexer.view;
      const row = await stored(params.hash);
      if (request.apiKey?.role !== "operator") await requireMaker(chain, indexer.view, row, request);
      return { ...report(await delistOrder(db, row.hash), now), notice: DELISTED };
    },
  });

  route(server, "GET /v1/accounts/:address/orders", {
    summary: "A maker's open orders, funded or not, oldest first",
    params: z.object({ address }),
    query: z.object(paging(/^\d{1,15}$/)),
    answer: pageOf(orderReport),
    async handle({ params, query: { cursor, limit } }) {
      const rows = await openOrdersOf(db, params.address, Number(cursor ?? 0), limit);
      const items = rows.map((row) => report(row)).filter(({ status }) => status === "open");
      return { items, next: nextAfter(rows, limit, (row) => row.seq) };
    },
  });
}

/** What the chain says comes first: a delisted order can still be filled, or cancelled. */
function statusOf(row: OrderRow, now: bigint): OrderStatus {
  if (row.amount - row.filled < MIN_AMOUNT) return "filled";
  if (row.cancelled) return "cancelled";
  if (row.expiry !== 0n && row.expiry < now) return "expired";
  if (row.endedAt !== null) return "closed";
  return row.delisted ? "delisted" : "open";
}

async function requireMaker(chain: Chain, view: View, row: OrderRow, request: FastifyRequest): Promise<void> {
  const domain = relayerDomain(chain.chainId, chain.exchange.address);
  const digest = TypedDataEncoder.hash(domain, DELIST_TYPES, { orderHash: row.hash });
  const signed = parse(z.object({ "x-signature": signature.optional() }), request.headers)["x-signature"];
  if (signed === undefined)
    throw new Refusal("UNAUTHORIZED", "Send the maker's Delist signature in x-signature.", { domain });

  const recovered = recoverSigner(digest, signed);
  if (recovered === row.maker || (await view.walletAccepts(row.maker, digest, signed))) return;
  throw new Refusal("FORBIDDEN", "The order's maker did not sign this.", {
    domain,
    maker: row.maker,
    recovered: recovered ?? null,
  });
}
