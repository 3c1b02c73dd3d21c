// Best prices and volume for many matches at once.
import { Direction, MAX_PRICE, min, MIN_AMOUNT } from "../../../sdk/core";
import { sidePrice } from "../../../sdk/exchange";
import type { Prices } from "../../../sdk/relayer";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";
import { readSide, type Sources } from "./depth";
import { type TopOrder, topOrders, tradedOn } from "./queries/prices";

/** How many makers with no funds are passed over in bulk, one behind another, before a side is read whole. */
const MAX_ROUNDS = 4;

/** @param open Those of the matches that trade now. */
export async function readPrices(
  sources: Sources,
  view: View,
  token: string,
  matchIds: bigint[],
  open: bigint[],
): Promise<Map<bigint, Prices>> {
  const [traded, offers] = await Promise.all([
    tradedOn(sources.db, matchIds, token),
    open.length > 0 && (await view.takes(token)) ? bestOffers(sources, view, token, open) : [],
  ]);
  const prices = new Map<bigint, Prices>(matchIds.map((matchId) => [matchId, traded.get(matchId) ?? { volume: 0n }]));
  for (const { matchId, direction, takerPrice } of offers)
    (prices.get(matchId) as Prices)[direction === Direction.Long ? "shortPrice" : "longPrice"] = takerPrice;
  return prices;
}

/** A side's top order is its best if the maker has funds. Only where that is in doubt is the side played out. */
async function bestOffers(sources: Sources, view: View, token: string, matchIds: bigint[]): Promise<TopOrder[]> {
  const dry = new Set<string>();
  let tops: TopOrder[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    tops = await topOrders(sources.db, matchIds, token, view.now, [...dry]);
    const known = dry.size;
    await Promise.all(
      [...new Set(tops.map(({ maker }) => maker))].map(async (maker) => {
        const { balance, allowance } = await view.funds(token, maker);
        if (min(balance, allowance) < MIN_AMOUNT) dry.add(maker);
      }),
    );
    if (dry.size === known) break;
  }

  const confirm = async (top: TopOrder): Promise<TopOrder[]> => {
    if (top.isPlain && !dry.has(top.maker)) return [top];
    try {
      const { orders } = await readSide(sources, view, { ...top, token }, 1);
      return orders.map(({ order }) => ({ ...top, takerPrice: MAX_PRICE - sidePrice(order) }));
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  };
  return (await Promise.all(tops.map(confirm))).flat();
}
