import { ZeroAddress } from "ethers";
import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { SignedSwapOrder } from "../../../../sdk/relayer";
import { batch } from "../../../../sdk/swap";
import type { Indexer } from "../../chain/indexer";
import { Refusal } from "../../core/refusal";
import { route } from "../../http/route";
import { account, address, bytes, hash, nextAfter, pageOf, paging, uint, word } from "../../http/schemas";
import type { EngineOf } from "../engine";
import { submitSwapOrder, type SwapOrderStore } from "../intake";
import { findSwapOrder, openSwapOrders, reportOf } from "../queries/orders";
import { amount, auctionOrder, MAX_SIGNATURE_BYTES } from "./schemas";

const { OrderBalance, OrderKind, SigningScheme } = batch;

const balance = z.enum(OrderBalance).default(OrderBalance.ERC20);
const batchOrder = z.object({
  kind: z.literal("batch"),
  order: z.object({
    ...{ sellToken: address, buyToken: address, receiver: address.default(ZeroAddress) },
    ...{ sellAmount: amount, buyAmount: amount, feeAmount: uint(128), appData: hash },
    validTo: z
      .int()
      .min(0)
      .max(2 ** 32 - 1),
    ...{ kind: z.enum(OrderKind), partiallyFillable: z.boolean(), sellTokenBalance: balance, buyTokenBalance: balance },
  }),
  owner: account,
  signature: z.discriminatedUnion("scheme", [
    z.object({ scheme: z.literal([SigningScheme.EIP712, SigningScheme.ETHSIGN]), data: bytes(65) }),
    z.object({
      scheme: z.literal(SigningScheme.EIP1271),
      data: z.object({ verifier: address, signature: bytes(MAX_SIGNATURE_BYTES) }),
    }),
    z.object({ scheme: z.literal(SigningScheme.PRESIGN), data: address }),
  ]),
});

const state = {
  id: z.string(),
  owner: address,
  status: z.enum(["open", "filled", "cancelled", "expired"]),
  filled: word,
  remaining: word,
};
const report = z.union([auctionOrder.extend(state), batchOrder.extend(state)]);

export function swapOrderRoutes(
  server: FastifyInstance,
  engineOf: EngineOf,
  store: SwapOrderStore,
  indexer: Indexer,
): void {
  const { db } = store;

  route(server, "POST /v1/swap-orders", {
    summary: "Stores a signed auction or batch order: 201 if it is new, and 200 if it was there",
    pays: { payee: receiverOf, isFirm: true, holds: restatable },
    body: z.discriminatedUnion("kind", [auctionOrder, batchOrder]),
    answer: report,
    async handle({ body }, _, reply) {
      const submitted = await submitSwapOrder(engineOf(), store, body);
      void reply.code(submitted.created ? 201 : 200);
      return submitted.report;
    },
  });

  route(server, "GET /v1/swap-orders", {
    summary: "The open auction and batch orders, funded or not, oldest first",
    query: z.object({
      kind: z.enum(["auction", "batch"]).optional(),
      owner: address.optional(),
      ...paging(/^\d{1,15}$/),
    }),
    answer: pageOf(report),
    async handle({ query: { cursor, limit, ...filter } }) {
      const { now } = indexer.view;
      const rows = await openSwapOrders(db, now, { ...filter, after: Number(cursor ?? 0) }, limit);
      return { items: rows.map((row) => reportOf(row, now)), next: nextAfter(rows, limit, (row) => row.seq) };
    },
  });

  route(server, "GET /v1/swap-orders/:id", {
    summary: "An auction order by its hash, or a batch order by its UID",
    params: z.object({ id: bytes(batch.ORDER_UID_LENGTH) }),
    answer: report,
    async handle({ params }) {
      const row = await findSwapOrder(db, params.id);
      if (!row) throw new Refusal("NOT_FOUND", "No swap order has that id.");
      return reportOf(row, indexer.view.now);
    },
  });
}

function receiverOf(signed: SignedSwapOrder): string {
  if (signed.order.receiver !== ZeroAddress) return signed.order.receiver;
  return signed.kind === "batch" ? signed.owner : signed.order.maker;
}

/** Signed terms that a client may repeat beside the order, as when it posts a whole quote. */
function restatable(signed: SignedSwapOrder): Record<string, unknown> {
  if (signed.kind === "auction") return { minAmountOut: signed.order.takingAmount };
  const { feeAmount, sellTokenBalance, buyTokenBalance } = signed.order;
  return { feeAmount, sellTokenBalance, buyTokenBalance };
}
