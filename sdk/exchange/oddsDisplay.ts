import type { BigNumberish } from "ethers";
import { MAX_PRICE } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { quote } from "../core/input";
import { priceToAmericanOdds, tradable } from "./odds";
import { formatDecimal, parseDecimal, type Ratio } from "./ratio";
import { flatters, usualFraction } from "./usualOdds";

export type OddsFormat = "decimal" | "fractional" | "american" | "percent";

export function checkFormat(format: OddsFormat): OddsFormat {
  if (["decimal", "fractional", "american", "percent"].includes(format)) return format;
  throw new InvalidInputError("format", `must be decimal, fractional, american or percent, but is ${quote(format)}`);
}

/**
 * A price as a bettor knows it: "2.50", "6/4", "+150" or "40%". It never overstates the profit by more than 1%. It is
 * rounded, so bet with the price and not with this text. For the short side, pass `MAX_PRICE - price`.
 */
export function formatOdds(price: BigNumberish, format: OddsFormat): string {
  const stake = tradable(price);
  const real: Ratio = [MAX_PRICE - stake, stake];
  switch (checkFormat(format)) {
    case "decimal":
      return closeEnough([MAX_PRICE, stake], 2, real, ([payout, paid]) => [payout - paid, paid]);
    case "percent": {
      const percent = closeEnough([100n * stake, MAX_PRICE], 1, real, ([paid, unit]) => [100n * unit - paid, paid]);
      return `${percent.replace(/\.0$/, "")}%`;
    }
    case "american":
      return priceToAmericanOdds(stake).replace(/^-100$/, "+100");
    case "fractional":
      return usualFraction(real)
        .join("/")
        .replace(/^1\/1$/, "evens");
  }
}

/** `value` in the fewest digits whose odds neither flatter the real ones nor fall 5% short of them. */
function closeEnough(value: Ratio, leastDigits: number, real: Ratio, oddsOf: (shown: Ratio) => Ratio): string {
  for (let digits = leastDigits; ; digits++) {
    const text = formatDecimal(value, digits);
    const shown = oddsOf(parseDecimal(text) as Ratio);
    if (!flatters(shown, real) && 100n * shown[0] * real[1] >= 95n * real[0] * shown[1]) return text;
  }
}
