import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { Participation } from "../../../../sdk/core";
import type { AccountPosition, Page, PageQuery, Worth } from "../../../../sdk/relayer";
import type { Indexer } from "../../chain/indexer";
import { format, pageOrSheet } from "../../http/csv";
import { route } from "../../http/route";
import { address, nextAfter, pageOf, paging, signed, word } from "../../http/schemas";
import type { Sources } from "../depth";
import { ammPositions, bookPositions, payoutOf, poolPositions, redeemable } from "../positions";
import { type Holding, type HoldingFilter, holdingsOf, outcomesBoughtBy, type Purchase } from "../queries/accounts";
import { poolsJoinedBy } from "../queries/history";
import { participationsOf } from "../queries/participations";
import { poolSheet, positionSheet } from "../sheets";
import { betVenue, subject } from "./schemas";

const params = z.object({ address });
const query = z.object({ ...paging(/^\d{1,78}-0x[0-9a-fA-F]{40}$/), venue: betVenue.default("book") });
const status = z.enum(["open", "settled", "all"]).optional();
const held = z.object({ venue: betVenue, matchId: word, token: address, marketId: word.optional() });
const worth = {
  state: z.enum(["open", "closed", "claimable", "settled"]),
  cost: signed.describe("What it has taken from the wallet, fees included, less what closing gave back"),
  paid: word.describe("What it has paid out since its result"),
  value: word.describe("What is still held: at the last price, or once there is a result what a claim pays"),
  profit: signed.describe("value + paid - cost"),
};
const PLACE_KINDS = ["match", "pool", "market", "liquidity", "nft-bet", "held-nft", "held-payment"] as const;
const participation = z.object({
  kind: z.enum(PLACE_KINDS),
  placeId: word.describe("Of the match, pool, market or NFT. Zero for a held payment"),
  asset: address.describe("The token of a match or a held payment, or a held NFT's collection. Otherwise zero"),
});

type Paging = PageQuery & { limit: number };

const cursorOf = ({ matchId, token }: Holding | Purchase): string => `${matchId}-${token}`;

export function accountRoutes(server: FastifyInstance, sources: Sources, indexer: Indexer): void {
  const { db } = sources;
  const inBook = (account: string, { cursor, limit }: Paging, filter: HoldingFilter): Promise<Holding[]> => {
    const [matchId, token] = cursor?.split("-") ?? [];
    return holdingsOf(db, account, { after: cursor ? [BigInt(matchId), token] : undefined, limit, filter });
  };
  const inAmm = (account: string, { cursor, limit }: Paging): Promise<Purchase[]> =>
    outcomesBoughtBy(db, account, BigInt(cursor?.split("-")[0] ?? 0), limit);

  route(server, "GET /v1/accounts/:address/positions", {
    summary:
      "Positions on the book or the AMM, with cost, value and profit. Without `status`, those that are unclaimed",
    isFresh: true,
    params,
    query: query.extend({ status, format }),
    answer: pageOf(
      held.extend({
        ...subject,
        position: signed.describe("Units of payout, negative if short, or the AMM's shares. Zero once it is claimed"),
        size: signed.describe("The position as its trades left it"),
        finalPrice: word.optional(),
        net: signed
          .optional()
          .describe("On a refundable match: what a void returns, or if negative the profit that waits"),
        refundShare: word.optional().describe("Once a refundable match is final: how much of it was void, out of 1e9"),
        ...worth,
      }),
    ),
    handle: ({ params: { address: account }, query: asked }, _, reply) =>
      pageOrSheet(asked, reply, positionSheet(indexer.view), async (page): Promise<Page<AccountPosition>> => {
        const { view } = indexer;
        if (asked.venue === "book") {
          const rows = await inBook(account, page, asked.status ?? "unclaimed");
          return {
            items: await bookPositions(sources, view, account, rows),
            next: nextAfter(rows, page.limit, cursorOf),
          };
        }
        const rows = await inAmm(account, page);
        const all = await ammPositions(sources, view, account, rows);
        const items = all.filter((each) => (asked.status ? hasStatus(each, asked.status) : each.position !== 0n));
        return { items, next: nextAfter(rows, page.limit, cursorOf) };
      }),
  });

  route(server, "GET /v1/accounts/:address/pools", {
    summary: "The pools that an account has joined, oldest first, with cost, value and profit",
    isFresh: true,
    params,
    query: z.object({ ...paging(/^\d{1,15}$/), status, format }),
    answer: pageOf(
      z.object({
        ...{ poolId: word, token: address, title: subject.title },
        bets: z.array(z.object({ outcome: z.int(), stake: word })),
        ...worth,
      }),
    ),
    handle: ({ params: { address: account }, query: asked }, _, reply) =>
      pageOrSheet(asked, reply, poolSheet(indexer.view), async ({ cursor, limit }) => {
        const ids = await poolsJoinedBy(db, account, BigInt(cursor ?? -1), limit);
        const all = await poolPositions(sources, indexer.view, account, ids);
        return {
          items: all.filter((each) => hasStatus(each, asked.status ?? "all")),
          next: nextAfter(ids, limit, String),
        };
      }),
  });

  route(server, "GET /v1/accounts/:address/participations", {
    summary: "Where an account may have something to claim, now or later. The contracts say how much",
    isFresh: true,
    params,
    query: z.object(paging(new RegExp(`^(${PLACE_KINDS.join("|")})_\\d{1,78}_0x[0-9a-fA-F]{40}$`))),
    answer: pageOf(participation),
    async handle({ params: { address: account }, query: { cursor, limit } }) {
      // A store that is still being filled would hide the rest.
      void indexer.view;
      const [kind, placeId, asset] = cursor?.split("_") ?? [];
      const after = cursor ? { kind: kind as Participation["kind"], placeId: BigInt(placeId), asset } : undefined;
      const items = await participationsOf(db, account, limit, after);
      return { items, next: nextAfter(items, limit, (last) => `${last.kind}_${last.placeId}_${last.asset}`) };
    },
  });

  route(server, "GET /v1/accounts/:address/claimable", {
    summary: "What a claim on the book, or a redemption from the AMM, would pay now",
    isFresh: true,
    params,
    query,
    answer: pageOf(held.extend({ payout: word })),
    async handle({ params: { address: account }, query: asked }) {
      const { view } = indexer;
      const rows = await (asked.venue === "book" ? inBook(account, asked, "paying") : inAmm(account, asked));
      const items = await Promise.all(
        rows.map(async (row) => {
          const shared = { venue: asked.venue, matchId: row.matchId, token: row.token };
          if ("position" in row) return { ...shared, payout: await payoutOf(view, row) };
          // One redemption pays for the whole market, so it is listed under just one of the outcomes bought.
          const payout = row.isFirstOfMarket ? await redeemable(sources, view, row.marketId, account) : 0n;
          return { ...shared, marketId: row.marketId, payout };
        }),
      );
      return {
        items: items.filter(({ payout }) => payout !== 0n),
        next: nextAfter<Holding | Purchase>(rows, asked.limit, cursorOf),
      };
    },
  });
}

/** A position that is closed stays open for as long as profit waits in it. */
function hasStatus({ state, value }: Worth, wanted: "open" | "settled" | "all"): boolean {
  const isOpen = state === "open" || (state === "closed" && value > 0n);
  return wanted === "all" || isOpen === (wanted === "open");
}
