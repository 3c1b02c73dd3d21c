// Turns the logs of OptionsExchange and of PriceResolver into rows.
import type { Log, Result } from "ethers";
import { type Options, type PriceBets, WAD } from "../../../sdk/options";
import type { LogSource } from "../chain/indexer";
import type { Database } from "../store/database";
import { abs, afterChange, apportion, type Held } from "./basis";
import { trustMarketFeed } from "./priceFeeds";
import { type Change, lastChange } from "./queries/changes";

type Move = Pick<Change, "account" | "role" | "size" | "cash"> &
  Partial<Pick<Change, "nonce" | "settlementPrice">> & { log: Log; instrument: Result };

export function optionLogs(options: Options, db: Database): LogSource {
  return {
    addresses: [options.address],
    async read(logs, rows, timesOf) {
      const [moves, taken]: [Move[], [Log, Result][]] = [[], []];
      for (const log of logs) {
        const event = log.address === options.address && options.contract.interface.parseLog(log);
        if (!event) continue;
        const { name, args } = event;

        // A market that opens later was added by the admin, whose word alone must not put a feed before bettors.
        if (name === "MarketAdded" && (await timesOf([log.blockNumber])).get(log.blockNumber) === args.opensAt)
          await trustMarketFeed(db, options, args.marketId);
        if (name === "OptionTraded") moves.push(...ofTrade(log, args, options.toCash(args.premium)));
        if (name === "PositionTakenOver") taken.push([log, args]);
        if (name === "Liquidated") moves.push(...ofLiquidation(taken.splice(0), args.payment));
        if (name === "PositionSettled") {
          const { account, position: instrument, price: settlementPrice, payoff: cash } = args;
          moves.push({
            log,
            instrument,
            account,
            role: "settled",
            size: -BigInt(instrument.size),
            cash,
            settlementPrice,
          });
        }
      }

      const [times, held] = [await timesOf(moves.map(({ log }) => log.blockNumber)), new Map<string, Held>()];
      for (const { log, instrument, ...move } of moves) {
        const { marketId, expiry, strike, isCall } = instrument;
        const terms = { marketId, expiry, strike, isCall };
        const key = [move.account, ...Object.values(terms)].join();
        const before = held.get(key) ?? (await lastChange(db, move.account, terms)) ?? { position: 0n, cost: 0n };
        const after = afterChange(before, move.size, move.cash);
        held.set(key, after);

        const { blockNumber: block, index: logIndex, transactionHash: transaction } = log;
        const stamp = { block, logIndex, transaction, time: times.get(block) as bigint };
        rows.optionChanges.push({ ...stamp, ...terms, ...move, ...after });
      }
    },
  };
}

export function priceBetLogs({ address, contract }: PriceBets): LogSource {
  return {
    addresses: [address],
    async read(logs, rows) {
      for (const log of logs) {
        const event = log.address === address && contract.interface.parseLog(log);
        if (event && event.name === "PriceBetOpened")
          rows.priceBets.push({ block: log.blockNumber, matchId: event.args.matchId, ...event.args.bet.toObject() });
      }
    },
  };
}

function ofTrade(log: Log, { taker, maker, nonce, position: instrument }: Result, premium: bigint): Move[] {
  const size: bigint = instrument.size;
  const cash = size > 0n ? -premium : premium;
  return [
    { log, instrument, account: taker, role: "taker", size, cash },
    { log, instrument, account: maker, role: "maker", size: -size, cash: -cash, nonce },
  ];
}

/** Each position passes at its mark. What the liquidator is paid beyond that is spread over them by size. */
function ofLiquidation(taken: [Log, Result][], payment: bigint): Move[] {
  const sizes = taken.map(([, { position }]): bigint => position.size);
  const atMarks = taken.map(([, { mark }], at) => (-sizes[at] * mark) / WAD);
  // The discount is a fifth of each long's value, and the shorts share the rest. With none, that is only rounding.
  const ofLongs = atMarks.map((cash) => (cash < 0n ? -cash / 5n : 0n));
  const rest = [...atMarks, ...ofLongs].reduce((left, cash) => left - cash, payment);
  const hasShort = sizes.some((size) => size < 0n);
  const shares = apportion(
    rest,
    sizes.map((size) => (size < 0n || !hasShort ? abs(size) : 0n)),
  );
  return taken.flatMap(([log, { account, liquidator, position: instrument }], at): Move[] => {
    const [size, cash] = [sizes[at], atMarks[at] + ofLongs[at] + shares[at]];
    return [
      { log, instrument, account: liquidator, role: "liquidator", size, cash },
      { log, instrument, account, role: "liquidated", size: -size, cash: -cash },
    ];
  });
}
