import { InvalidInputError } from "../../core/errors";
import { integer, MAX_UINT32, uint, unixTime } from "../../core/input";

/** The curve reaches `coefficient` this many seconds after the point before. */
export interface AuctionPoint {
  coefficient: number;
  delay: number;
}

/** An order whose price rises with the filler's priority fee. */
export interface PriorityParams {
  /** The first block in which it can be filled, as contracts count them: on Arbitrum, by Ethereum's numbers. */
  startBlock: bigint;
  /** The priority fee in wei that adds nothing. */
  baselinePriorityFee: bigint;
  /** The bump for each gwei above that. */
  bumpPerGwei: bigint;
}

interface GasCost {
  /** The bump that pays for a fill's gas at `gasPriceEstimate`. */
  gasBumpEstimate: bigint;
  /** In thousandths of a gwei. */
  gasPriceEstimate: bigint;
}

const GAS_PRICE_UNIT = 1_000_000n;

/** A price curve. A bump is what is asked above the order's floor, in ten-millionths of it. */
export class AuctionDetails {
  readonly startTime: bigint;
  readonly duration: bigint;
  readonly initialRateBump: bigint;
  readonly points: readonly AuctionPoint[];
  readonly gasCost: GasCost;

  constructor(auction: {
    startTime: bigint;
    duration: bigint;
    initialRateBump: number | bigint;
    points: readonly AuctionPoint[];
    gasCost?: GasCost;
  }) {
    this.startTime = unixTime("startTime", auction.startTime, 0n, MAX_UINT32);
    this.duration = uint("duration", auction.duration, 24);
    this.initialRateBump = uint("initialRateBump", auction.initialRateBump, 24);
    if (auction.points.length > 255) throw new InvalidInputError("points", "must be at most 255");
    this.points = auction.points.map(({ coefficient, delay }, index) => ({
      // The price never passes its start.
      coefficient: Number(integer(`points[${index}].coefficient`, coefficient, 0n, this.initialRateBump)),
      delay: Number(uint(`points[${index}].delay`, delay, 16)),
    }));
    this.gasCost = {
      gasBumpEstimate: uint("gasBumpEstimate", auction.gasCost?.gasBumpEstimate ?? 0n, 24),
      gasPriceEstimate: uint("gasPriceEstimate", auction.gasCost?.gasPriceEstimate ?? 0n, 32),
    };
  }

  /** The curve's bump at a time, less what gas costs at this base fee. */
  rateBump(time: bigint, baseFee = 0n): bigint {
    const { gasBumpEstimate, gasPriceEstimate } = this.gasCost;
    const gas = gasPriceEstimate === 0n ? 0n : (gasBumpEstimate * baseFee) / gasPriceEstimate / GAS_PRICE_UNIT;
    const curve = this.curve(time);
    return curve > gas ? curve - gas : 0n;
  }

  private curve(time: bigint): bigint {
    const end = this.startTime + this.duration;
    if (time <= this.startTime) return this.initialRateBump;
    if (time >= end) return 0n;

    let [from, bump] = [this.startTime, this.initialRateBump];
    for (const point of this.points) {
      const [to, next] = [from + BigInt(point.delay), BigInt(point.coefficient)];
      if (time <= to) return ((time - from) * next + (to - time) * bump) / (to - from);
      [from, bump] = [to, next];
    }
    return ((end - time) * bump) / (end - from);
  }
}

export function priorityBump(priority: PriorityParams | undefined, priorityFee: bigint): bigint {
  if (!priority || priorityFee <= priority.baselinePriorityFee) return 0n;
  return ((priorityFee - priority.baselinePriorityFee) * priority.bumpPerGwei) / 10n ** 9n;
}
