// The columns of each CSV file. Amounts are in whole tokens, and ids in hex, which a spreadsheet does not round.
import { formatUnits, toBeHex } from "ethers";
import { Direction } from "../../../sdk/core";
import type { AccountPosition, HistoryEntry, OrderReport, PoolPosition, Worth } from "../../../sdk/relayer";
import type { View } from "../chain/view";
import { asText, type Sheet } from "../http/csv";

type Cells = Awaited<ReturnType<Sheet<unknown>["rowOf"]>>;
type Units = (amount: bigint | undefined, venue?: string) => string | undefined;

const TOKEN = ["symbol", "token"];
const WORTH = ["state", "cost", "paid", "value", "profit"];
/** The last second of the year 9999. */
const LAST_DATE = 253_402_300_799n;

export function historySheet(view: View, name: string): Sheet<HistoryEntry> {
  const columns = [
    "time",
    "title",
    "kind",
    "venue",
    "role",
    "side",
    "price",
    "size",
    "amount",
    "fee",
    "cash",
    ...TOKEN,
  ];
  return {
    name,
    columns: [...columns, "matchId", "marketId", "poolId", "outcome", "orderHash", "transaction", "block"],
    rowOf: (entry) =>
      inToken(view, entry.token, (units) => ({
        ...{ time: dateOf(entry.time), title: asText(entry.title), kind: entry.kind, venue: entry.venue },
        ...{ role: entry.role, side: entry.side, price: shareOf(entry.price), size: units(entry.size, entry.venue) },
        ...{ amount: units(entry.amount), fee: units(entry.fee), cash: units(entry.cash) },
        ...{ matchId: hexOf(entry.matchId), marketId: entry.marketId?.toString(), poolId: entry.poolId?.toString() },
        ...{ outcome: entry.outcome, orderHash: entry.orderHash, transaction: entry.transaction, block: entry.block },
      })),
  };
}

export function positionSheet(view: View): Sheet<AccountPosition> {
  return {
    name: "positions",
    columns: ["title", "venue", "size", ...WORTH, ...TOKEN, "finalPrice", "refundShare", "matchId"],
    rowOf: (held) =>
      inToken(view, held.token, (units) => ({
        ...{
          title: asText(held.title),
          venue: held.venue,
          size: units(held.size, held.venue),
          ...worthOf(held, units),
        },
        ...{
          finalPrice: shareOf(held.finalPrice),
          refundShare: shareOf(held.refundShare),
          matchId: hexOf(held.matchId),
        },
      })),
  };
}

export function poolSheet(view: View): Sheet<PoolPosition> {
  return {
    name: "pools",
    columns: ["title", ...WORTH, ...TOKEN, "poolId"],
    rowOf: (held) =>
      inToken(view, held.token, (units) => ({
        title: asText(held.title),
        ...worthOf(held, units),
        poolId: `${held.poolId}`,
      })),
  };
}

export function orderSheet(view: View): Sheet<OrderReport> {
  return {
    name: "orders",
    columns: [
      "time",
      "title",
      "status",
      "side",
      "price",
      "amount",
      "filled",
      "funded",
      "expiry",
      ...TOKEN,
      "matchId",
      "hash",
    ],
    rowOf: ({ order, title, status, filled, funded, hash }) =>
      inToken(view, order.token, (units) => ({
        ...{ time: dateOf(order.timestamp), title: asText(title), status, price: shareOf(order.price) },
        ...{
          side: order.direction === Direction.Long ? "long" : "short",
          amount: units(order.amount),
          filled: units(filled),
        },
        ...{ funded, expiry: dateOf(order.expiry), matchId: hexOf(order.matchId), hash },
      })),
  };
}

/** The AMM's shares have 18 decimals, whatever the token. */
async function inToken(view: View, token: string, cellsOf: (units: Units) => Cells): Promise<Cells> {
  const { symbol, decimals } = await view.token(token);
  const units: Units = (amount, venue) =>
    amount === undefined ? undefined : formatUnits(amount, venue === "amm" ? 18 : decimals);
  return { ...cellsOf(units), symbol: asText(symbol), token };
}

function worthOf({ state, cost, paid, value, profit }: Worth, units: Units): Cells {
  return { state, cost: units(cost), paid: units(paid), value: units(value), profit: units(profit) };
}

function dateOf(time: bigint): string | undefined {
  return time === 0n || time > LAST_DATE ? undefined : new Date(Number(time) * 1000).toISOString().replace(".000", "");
}

function shareOf(price: bigint | undefined): string | undefined {
  return price === undefined ? undefined : formatUnits(price, 9);
}

function hexOf(id: bigint | undefined): string | undefined {
  return id === undefined ? undefined : toBeHex(id, 32);
}
