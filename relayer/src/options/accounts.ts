// An account's option positions and trades, as both APIs give them.
import { instrumentName, isSameInstrument, type OptionMarket, WAD } from "../../../sdk/options";
import type { OptionPositionReport, OptionTradeReport } from "../../../sdk/relayer";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import { type Change, heldPositions, settledPositions, type Slice, tradesOf } from "./queries/changes";
import { markAt, type OptionsView } from "./reader";

type Named = Omit<OptionPositionReport, "size" | "averageBasis">;

export type SettledPosition = OptionPositionReport & { settlementPrice: bigint; pnl: bigint };

/** Those with no settlement price yet, expired or not. */
export async function readOpen(db: Database, chain: OptionsView, account: string): Promise<OptionPositionReport[]> {
  const [held, markets] = await Promise.all([withFinalPrices(db, chain, account), chain.markets()]);
  return held
    .filter(({ finalPrice }) => finalPrice === 0n)
    .map((row) => {
      const { position: size, cost } = row;
      const market = marketOf(row, markets);
      const mark = market.spot && markAt(market.spot, chain.now, market, row);
      const pnl = mark === undefined ? undefined : (mark * size) / WAD - cost;
      return { ...named(row, market), size, averageBasis: (cost * WAD) / size, mark, pnl };
    });
}

/** A position is here once its price is known, which is when it counts as cash, whether or not anyone has settled it. */
export async function readSettled(
  db: Database,
  chain: OptionsView,
  account: string,
  slice: Slice,
): Promise<SettledPosition[]> {
  const [held, markets] = await Promise.all([withFinalPrices(db, chain, account), chain.markets()]);
  const due = held.filter(({ finalPrice }) => finalPrice !== 0n);
  return (await settledPositions(db, account, due, slice)).map((row) => {
    const market = marketOf(row, markets);
    const report = (size: bigint, cost: bigint, payoff: bigint, settlementPrice: bigint): SettledPosition => ({
      ...named(row, market),
      ...{ size, averageBasis: (cost * WAD) / size, settlementPrice, pnl: payoff - cost },
    });
    if (row.settlementPrice !== null) return report(-row.size, row.cash - row.pnl, row.cash, row.settlementPrice);

    const { finalPrice, position, cost } = due.find((each) => isSameInstrument(each, row)) as (typeof due)[number];
    const each = markAt(finalPrice, market.closedAt ?? row.expiry, market, row);
    return report(position, cost, (each * position) / WAD, finalPrice);
  });
}

export async function readTrades(
  db: Database,
  chain: OptionsView,
  ...which: [account: string, slice: Slice, before?: number[]]
): Promise<(OptionTradeReport & { logIndex: number })[]> {
  const [rows, markets] = await Promise.all([tradesOf(db, ...which), chain.markets()]);
  return rows.map((row) => {
    const { size, cash, pnl, time, block, logIndex, transaction } = row;
    const role = row.role as OptionTradeReport["role"];
    return { ...named(row, marketOf(row, markets)), role, size, cash, pnl, time, block, logIndex, transaction };
  });
}

async function withFinalPrices(
  db: Database,
  chain: OptionsView,
  account: string,
): Promise<(Change & { finalPrice: bigint })[]> {
  const held = await heldPositions(db, account);
  return Promise.all(held.map(async (row) => ({ ...row, finalPrice: await chain.finalPrice(row) })));
}

/** The store can be a block ahead of the view. */
function marketOf({ marketId }: Change, markets: OptionMarket[]): OptionMarket {
  if (marketId < markets.length) return markets[Number(marketId)];
  throw new Refusal("UNAVAILABLE", "The relayer is still reading a new market. Try again.");
}

function named({ marketId, expiry, strike, isCall }: Change, { symbol }: OptionMarket): Named {
  return { instrument: instrumentName({ symbol, expiry, strike, isCall }), marketId, expiry, strike, isCall };
}
