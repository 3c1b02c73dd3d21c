import type { BigNumberish } from "ethers";
import type { BatchTradeStruct as Trade } from "../../../typechain-types/contracts/swap/BatchSettlement";
import { InvalidInputError } from "../../core/errors";
import { address, baseUnits, hex, integer, positive } from "../../core/input";
import { type Order, OrderBalance, OrderKind, settleable } from "./order";
import { encodeSignature, type Signature } from "./signing";

export enum InteractionStage {
  /** Before the orders' tokens are taken. */
  PRE,
  /** After that, and before they are paid. */
  INTRA,
  POST,
}

export interface Interaction {
  target: string;
  value?: BigNumberish;
  callData?: string;
}

type Calls = Required<Interaction>[];

/** The arguments of `settle`. */
export type EncodedSettlement = [tokens: string[], prices: bigint[], trades: Trade[], calls: [Calls, Calls, Calls]];

const [MAX_TOKENS, MAX_TRADES, MAX_INTERACTIONS] = [32, 64, 32];
/** Bits 2 to 4 of a trade's flags. */
const [SELLS_FROM, BUYS_INTERNAL] = [{ erc20: 0, external: 0b1000, internal: 0b1100 }, 0b10000];

/** Collects the orders and calls of one settlement. */
export class SettlementEncoder {
  private readonly tokens: string[] = [];
  private readonly trades: Trade[] = [];
  private readonly calls: EncodedSettlement[3] = [[], [], []];

  /** A partially fillable order needs `executedAmount`: what it sells, or for a buy order buys. */
  encodeTrade(order: Order, signature: Signature, { executedAmount }: { executedAmount?: BigNumberish } = {}): void {
    const { sellToken, buyToken, kind, partiallyFillable, ...terms } = settleable(order);
    const { receiver, sellAmount, buyAmount, validTo, appData, feeAmount } = terms;
    const isBuy = kind === OrderKind.BUY;
    const whole = isBuy ? buyAmount : sellAmount;
    const executed = partiallyFillable ? baseUnits("executedAmount", executedAmount as BigNumberish, 1n, whole) : 0n;
    const balances =
      SELLS_FROM[terms.sellTokenBalance] | (terms.buyTokenBalance === OrderBalance.INTERNAL ? BUYS_INTERNAL : 0);
    const encoded = encodeSignature(signature);
    const added = [...new Set([sellToken, buyToken])].filter((token) => !this.tokens.includes(token));
    fits("trades", this.trades.length + 1, MAX_TRADES);
    fits("tokens", this.tokens.length + added.length, MAX_TOKENS);

    this.tokens.push(...added);
    this.trades.push({
      ...{ receiver, sellAmount, buyAmount, validTo, appData, feeAmount },
      sellTokenIndex: this.tokens.indexOf(sellToken),
      buyTokenIndex: this.tokens.indexOf(buyToken),
      flags: Number(isBuy) | (Number(partiallyFillable) << 1) | balances | (signature.scheme << 5),
      executedAmount: executed,
      signature: encoded,
    });
  }

  encodeInteraction({ target, value = 0, callData = "0x" }: Interaction, stage = InteractionStage.INTRA): void {
    const calls = this.calls[Number(integer("stage", stage, 0n, 2n))];
    fits("interactions in a stage", calls.length + 1, MAX_INTERACTIONS);
    calls.push({
      target: address("target", target),
      value: baseUnits("value", value),
      callData: hex("callData", callData),
    });
  }

  /** @param prices Each token's worth in any common unit, by its address in any letter case. */
  encodedSettlement(prices: Record<string, BigNumberish>): EncodedSettlement {
    const byToken = new Map(Object.entries(prices).map(([token, price]) => [address("prices", token), price]));
    const clearing = this.tokens.map((token) => positive(`The price of ${token}`, byToken.get(token) as BigNumberish));
    const [pre, intra, post] = this.calls;
    return [[...this.tokens], clearing, [...this.trades], [[...pre], [...intra], [...post]]];
  }
}

function fits(what: string, count: number, most: number): void {
  if (count > most) throw new InvalidInputError("A settlement", `holds at most ${most} ${what}`);
}
