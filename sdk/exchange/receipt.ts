import { type LogDescription, type TransactionReceipt } from "ethers";
import { SBET__abi } from "../../typechain-types/abis/SBET";
import { interfaceOf } from "../core/bind";
import { Direction } from "../core/constants";
import { InvalidInputError, OrderSkippedError } from "../core/errors";
import { address, fields, list } from "../core/input";
import { stakeUp } from "./fillMath";
import type { TradeOutcome } from "./fills";
import { checkOrder, type Order, sidePrice } from "./order";

/**
 * What a mined `trade`, `tradeWith` or `matchOrders` did, with each skipped order as a typed error. It refuses the
 * receipt of any other transaction, which would read as a trade that filled nothing.
 * @param leftOrder For `matchOrders`, whose taker stakes at this order's price.
 */
export function readTradeReceipt(receipt: TransactionReceipt, exchange: string, leftOrder?: Order): TradeOutcome {
  const outcome: TradeOutcome = { fills: [], skipped: [], size: 0n, stake: 0n, fee: 0n, freed: 0n };
  const left = leftOrder === undefined ? undefined : checkOrder(leftOrder);

  for (const { name, args } of tradeEvents(receipt, address("exchange", exchange))) {
    if (name === "FeeCharged") outcome.fee += args.amount;
    if (name === "LogTradeError") {
      outcome.skipped.push(new OrderSkippedError(Number(args.status), args.makerAccount, args.orderFillHash));
    }
    if (name === "LogTrade") {
      if (left && (left.maker !== args.takerAccount || left.matchId !== args.matchId || left.token !== args.token))
        throw new InvalidInputError("leftOrder", "is not the one that this transaction matched");
      const direction: Direction = Number(args.orderDirection);
      const makerIsLong = direction === Direction.Long;
      const size: bigint = args.longAmount + args.shortAmount;
      const makerStake: bigint = makerIsLong ? args.longAmount : args.shortAmount;
      const takerStake = left ? stakeUp(size, sidePrice(left)) : size - makerStake;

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

/** The exchange logs a fill or a skip for every order that it is given. viem writes addresses in lower case. */
function tradeEvents(receipt: TransactionReceipt, exchange: string): LogDescription[] {
  const events = list("receipt.logs", fields("receipt", receipt).logs)
    .filter((log) => log.address.toLowerCase() === exchange.toLowerCase())
    .flatMap((log) => interfaceOf(SBET__abi).parseLog(log) ?? []);
  if (events.some(({ name }) => name === "LogTrade" || name === "LogTradeError")) return events;
  throw new InvalidInputError("receipt", `has no trade on the exchange at ${exchange}`);
}
