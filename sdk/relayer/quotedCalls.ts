// Reads a quote's transaction back into the terms that the contracts will enforce.
import { type Interface, type Result, ZeroAddress } from "ethers";
import { BetRouter__abi } from "../../typechain-types/abis/BetRouter";
import { PredictionAMM__abi } from "../../typechain-types/abis/PredictionAMM";
import { SBET__abi } from "../../typechain-types/abis/SBET";
import { SwapAndBet__abi } from "../../typechain-types/abis/SwapAndBet";
import { interfaceOf } from "../core/bind";
import type { BetBounds, BetRoute } from "../exchange/router";
import { unpackOrders } from "../exchange/rows";
import type { Sale } from "../markets/sale";
import { badQuote } from "./signingChecks";

export type BetContract = "SBET" | "PredictionAMM" | "BetRouter" | "SwapAndBet";

/** A call leaves out the bounds that its orders or its outcome imply, and a recipient that is its sender. */
export interface BetCall {
  bet: Partial<BetBounds> & Pick<BetBounds, "maxCost">;
  route: BetRoute;
  recipient?: string;
  swap?: { tokenIn: string; amountIn: bigint; minAmountOut: bigint; permit: string };
}

const ABIS = {
  SBET: SBET__abi,
  PredictionAMM: PredictionAMM__abi,
  BetRouter: BetRouter__abi,
  SwapAndBet: SwapAndBet__abi,
};
const NO_ROUTE: BetRoute = {
  ...{ orders: [], exactSize: 0n, integrator: ZeroAddress },
  ...{ marketId: 0n, outcomeIndex: 0, shares: 0n, maxSharesCost: 0n },
};

export function readBetCall(contract: BetContract, data: string): BetCall {
  const [name, args] = decode(interfaceOf(ABIS[contract]), data);
  switch (name) {
    case "tradeWith":
    case "tradeExact": {
      const [amount, deadline, matchId, token, packedOrders, minFill, integrator, recipient] = args;
      const { bet, route } = onBook({ amount, matchId, token, packedOrders, minFill, integrator });
      const exactSize = name === "tradeExact" ? minFill : 0n;
      return { bet: { ...bet, deadline }, route: { ...route, exactSize }, recipient };
    }
    case "buyFor": {
      const [marketId, outcomeIndex, minShares, amount, recipient] = args;
      return { ...atAmm({ marketId, outcomeIndex, minShares, amount }), recipient };
    }
    case "placeBet": {
      const [bet, { packedOrders, outcomeIndex, ...route }] = [args[0].toObject(), args[1].toObject()];
      return {
        bet,
        route: { ...route, outcomeIndex: Number(outcomeIndex), orders: ordersOf({ ...bet, packedOrders }) },
      };
    }
    case "swapAndTrade":
    case "swapAndBuy": {
      const [swap, terms] = [args[0].toObject(), args[1].toObject()];
      const { bet, route } = name === "swapAndTrade" ? onBook(terms) : atAmm(terms);
      return { bet: { ...bet, deadline: swap.deadline }, route, swap };
    }
    default:
      throw badQuote(`a call of ${name}, which is no bet`);
  }
}

/** The call has no deadline. */
export function readSaleCall(data: string): Omit<Sale, "deadline"> {
  const [name, args] = decode(interfaceOf(PredictionAMM__abi), data);
  if (name !== "sellDeferring") throw badQuote(`a call of ${name}, which is no sale`);
  const [marketId, outcomeIndex, shares, minPayout, maxDeferred] = args;
  return { marketId, outcomeIndex: Number(outcomeIndex), shares, minPayout, maxDeferred };
}

interface BookTerms {
  matchId: bigint;
  token: string;
  packedOrders: bigint[][];
}

function onBook(terms: BookTerms & { amount: bigint; minFill: bigint; integrator: string }): BetCall {
  const { matchId, token, amount: maxCost, minFill: minPayout, integrator } = terms;
  return { bet: { matchId, token, maxCost, minPayout }, route: { ...NO_ROUTE, orders: ordersOf(terms), integrator } };
}

function atAmm(terms: Record<"marketId" | "outcomeIndex" | "minShares" | "amount", bigint>): BetCall {
  const { marketId, outcomeIndex, minShares: shares, amount } = terms;
  return {
    bet: { maxCost: amount },
    route: { ...NO_ROUTE, marketId, outcomeIndex: Number(outcomeIndex), shares, maxSharesCost: amount },
  };
}

function ordersOf({ matchId, token, packedOrders }: BookTerms): BetRoute["orders"] {
  return unpackOrders([...packedOrders], matchId, token);
}

/** Only the usual encoding is taken, as a contract could read any other differently. */
function decode(abi: Interface, data: string): [name: string, args: Result] {
  try {
    const call = abi.parseTransaction({ data });
    if (call && abi.encodeFunctionData(call.fragment, call.args) === data.toLowerCase()) return [call.name, call.args];
  } catch {
    // It is refused below.
  }
  throw badQuote("a call that cannot be read");
}
