// Turns the logs of the exchange, the markets, the pools and the NFT bets into rows.
import { type BaseContract, getAddress, Interface, type Log, type Result } from "ethers";
import { type Deployment, participationsIn, SBETNFT__factory } from "../../../../sdk/core";
import type { Chain } from "../../chain/connect";
import type { BlockTimes, LogSource } from "../../chain/indexer";
import type { Database } from "../../store/database";
import type { Rows } from "../../store/history";
import { BookLogs } from "./book";
import { addChange } from "./changes";
import { MarketLogs } from "./markets";
import { addPoolRows } from "./pools";
import type { Stamp } from "./stamp";

const RELAY_FEE = new Interface([
  "event RelayFeePaid(address indexed account, address indexed token, uint256 indexed matchId, address sender, uint256 amount)",
]);

/** The logs whose rows have a time. Each block with one of them costs a call to the node. */
const TIMED = /^(LogTrade|LogClaim|Shares(Bought|Sold|Redeemed)|Pool(Joined|Claimed))$/;

export function betLogs(chain: Chain, db: Database, { contracts }: Deployment): LogSource {
  const { exchange, markets, pools } = chain;
  const bound: (BaseContract | undefined)[] = [exchange.contract, markets?.contract, markets?.amm, pools?.contract];
  const sources = new Map(bound.flatMap((each) => (each ? [[each.target as string, each.interface]] : [])));
  if (contracts.BetRouter) sources.set(getAddress(contracts.BetRouter.address), RELAY_FEE);
  if (contracts.SBETNFT) sources.set(getAddress(contracts.SBETNFT.address), SBETNFT__factory.createInterface());
  const routers = new Set(Object.values(contracts).map(({ address }) => getAddress(address)));

  const read = async (logs: Log[], rows: Rows, timesOf: BlockTimes): Promise<void> => {
    const events = logs.flatMap((log) => {
      const event = sources.get(log.address)?.parseLog(log);
      return event ? [{ log, event }] : [];
    });
    const times = await timesOf(events.filter(({ event }) => TIMED.test(event.name)).map(({ log }) => log.blockNumber));
    const [book, amm] = [new BookLogs(rows, db, routers), new MarketLogs(rows, db, chain)];
    const relayFees: [Stamp, Result][] = [];

    for (const { log, event } of events) {
      const place = { block: log.blockNumber, logIndex: log.index };
      const stamp = { ...place, transaction: log.transactionHash, time: times.get(place.block) ?? 0n };
      // The positions already say which matches an account is in.
      for (const each of participationsIn(event))
        if (each.kind !== "match") rows.participations.push({ ...place, ...each });

      if (event.name === "RelayFeePaid") relayFees.push([stamp, event.args]);
      else if (log.address === exchange.address) {
        await book.add(stamp, event);
        addChange(rows, place, event);
      } else if (pools && log.address === pools.address) await addPoolRows(rows, db, pools, stamp, event);
      else if (log.address === markets?.address || log.address === markets?.ammAddress) await amm.add(stamp, event);
    }
    book.endCall();
    for (const [stamp, args] of relayFees) addRelayFee(rows, stamp, args);
  };
  return { addresses: [...sources.keys()], read };
}

/** It counts towards the holding of the trade that it paid for, which is the nearest in its transaction. */
function addRelayFee(rows: Rows, stamp: Stamp, { account, token, matchId, amount }: Result): void {
  const distance = ({ logIndex }: { logIndex: number }): number => Math.abs(logIndex - stamp.logIndex);
  const trade = rows.entries
    .filter((entry) => entry.transaction === stamp.transaction && entry.account === account && entry.kind === "trade")
    .sort((a, b) => distance(a) - distance(b))
    .at(0);
  const holding = { venue: trade?.venue ?? "book", matchId: trade?.matchId ?? matchId, marketId: trade?.marketId };
  rows.entries.push({
    ...stamp,
    ...holding,
    account,
    token,
    kind: "relay-fee",
    amount: 0n,
    fee: amount,
    cash: -BigInt(amount),
  });
}
