import { getAddress, type TransactionReceipt } from "ethers";
import { SBET__factory } from "../../typechain-types";
import { Direction } from "../core/constants";
import { OrderSkippedError } from "../core/errors";
import { stakeUp } from "./fillMath";
import type { TradeOutcome } from "./fills";
import { type Order, sidePrice } from "./order";

const EXCHANGE = SBET__factory.createInterface();

/**
 * What a mined `trade`, `tradeWith` or `matchOrders` did, with each skipped order as a typed error.
 * @param leftOrder For `matchOrders`, whose taker stakes at this order's price.
 */
export function readTradeReceipt(receipt: TransactionReceipt, exchange: string, leftOrder?: Order): TradeOutcome {
  const outcome: TradeOutcome = { fills: [], skipped: [], size: 0n, stake: 0n, fee: 0n, freed: 0n };

  for (const log of receipt.logs.filter((entry) => entry.address === getAddress(exchange))) {
    const { name, args } = EXCHANGE.parseLog(log) ?? {};
    if (args === undefined) continue;

    if (name === "FeeCharged") outcome.fee += args.amount;
    if (name === "LogTradeError") {
      outcome.skipped.push(new OrderSkippedError(Number(args.status), args.makerAccount, args.orderFillHash));
    }
    if (name === "LogTrade") {
      const direction: Direction = Number(args.orderDirection);
      const makerIsLong = direction === Direction.Long;
      const size: bigint = args.longAmount + args.shortAmount;
      const makerStake: bigint = makerIsLong ? args.longAmount : args.shortAmount;
      const takerStake = leftOrder ? stakeUp(size, sidePrice(leftOrder)) : size - makerStake;

      outcome.fills.push({
        maker: args.makerAccount,
        fillHash: args.orderFillHash,
        direction,
        price: args.price,
        size,
        makerStake,
        takerStake,
      });
      outcome.size += size;
      outcome.stake += takerStake;
      outcome.freed += takerStake + (makerIsLong ? args.shortBalanceDelta : args.longBalanceDelta);
    }
  }
  return outcome;
}
