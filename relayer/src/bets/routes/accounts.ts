import type { FastifyInstance } from "fastify";
import { z } from "zod";
import type { PredictionAMM } from "../../../../sdk/core";
import { computePayout, feeUp } from "../../../../sdk/exchange";
import type { Indexer } from "../../chain/indexer";
import { route } from "../../http/route";
import { address, hash, nextAfter, pageOf, paging, whole, word } from "../../http/schemas";
import type { Database } from "../../store/database";
import { type Holding, holdingsOf, outcomesBoughtBy, type Purchase, tradesOf } from "../queries/accounts";

const signed = whole(-(2n ** 255n), 2n ** 255n);
const venue = z.enum(["book", "amm"]);
const params = z.object({ address });
const query = z.object({ ...paging(/^\d{1,78}-0x[0-9a-fA-F]{40}$/), venue: venue.default("book") });
const held = z.object({ venue, matchId: word, token: address, marketId: word.optional() });
const cursorOf = ({ matchId, token }: Holding | Purchase): string => `${matchId}-${token}`;

type Query = z.output<typeof query>;

export function accountRoutes(server: FastifyInstance, db: Database, indexer: Indexer, amm: PredictionAMM): void {
  const inBook = (account: string, { cursor, limit }: Query, paying: boolean): Promise<Holding[]> => {
    const [matchId, token] = cursor?.split("-") ?? [];
    return holdingsOf(db, account, { after: cursor ? [BigInt(matchId), token] : undefined, limit, paying });
  };
  const inAmm = (account: string, { cursor, limit }: Query): Promise<Purchase[]> =>
    outcomesBoughtBy(db, account, BigInt(cursor?.split("-")[0] ?? 0), limit);

  route(server, "GET /v1/accounts/:address/positions", {
    summary: "Unclaimed positions: on the book, in units of payout and negative if short, or the AMM's shares",
    params,
    query,
    answer: pageOf(
      held.extend({
        position: signed,
        finalPrice: word.optional(),
        net: signed
          .optional()
          .describe("On a refundable match: what a void returns, or if negative the profit that waits"),
        refundShare: word.optional().describe("Once a refundable match is final: how much of it was void, out of 1e9"),
      }),
    ),
    async handle({ params: { address: account }, query: asked }) {
      const { view } = indexer;
      if (asked.venue === "book") {
        const rows = await inBook(account, asked, false);
        const items = rows.map(({ matchId, token, position, finalPrice, net, refundShare }) => ({
          venue: asked.venue,
          matchId,
          token,
          position,
          finalPrice: finalPrice ?? undefined,
          net: net ?? undefined,
          refundShare: finalPrice === null ? undefined : (refundShare ?? undefined),
        }));
        return { items, next: nextAfter(rows, asked.limit, cursorOf) };
      }
      const rows = await inAmm(account, asked);
      const items = await Promise.all(
        rows.map(async ({ matchId, token, marketId, outcome }) => {
          const position = await view.ask(`shares ${matchId} ${account}`, () =>
            amm.sharesOf(marketId, outcome, account),
          );
          return { venue: asked.venue, matchId, token, marketId, position };
        }),
      );
      return { items: items.filter(({ position }) => position !== 0n), next: nextAfter(rows, asked.limit, cursorOf) };
    },
  });

  route(server, "GET /v1/accounts/:address/claimable", {
    summary: "What a claim on the book, or a redemption from the AMM, would pay now",
    params,
    query,
    answer: pageOf(held.extend({ payout: word })),
    async handle({ params: { address: account }, query: asked }) {
      const { view } = indexer;
      const rows = await (asked.venue === "book" ? inBook(account, asked, true) : inAmm(account, asked));
      const payoutOf = async (row: Holding | Purchase): Promise<bigint> => {
        if ("position" in row) {
          const payoff = computePayout(row.position, row.net ?? 0n, {
            finalPrice: row.finalPrice ?? 0n,
            refundShare: row.refundShare ?? 0n,
          });
          return payoff - feeUp(payoff, (await view.match(row.matchId)).graderFee);
        }
        // One redemption pays for the whole market, so it is listed under just one of the outcomes bought.
        if (!row.isFirstOfMarket) return 0n;
        return view.ask(`redeemable ${row.marketId} ${account}`, () => amm.redeemable(row.marketId, account));
      };
      const items = await Promise.all(
        rows.map(async (row) => {
          const marketId = "marketId" in row ? row.marketId : undefined;
          return { venue: asked.venue, matchId: row.matchId, token: row.token, marketId, payout: await payoutOf(row) };
        }),
      );
      return {
        items: items.filter(({ payout }) => payout !== 0n),
        next: nextAfter<Holding | Purchase>(rows, asked.limit, cursorOf),
      };
    },
  });

  route(server, "GET /v1/accounts/:address/trades", {
    summary: "Trades on the book and with the AMM, newest first. Selling shares is the short side",
    params,
    query: z.object(paging(/^\d{1,9}-\d{1,9}$/)),
    answer: pageOf(
      z.object({
        ...{
          block: z.int(),
          logIndex: z.int(),
          transaction: hash,
          account: address,
          venue,
          matchId: word,
          token: address,
        },
        side: z.enum(["long", "short"]),
        size: word.describe("Units of payout, or shares with 18 decimals"),
        amount: word.describe("The stake at the maker's price, or what the shares cost or brought"),
      }),
    ),
    async handle({ params: { address: account }, query: { cursor, limit } }) {
      const items = await tradesOf(db, account, cursor?.split("-").map(Number) as [number, number] | undefined, limit);
      return { items, next: nextAfter(items, limit, ({ block, logIndex }) => `${block}-${logIndex}`) };
    },
  });
}
