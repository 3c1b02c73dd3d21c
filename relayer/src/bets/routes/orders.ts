import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import type { SignedOrder } from "../../../../sdk/exchange";
import type { OrderFilter, OrderReport } from "../../../../sdk/relayer";
import type { Indexer } from "../../chain/indexer";
import { LIMITS } from "../../core/limits";
import { Refusal, STATUS_OF, toRefusal } from "../../core/refusal";
import { format, pageOrSheet } from "../../http/csv";
import type { Metrics } from "../../http/metrics";
import { parse, route } from "../../http/route";
import { address, hash, nextAfter, pageOf, paging, refusal, word } from "../../http/schemas";
import { doubtfulPrice, ignoredFields, warn } from "../../http/warnings";
import type { Database } from "../../store/database";
import type { Accepted, Intake, Terms } from "../intake";
import { findOrder, type OrderRow, ordersOf } from "../queries/orders";
import { withSubjects } from "../queries/subjects";
import { canFill, reportOn } from "../reports";
import { orderSheet } from "../sheets";
import { order, orderReport, postOnly } from "./schemas";

const MAX_WARNINGS = 20;

export function orderRoutes(
  server: FastifyInstance,
  db: Database,
  indexer: Indexer,
  intake: Intake,
  posted: Metrics["orders"],
): void {
  const submit = async (signed: SignedOrder, terms: Terms): Promise<Accepted> => {
    try {
      const accepted = await intake.submit(signed, terms);
      posted.inc({ outcome: accepted.created ? "stored" : "repeated" });
      return accepted;
    } catch (error) {
      posted.inc({ outcome: toRefusal(error).code });
      throw error;
    }
  };

  route(server, "POST /v1/orders", {
    summary: "Stores a signed order: 201 if it is new, and 200 if it was there",
    body: order.extend({ postOnly }),
    answer: orderReport,
    async handle({ body }, request, reply) {
      warn(request, ...doubtfulPrice("price", body.price));
      const { row, created } = await submit(body, termsOf(request, body));
      void reply.code(created ? 201 : 200);
      return reportOn(indexer.view, row);
    },
  });

  route(server, "POST /v1/orders/batch", {
    summary: "Stores up to 100 orders, and answers for each in turn. It needs an API key",
    body: z.object({
      orders: z.array(z.unknown().describe("As for POST /v1/orders")).max(LIMITS.maxBatchOrders),
      postOnly,
    }),
    answer: z.object({ results: z.array(z.union([orderReport, z.object({ error: refusal })])) }),
    async handle({ body }, request) {
      if (!request.apiKey) throw new Refusal("UNAUTHORIZED", "A batch needs a key in x-api-key.");
      const answer = (error: unknown): { error: Refusal } | Promise<never> =>
        STATUS_OF[toRefusal(error).code] < 500 ? { error: toRefusal(error) } : Promise.reject(error);
      const post = async (given: unknown, index: number): Promise<OrderReport> => {
        const signed = parse(order, given);
        warnOfOrder(request, index, given, signed);
        const { row } = await submit(signed, termsOf(request, body));
        return reportOn(indexer.view, row);
      };
      return { results: await Promise.all(body.orders.map((each, index) => post(each, index).catch(answer))) };
    },
  });

  route(server, "GET /v1/orders/:hash", {
    summary: "An order, with what is filled and what remains",
    isFresh: true,
    // Programs compare it with what posting the order gave.
    isDated: false,
    params: z.object({ hash }),
    answer: orderReport,
    handle: async ({ params }) => reportOn(indexer.view, await storedOrder(db, params.hash)),
  });

  route(server, "GET /v1/accounts/:address/orders", {
    summary: "A maker's orders. By default the open ones, funded or not, oldest first",
    isFresh: true,
    params: z.object({ address }),
    query: z.object({
      ...paging(/^\d{1,15}$/),
      status: z
        .enum(["open", "delisted", "ended", "all"])
        .default("open")
        .describe("delisted ones can still fill, and ended ones cannot. ended and all are newest first"),
      matchId: word.optional(),
      format,
    }),
    answer: pageOf(orderReport),
    handle: ({ params, query }, _, reply) =>
      pageOrSheet(query, reply, orderSheet(indexer.view), async ({ cursor, limit }) => {
        const { view } = indexer;
        const rows = await ordersOf(db, params.address, {
          ...query,
          cursor: cursor === undefined ? undefined : Number(cursor),
          limit,
        });
        const reports = (await Promise.all(rows.map((row) => reportOn(view, row)))).filter((each) =>
          passes(each, query.status),
        );
        const subjects = await withSubjects(
          db,
          reports.map((report) => ({ report, matchId: report.order.matchId })),
        );
        const items = subjects.map(({ report, title, eventId, marketId }) => ({ ...report, title, eventId, marketId }));
        return { items, next: nextAfter(rows, limit, (row) => row.seq) };
      }),
  });
}

export async function storedOrder(db: Database, orderHash: string): Promise<OrderRow> {
  return (await findOrder(db, orderHash)) ?? Promise.reject(new Refusal("NOT_FOUND", "No order has that hash."));
}

export function termsOf({ raw }: FastifyRequest, body: Pick<Terms, "postOnly">): Terms {
  return { postOnly: body.postOnly, isAbandoned: () => raw.socket.destroyed };
}

/** For one of a list of orders. */
export function warnOfOrder(request: FastifyRequest, index: number, given: unknown, { price }: SignedOrder): void {
  const ignored = (request.warnings?.length ?? 0) < MAX_WARNINGS ? ignoredFields(order, given) : [];
  warn(
    request,
    ...[...ignored, ...doubtfulPrice("price", price)].map((each) => ({
      ...each,
      field: `orders.${index}.${each.field}`,
    })),
  );
}

function passes(report: OrderReport, filter: OrderFilter): boolean {
  return filter === "all" || (filter === "ended" ? !canFill(report) : report.status === filter);
}
