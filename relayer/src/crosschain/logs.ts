import { type CrossChain, ESCROW_STATES, quoteFrom } from "../../../sdk/crosschain";
import { toWire } from "../../../sdk/relayer";
import type { LogSource } from "../chain/indexer";

export function crossChainLogs({ address, contract }: CrossChain): LogSource {
  return {
    addresses: [address],
    async read(logs, rows) {
      for (const log of logs) {
        const event = log.address === address && contract.interface.parseLog(log);
        if (!event) continue;
        const { name, args } = event;
        const stamp = { block: log.blockNumber, transaction: log.transactionHash };

        if (name === "XChainTradeOpened") {
          const quote = quoteFrom(args.quote);
          const { srcTrader: trader, maker, xChainFee: fee, fillDeadline } = quote;
          const place = { ...stamp, logIndex: log.index, tradeId: args.tradeId };
          rows.crossChainTrades.push({ ...place, trader, maker, fee, fillDeadline, quote: toWire(quote) });
        }
        const state = name === "XChainTradeClosed" && ESCROW_STATES[Number(args.status)];
        if (state && state !== "escrowed") rows.crossChainEndings.push({ ...stamp, tradeId: args.tradeId, state });
      }
    },
  };
}
