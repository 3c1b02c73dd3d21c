import type { Log, Provider } from "ethers";
import type { LogSource } from "../chain/indexer";
import type { Rows } from "../store/history";
import type { SwapContracts } from "./contracts";

export function swapLogs(provider: Provider, { auctions, batches }: SwapContracts): LogSource {
  return {
    addresses: [auctions.address, batches.address],
    read: (logs, rows) => addRows(rows.swapEvents, logs, provider, [auctions, batches]),
  };
}

async function addRows(
  rows: Rows["swapEvents"],
  logs: Log[],
  provider: Provider,
  settlements: SwapContracts["auctions" | "batches"][],
): Promise<void> {
  const sources = new Map(settlements.map(({ address, contract }) => [address, contract.interface]));
  const times = new Map<number, number>();
  const timeOf = async (number: number): Promise<bigint> => {
    const time = times.get(number) ?? (await provider.getBlock(number))?.timestamp;
    if (time === undefined) throw new Error(`The node has logs of block ${number}, but not the block.`);
    times.set(number, time);
    return BigInt(time);
  };

  for (const log of logs) {
    const event = sources.get(log.address)?.parseLog(log);
    if (!event) continue;
    const { name, args } = event;
    const row = { block: log.blockNumber, logIndex: log.index, orderId: args.orderHash ?? args.orderUid };

    if (name === "OrderCancelled") rows.push({ ...row, time: await timeOf(log.blockNumber) });
    if (name === "OrderInvalidated") rows.push(row);
    if (name === "Trade") rows.push({ ...row, sold: BigInt(args.sellAmount - args.feeAmount), bought: args.buyAmount });
    if (name === "OrderFilled") {
      const { taker, makingAmount: sold, takingAmount: bought } = args;
      rows.push({ ...row, sold, bought, taker, time: await timeOf(log.blockNumber) });
    }
  }
}
