import type { FastifyInstance, FastifyRequest } from "fastify";
import { ZeroHash } from "ethers";
import { z } from "zod";
import { DELIST_ORDERS_TYPES, DELIST_TYPES, HEARTBEAT_TYPES } from "../../../../sdk/relayer";
import type { Indexer } from "../../chain/indexer";
import { LIMITS } from "../../core/limits";
import { Refusal } from "../../core/refusal";
import { parse, route } from "../../http/route";
import { account, hash, seconds, uint, walletSignature, word } from "../../http/schemas";
import { ignoredFields, warn } from "../../http/warnings";
import { forMakers } from "../../store/locks";
import { requireMaker } from "../consent";
import type { Sources } from "../depth";
import type { Intake } from "../intake";
import { applyDelisting, delistOrder, recordHeartbeat } from "../queries/delisting";
import { reportOn } from "../reports";
import { storedOrder, termsOf, warnOfOrder } from "./orders";
import { order, orderReport, postOnly } from "./schemas";

const NOTICE = "Only delisted here. Whoever has the signed order can still fill it until it is cancelled on chain.";

const listOf = <T>(item: z.ZodType<T>): z.ZodType<T[]> => z.array(item).max(LIMITS.maxDelistIds).default([]);
const delisting = z.object({
  maker: account,
  ...{ orderHashes: listOf(hash), eventIds: listOf(hash), matchIds: listOf(word) },
  all: z.boolean().default(false),
  deadline: seconds.prefault("0").describe("The last Unix second in which the signature is good"),
  salt: hash.default(ZeroHash).describe("Random, so that a maker can say the same thing twice"),
  signature: walletSignature.optional().describe("The maker's, of DelistOrders. An operator needs none"),
});
const delisted = z.object({
  orderHashes: z.array(hash).describe("Those that this request delisted"),
  notice: z.string(),
});

export function delistingRoutes(
  server: FastifyInstance,
  { chain, db }: Sources,
  indexer: Indexer,
  intake: Intake,
): void {
  /** Gives the digest of a message that is signed. */
  const authorize = async (given: z.output<typeof delisting>, request: FastifyRequest): Promise<string | undefined> => {
    const { signature: signed, ...message } = given;
    const { maker, all, orderHashes, eventIds, matchIds, deadline } = message;
    if (all === orderHashes.length + eventIds.length + matchIds.length > 0)
      throw new Refusal("INVALID_REQUEST", "Give either `all`, or some of `orderHashes`, `eventIds` and `matchIds`.");
    if (signed === undefined && request.apiKey?.role === "operator") return undefined;

    const digest = await requireMaker(chain, indexer, maker, [DELIST_ORDERS_TYPES, message], signed);
    const now = BigInt(Math.floor(Date.now() / 1000));
    if (deadline >= now && deadline <= now + BigInt(LIMITS.maxDelistSeconds)) return digest;
    throw new Refusal(
      "INVALID_REQUEST",
      `deadline: Expected Unix seconds within the next ${LIMITS.maxDelistSeconds}. Check the clock.`,
      { deadline, now },
    );
  };

  route(server, "DELETE /v1/orders/:hash", {
    summary:
      "Delists an order, for an operator or with its maker's `Delist` signature in x-signature. It does not cancel it",
    neverWaits: true,
    params: z.object({ hash }),
    answer: orderReport.extend({ notice: z.string() }),
    async handle({ params }, { apiKey, headers }) {
      const { view } = indexer;
      const row = await storedOrder(db, params.hash);
      if (apiKey?.role !== "operator") {
        const signed = parse(z.object({ "x-signature": walletSignature.optional() }), headers)["x-signature"];
        await requireMaker(chain, indexer, row.maker, [DELIST_TYPES, { orderHash: row.hash }], signed);
      }
      return {
        ...(await reportOn(view, (await delistOrder(db, row)) ?? (await storedOrder(db, row.hash)))),
        notice: NOTICE,
      };
    },
  });

  route(server, "POST /v1/orders/delist", {
    summary:
      "Delists many of a maker's orders with one signature: by hash, by event, by match, or all. It does not cancel them",
    neverWaits: true,
    body: delisting,
    answer: delisted,
    async handle({ body }, request) {
      const digest = await authorize(body, request);
      const orderHashes = await forMakers(db, [body.maker], (tx) => applyDelisting(tx, body, digest));
      if (orderHashes.length === 0 && !body.all) {
        const field = body.eventIds.length > 0 ? "eventIds" : body.matchIds.length > 0 ? "matchIds" : "orderHashes";
        warn(request, {
          code: "NOTHING_DELISTED",
          field,
          message: "The maker has no open order there. Check the kind of each id.",
        });
      }
      return { orderHashes, notice: NOTICE };
    },
  });

  route(server, "POST /v1/orders/replace", {
    summary: "Delists some of a maker's orders and stores others, all or nothing. More than 10 need an API key",
    body: z.object({ delist: delisting, orders: z.array(order).min(1).max(LIMITS.maxBatchOrders), postOnly }),
    answer: delisted.extend({ results: z.array(orderReport) }),
    async handle({ body }, request) {
      const given = request.body as { delist: unknown; orders: unknown[] };
      if (!request.apiKey && body.orders.length > LIMITS.maxKeylessOrders)
        throw new Refusal("UNAUTHORIZED", `More than ${LIMITS.maxKeylessOrders} orders need a key in x-api-key.`);
      if (body.orders.some(({ maker }) => maker !== body.delist.maker))
        throw new Refusal("INVALID_REQUEST", "orders: Expected only orders of the maker in `delist`.");
      warn(request, ...ignoredFields(delisting, given.delist));
      body.orders.forEach((each, index) => warnOfOrder(request, index, given.orders[index], each));

      const digest = await authorize(body.delist, request);
      const [orderHashes, accepted] = await intake.submitAll(body.orders, termsOf(request, body), (tx, spared) =>
        applyDelisting(tx, body.delist, digest, spared),
      );
      return {
        orderHashes,
        results: await Promise.all(accepted.map(({ row }) => reportOn(indexer.view, row))),
        notice: NOTICE,
      };
    },
  });

  route(server, "POST /v1/orders/heartbeat", {
    summary: "Has all of a maker's orders delisted unless another heartbeat comes in time",
    neverWaits: true,
    body: z.object({
      maker: account,
      timeoutSeconds: z.int().min(0).max(LIMITS.maxHeartbeatSeconds).describe("0 turns it off"),
      sentAtMs: uint(48, 0n, "Unix milliseconds").describe("Later than the last beat's, and within a minute of now"),
      signature: walletSignature.describe("The maker's, of Heartbeat"),
    }),
    answer: z.object({ maker: account, timeoutSeconds: z.int() }),
    async handle({ body: { signature: signed, ...beat } }) {
      const { maker, timeoutSeconds, sentAtMs } = beat;
      if (Math.abs(Number(sentAtMs) - Date.now()) > 1000 * LIMITS.maxClockSkewSeconds)
        throw new Refusal(
          "INVALID_REQUEST",
          "sentAtMs: Expected Unix milliseconds within a minute of now. Check the clock.",
          { nowMs: Date.now() },
        );
      await requireMaker(chain, indexer, maker, [HEARTBEAT_TYPES, beat], signed);
      await recordHeartbeat(db, maker, sentAtMs, timeoutSeconds);
      return { maker, timeoutSeconds };
    },
  });
}
