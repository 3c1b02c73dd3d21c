// A maker's price levels, and the arithmetic over them. Nothing here passes through a float.
import { formatUnits, parseUnits } from "ethers";
import { InvalidInputError } from "../core/errors";
import { address, list, quote, uint } from "../core/input";
import { min } from "../core/math";

/** One step of a ladder. Its amount is its own, not a running total. */
export interface Level {
  /** Of the base token, in base units. */
  amount: bigint;
  /** Whole quote tokens for one whole base token, with 18 decimals. */
  price: bigint;
}

/** What a maker pays for a token that traders sell. The other direction is another ladder. WETH stands for ETH too. */
export interface Ladder {
  baseToken: string;
  quoteToken: string;
  baseDecimals: number;
  quoteDecimals: number;
  /** The least that the maker trades. */
  minBaseTokenAmount: bigint;
  /** In the order in which they fill. */
  levels: Level[];
}

export interface LadderParams {
  base: { address: string; decimals: number };
  quote: { address: string; decimals: number };
  /** In whole tokens, such as "0.5". None by default. */
  minimum?: string;
  /** In whole tokens, such as `{ amount: "1.5", price: "2999.5" }`. */
  levels: readonly { amount: string; price: string }[];
}

const PRICE_DECIMALS = 18;

export function buildLadder({ base, quote: paid, minimum = "0", levels }: LadderParams): Ladder {
  const baseDecimals = Number(uint("base.decimals", base.decimals, 8));
  return {
    baseToken: address("base.address", base.address),
    quoteToken: address("quote.address", paid.address),
    baseDecimals,
    quoteDecimals: Number(uint("quote.decimals", paid.decimals, 8)),
    minBaseTokenAmount: decimal("minimum", minimum, baseDecimals),
    levels: list("levels", levels).map(({ amount, price }, index) => ({
      amount: decimal(`levels[${index}].amount`, amount, baseDecimals),
      price: decimal(`levels[${index}].price`, price, PRICE_DECIMALS),
    })),
  };
}

/** What a sale brings, rounded down. Undefined if it is below the minimum, past the depth, or brings nothing. */
export function quoteAmountFor(ladder: Ladder, baseTokenAmount: bigint): bigint | undefined {
  if (baseTokenAmount <= 0n || baseTokenAmount < ladder.minBaseTokenAmount) return undefined;
  let [left, worth] = [baseTokenAmount, 0n];
  for (const { amount, price } of ladder.levels) {
    const part = min(left, amount);
    [left, worth] = [left - part, worth + part * price];
  }
  if (left > 0n) return undefined;
  return (worth * unit(ladder.quoteDecimals)) / unit(ladder.baseDecimals + PRICE_DECIMALS) || undefined;
}

/** The least sale that brings an amount. Undefined if that is below the minimum, or past the depth. */
export function baseAmountFor(ladder: Ladder, quoteTokenAmount: bigint): bigint | undefined {
  if (quoteTokenAmount <= 0n) return undefined;
  let [owed, sold] = [quoteTokenAmount * unit(ladder.baseDecimals + PRICE_DECIMALS), 0n];
  for (const { amount, price } of ladder.levels) {
    const each = price * unit(ladder.quoteDecimals);
    if (owed <= amount * each) {
      sold += (owed + each - 1n) / each;
      return sold < ladder.minBaseTokenAmount ? undefined : sold;
    }
    [owed, sold] = [owed - amount * each, sold + amount];
  }
  return undefined;
}

/** Both amounts of a trade of which one is given, or undefined if the ladder does not cover it. */
export function tradeOn(
  ladder: Ladder,
  given: { baseTokenAmount?: bigint; quoteTokenAmount?: bigint },
): { baseTokenAmount: bigint; quoteTokenAmount: bigint } | undefined {
  const baseTokenAmount = given.baseTokenAmount ?? baseAmountFor(ladder, given.quoteTokenAmount ?? 0n);
  const quoteTokenAmount = given.quoteTokenAmount ?? quoteAmountFor(ladder, given.baseTokenAmount ?? 0n);
  return baseTokenAmount && quoteTokenAmount ? { baseTokenAmount, quoteTokenAmount } : undefined;
}

/** The levels in whole tokens, as `buildLadder` takes them. */
export function formatLevels(ladder: Pick<Ladder, "levels" | "baseDecimals">): { amount: string; price: string }[] {
  const plain = (value: bigint, decimals: number): string => formatUnits(value, decimals).replace(/\.0$/, "");
  return ladder.levels.map(({ amount, price }) => ({
    amount: plain(amount, ladder.baseDecimals),
    price: plain(price, PRICE_DECIMALS),
  }));
}

function unit(decimals: number): bigint {
  return 10n ** BigInt(decimals);
}

function decimal(field: string, text: string, decimals: number): bigint {
  const fraction = typeof text === "string" ? /^\d{1,40}(?:\.(\d{1,80}))?$/.exec(text) : null;
  if (!fraction) throw new InvalidInputError(field, `must be a decimal string such as "1.5", but is ${quote(text)}`);
  if ((fraction[1] ?? "").replace(/0+$/, "").length > decimals)
    throw new InvalidInputError(field, `must have at most ${decimals} decimals, but is ${quote(text)}`);
  return parseUnits(text, decimals);
}
