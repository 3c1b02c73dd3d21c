// Turns the contracts' logs into rows.
import { and, eq } from "drizzle-orm";
import type { Log, LogDescription, Result } from "ethers";
import { Direction, min } from "../../../sdk/core";
import { closable, type Order, orderFillHash } from "../../../sdk/exchange";
import type { Chain } from "../chain/connect";
import type { LogSource } from "../chain/indexer";
import type { Database } from "../store/database";
import type { Rows } from "../store/history";
import { outcomes } from "../store/schema";

type Place = { block: number; logIndex: number };

export function betLogs(chain: Chain, db: Database): LogSource {
  const { exchange, markets } = chain;
  return {
    addresses: [exchange.address, markets.address, markets.ammAddress],
    read: (logs, rows) => addRows(rows, logs, chain, db),
  };
}

async function addRows(rows: Rows, logs: Log[], chain: Chain, db: Database): Promise<void> {
  const { exchange, markets } = chain;
  const sources = new Map([exchange.contract, markets.contract, markets.amm].map((c) => [c.target, c.interface]));
  let lastTaker = "";

  for (const log of logs) {
    const event = sources.get(log.address)?.parseLog(log);
    if (!event) continue;
    const { name, args } = event;
    const place = { block: log.blockNumber, logIndex: log.index };

    if (name === "LogTrade") {
      addTrade(rows, place, log.transactionHash, args);
      lastTaker = args.takerAccount;
    } else if (name === "LeftOrderFilled") {
      // It follows its own trades, whose taker is the left order's maker.
      rows.fills.push({ ...place, maker: lastTaker, fillHash: args.orderFillHash, stake: args.stake });
    } else if (name === "SpreadBooked") {
      addSpread(rows, place, lastTaker, args);
    } else if (name === "MarketCreated") {
      const { marketId, token, outcomes: all } = await markets.get(args.marketId);
      const shared = { block: place.block, marketId, token, outcomeCount: all.length };
      rows.outcomes.push(...all.map(({ matchId }, outcome) => ({ ...shared, matchId, outcome })));
    } else if (name === "SharesBought" || name === "SharesSold") {
      await addShares(rows, { ...place, transaction: log.transactionHash }, event, db);
    } else {
      addChange(rows, place, event);
    }
  }
}

function addTrade(rows: Rows, place: Place, transaction: string, args: Result): void {
  const { matchId, token, makerAccount, takerAccount, longAmount, shortAmount } = args;
  const size: bigint = longAmount + shortAmount;
  const makerIsLong = Number(args.orderDirection) === Direction.Long;
  const parties = [
    {
      side: "long",
      account: makerIsLong ? makerAccount : takerAccount,
      amount: longAmount,
      position: args.newLongPosition,
    },
    {
      side: "short",
      account: makerIsLong ? takerAccount : makerAccount,
      amount: shortAmount,
      position: args.newShortPosition,
    },
  ] as const;

  rows.fills.push({
    ...place,
    maker: makerAccount,
    fillHash: args.orderFillHash,
    stake: makerIsLong ? longAmount : shortAmount,
  });
  for (const { position, ...party } of parties) {
    const isLong = party.side === "long";
    const closed = min(size, closable(position + (isLong ? -size : size), isLong));
    rows.trades.push({ ...place, ...party, transaction, venue: "book", matchId, token, size });
    rows.positions.push({
      ...place,
      account: party.account,
      matchId,
      token,
      position,
      netChange: party.amount - closed,
    });
  }
}

/** The left order's last trade, which is just before, gets the part of its stake that trades do not show. */
function addSpread(rows: Rows, place: Place, leftMaker: string, args: Result): void {
  const { matcher, matchId, token, spread, position } = args;
  for (const row of rows.positions.slice(-2))
    if (row.account === leftMaker) row.netChange = (row.netChange ?? 0n) + spread;
  rows.positions.push({ ...place, account: matcher, matchId, token, position, netChange: -BigInt(spread) });
}

async function addShares(
  rows: Rows,
  place: Place & { transaction: string },
  event: LogDescription,
  db: Database,
): Promise<void> {
  const [marketId, index, account, size, amount] = event.args;
  const outcome = Number(index);
  const { matchId, token } =
    rows.outcomes.find((row) => row.marketId === marketId && row.outcome === outcome) ??
    (
      await db
        .select()
        .from(outcomes)
        .where(and(eq(outcomes.marketId, marketId), eq(outcomes.outcome, outcome)))
    )[0] ??
    missingMarket(marketId);
  const side = event.name === "SharesBought" ? "long" : "short";
  rows.trades.push({ ...place, account, venue: "amm", matchId, token, side, size, amount });
}

function addChange(rows: Rows, place: Place, { name, args }: LogDescription): void {
  const cancel = (kind: Rows["cancellations"][number]["kind"], value: bigint): number =>
    rows.cancellations.push({ ...place, maker: args[0], kind, value });

  if (name === "NonceCancelled") cancel("nonce", args.nonce);
  if (name === "NonceCancelledUpTo") cancel("below", args.nonce);
  if (name === "LogCancelAll") cancel("all", args.timestamp);
  if (name === "LogCancel") {
    const { account: maker, token, amount, orderGroup } = args;
    cancel("group", orderFillHash({ maker, token, amount, orderGroup } as Order));
  }
  if (name === "LogClaim")
    rows.positions.push({ ...place, account: args.account, matchId: args.matchId, token: args.token, position: 0n });
  if (name === "FinalizationRequested")
    rows.results.push({ ...place, matchId: args.matchId, unlockTime: args.unlockTime });
  if (name === "LogFinalizeMatch") rows.results.push({ ...place, matchId: args.matchId, finalPrice: args.finalPrice });
  // It follows its own result.
  if (name === "MatchRefunded") rows.results[rows.results.length - 1].refundShare = args.refundShare;
  if (name === "RefundableOpened") rows.refundables.push({ block: place.block, matchId: args.matchId });
  if (name === "MatchRescheduled")
    rows.reschedules.push({ ...place, matchId: args.matchId, voidedUpTo: args.voidedUpTo });
}

function missingMarket(marketId: bigint): never {
  throw new Error(`Market ${marketId} is older than the start block. Set SBET_START_BLOCK to the deployment's.`);
}
