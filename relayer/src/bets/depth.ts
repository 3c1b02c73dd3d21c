// What would fill now. Each side is played out by the SDK's twin of the exchange, against one taker with no limit.
import { ZeroAddress } from "ethers";
import { Direction, TradeStatus } from "../../../sdk/core";
import { type AccountState, type OrderState, Simulation, type Snapshot } from "../../../sdk/exchange";
import type { BookOrder, OrderBook, PriceLevel } from "../../../sdk/relayer";
import type { Chain } from "../chain/connect";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import { requireListing } from "./listing";
import { type OrderRow, pageOfSide, type Side, signedOrderOf } from "./queries/orders";

export interface Sources {
  chain: Chain;
  db: Database;
}

export interface FundedSide {
  orders: BookOrder[];
  /** Holds just those orders. */
  snapshot: Snapshot;
}

/** A side is searched this many pages deep for orders that would fill. */
const MAX_PAGES = 10;
const SWEEPER = { payer: ZeroAddress, account: ZeroAddress, amount: 2n ** 200n, feeBps: 0n };
const NOTHING: AccountState = { position: 0n, net: 0n, balance: 0n, allowance: 0n };

/** A match that does not trade has an empty book, with the reason. */
export async function readBook(
  sources: Sources,
  view: View,
  matchId: bigint,
  token: string,
  depth: number,
): Promise<OrderBook> {
  await requireListing(sources.db, view, matchId);
  const head = { matchId, token, block: view.block.number };
  try {
    const [long, short] = await Promise.all(
      [Direction.Long, Direction.Short].map(
        async (direction) => (await readSide(sources, view, { matchId, token, direction }, depth)).orders,
      ),
    );
    return { ...head, long, short, levels: { long: levelsOf(long), short: levelsOf(short) } };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...head, closed: error.code, long: [], short: [], levels: { long: [], short: [] } };
  }
}

/** The best `depth` orders that would fill, leaving out those of `taker`. */
export async function readSide(
  { chain, db }: Sources,
  view: View,
  side: Side,
  depth: number,
  taker?: string,
): Promise<FundedSide> {
  const { matchId, token } = side;
  const exchange = chain.exchange.address;
  const { feeBps, termsSetAt, refundable } = await view.trading(matchId, token);
  const { balance: escrow } = await view.funds(token, exchange);
  const snapshot: Snapshot = {
    exchange,
    token,
    feeBps,
    refundable,
    escrow,
    orders: [],
    accounts: new Map([[ZeroAddress, NOTHING]]),
  };
  const hashes = new Map<OrderState, string>();
  const page = {
    after: undefined as OrderRow | undefined,
    withoutMakers: taker ? [taker] : [],
    withoutBudgets: [] as bigint[],
    size: 2 * Math.max(depth, 25),
  };

  for (let pages = 1; ; pages++) {
    const rows = await pageOfSide(db, side, page);
    const states = await Promise.all(rows.map((row) => stateOf(view, row, termsSetAt)));
    states.forEach((state, index) => hashes.set(state, rows[index].hash));
    const makers = [...new Set(rows.map(({ maker }) => maker))];
    await Promise.all(
      makers.map(async (maker) => snapshot.accounts.set(maker, await view.account(matchId, token, maker))),
    );

    const candidates = [...snapshot.orders, ...states.filter(({ status }) => status === TradeStatus.OK)];
    const { outcome, filledOrders } = new Simulation(snapshot, SWEEPER, candidates, true);
    snapshot.orders = filledOrders.slice(0, depth);
    if (filledOrders.length >= depth || rows.length < page.size || pages === MAX_PAGES) {
      const orders = snapshot.orders.map((state, index) => {
        const { makerStake: fillable, size } = outcome.fills[index];
        return { hash: hashes.get(state) as string, order: state.order, fillable, size };
      });
      return { orders, snapshot };
    }

    // A maker or a budget that has run dry cannot bury the book under more orders.
    const dry = outcome.skipped
      .filter(({ status }) => status === TradeStatus.ORDER_NO_BALANCE)
      .map(({ maker }) => maker);
    page.withoutMakers = [...new Set([...page.withoutMakers, ...dry])];
    const spent = outcome.skipped.filter(({ status }) => status === TradeStatus.TRADE_TOO_SMALL);
    page.withoutBudgets = [...new Set([...page.withoutBudgets, ...spent.map(({ fillHash }) => fillHash)])];
    page.after = rows.at(-1);
  }
}

async function stateOf(view: View, row: OrderRow, termsSetAt: bigint): Promise<OrderState> {
  const { now } = view;
  let status = TradeStatus.OK;
  if (row.expiry !== 0n && row.expiry < now) status = TradeStatus.ORDER_EXPIRED;
  else if (termsSetAt !== 0n && (row.timestamp <= termsSetAt || row.timestamp > now))
    status = TradeStatus.ORDER_CANCELLED;
  else if (row.byWallet && !(await view.walletAccepts(row.maker, row.hash, row.signature)))
    status = TradeStatus.INVALID_SIGNATURE;
  return { order: signedOrderOf(row), fillHash: row.fillHash, filled: row.filled, status };
}

function levelsOf(orders: BookOrder[]): PriceLevel[] {
  const sizes = new Map<bigint, bigint>();
  for (const { order, size } of orders) sizes.set(order.price, (sizes.get(order.price) ?? 0n) + size);
  return [...sizes].map(([price, size]) => ({ price, size }));
}
