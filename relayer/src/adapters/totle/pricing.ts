// Finds a venue for each trade of a rebalance.
import { ZeroAddress } from "ethers";
import { LIMITS } from "../../limits";
import type { Choice, Engine, Shopper } from "../../quotes/engine";
import { Refusal } from "../../refusal";

export interface Wanted {
  side: "sell" | "buy";
  token: string;
  amount: bigint;
  isOptional: boolean;
  minFillPercent: number;
  minSlippagePercent: number;
}

export type Priced = Wanted & { choice: Choice };

/** An optional trade that nothing takes is left out. */
export async function priceAll(engine: Engine, all: Wanted[], shopper: Shopper): Promise<Priced[]> {
  const results = await Promise.allSettled(all.map((each) => price(engine, each, shopper)));
  const priced = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
  const failures = results.flatMap((result, index) =>
    result.status === "rejected" ? [{ ...all[index], error: result.reason }] : [],
  );
  const failure = failures.find(
    ({ isOptional, error }) => !isOptional || !(error instanceof Refusal) || priced.length === 0,
  );
  if (failure) {
    for (const { choice } of priced) choice.release?.();
    const { error, token } = failure;
    throw error instanceof Refusal ? new Refusal(error.code, `${token}: ${error.message}`, error.details) : error;
  }
  return inNonceOrder(priced);
}

/** If the whole amount finds no venue, the least fill is tried. */
async function price(engine: Engine, each: Wanted, shopper: Shopper): Promise<Priced> {
  const { side, token } = each;
  const swap =
    side === "sell"
      ? { tokenIn: token, tokenOut: ZeroAddress, exact: "in" as const }
      : { tokenIn: ZeroAddress, tokenOut: token, exact: "out" as const };
  try {
    return { ...each, choice: await engine.chooseForRouter({ ...swap, amount: each.amount }, shopper) };
  } catch (error) {
    const least = (each.amount * BigInt(each.minFillPercent)) / 100n;
    if ((error as Refusal).code !== "NO_LIQUIDITY" || least === 0n || least === each.amount) throw error;
    return price(engine, { ...each, amount: least, minFillPercent: 100 }, shopper);
  }
}

/** Filling a maker's quote ends its earlier ones to the same user, so on each side they go oldest first. */
function inNonceOrder(priced: Priced[]): Priced[] {
  const nonceOf = ({ choice }: Priced): bigint => choice.offer?.quote.nonce ?? 0n;
  const sorted = [...priced].sort(
    (a, b) => Number(a.side === "buy") - Number(b.side === "buy") || Number(nonceOf(a) - nonceOf(b)),
  );
  return sorted.map((each, index) => {
    const { offer, route } = each.choice;
    const isEnded =
      offer &&
      sorted
        .slice(0, index)
        .some((earlier) => earlier.choice.offer?.quote.pool === offer.quote.pool && nonceOf(earlier) > nonceOf(each));
    if (!isEnded) return each;
    if (route)
      return {
        ...each,
        choice: { venue: route.protocol, amountIn: route.amountIn, amountOut: route.amountOut, route },
      };
    const retryAfterSeconds = LIMITS.quoteSeconds;
    throw new Refusal(
      "QUOTE_LIVE",
      `${each.token}: its live quote cannot follow the others. Ask again once it expires.`,
      { retryAfterSeconds },
    );
  });
}
