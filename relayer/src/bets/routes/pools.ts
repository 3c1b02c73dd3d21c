import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { Indexer } from "../../chain/indexer";
import { route } from "../../http/route";
import { address, filterText, nextAfter, pageOf, paging, word } from "../../http/schemas";
import { poolsOf } from "../deployed";
import type { Sources } from "../depth";
import { describePools } from "../pools";
import { listPoolIds } from "../queries/listings";
import { subject } from "./schemas";

const pool = z.object({
  ...{ poolId: word, token: address, isOpen: z.boolean(), total: word },
  title: z
    .string()
    .optional()
    .describe("Its creator's words, like the labels. Nothing checks them against the matches"),
  resolver: address.optional().describe("The contract that settles its matches. Without one, the owner decides"),
  outcomes: z.array(z.object({ stake: word, label: z.string().optional(), matchId: word.optional() })),
  subjects: z
    .array(z.object({ matchId: word, ...subject }))
    .optional()
    .describe("What its matches really are, for those that the relayer knows"),
  closesAt: word.optional(),
  overdueAt: word.describe("From when anyone can void it, if it has no result"),
  voided: z.boolean(),
  winningOutcome: z.int().optional(),
});

export function poolRoutes(server: FastifyInstance, sources: Sources, indexer: Indexer): void {
  route(server, "GET /v1/pools", {
    summary: "The pools, oldest first",
    isDated: true,
    query: z.object({
      ...paging(/^\d{1,15}$/),
      ...{ status: z.literal("open").optional(), token: address.optional() },
      search: filterText.describe("Words that its title or labels must have"),
    }),
    answer: pageOf(pool),
    async handle({ query: { cursor, limit, status, ...filter } }) {
      poolsOf(sources.chain);
      const { view } = indexer;
      const ids = await listPoolIds(sources.db, BigInt(cursor ?? -1), limit, filter);
      const all = await describePools(sources, view, ids);
      return { items: all.filter(({ isOpen }) => isOpen || !status), next: nextAfter(ids, limit, String) };
    },
  });

  route(server, "GET /v1/pools/:poolId", {
    summary: "One pool",
    isDated: true,
    params: z.object({ poolId: word }),
    answer: pool,
    handle: async ({ params }) => (await describePools(sources, indexer.view, [params.poolId]))[0],
  });
}
