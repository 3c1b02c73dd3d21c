// Finds a venue for each trade of a rebalance.
import { ZeroAddress } from "ethers";
import { Refusal } from "../../core/refusal";
import type { Choice, Engine, Shopper } from "../../swaps/engine";
import { canFollow } from "../../swaps/sequence";
import type { Offer } from "../../swaps/verify";

export interface Wanted {
  side: "sell" | "buy";
  token: string;
  amount: bigint;
  isOptional: boolean;
  minFillPercent: number;
  minSlippagePercent: number;
}

export type Priced = Wanted & { choice: Choice };

/** Prices the trades, sells first, for `use`. An optional one that nothing takes is left out. Unused quotes are released. */
export async function withPrices<T>(
  engine: Engine,
  all: Wanted[],
  shopper: Shopper,
  use: (priced: Priced[]) => Promise<T>,
): Promise<T> {
  // The buys are asked for after the sells, so that their nonces are in the order in which they run.
  const results: PromiseSettledResult<Priced>[] = [];
  for (const side of ["sell", "buy"]) {
    const asked = all.filter((each) => each.side === side).map((each) => price(engine, each, shopper));
    results.push(...(await Promise.allSettled(asked)));
  }
  const priced = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
  const failures = results.flatMap((result, index) =>
    result.status === "rejected" ? [{ ...all[index], error: result.reason }] : [],
  );
  const failure = failures.find(
    ({ isOptional, error }) => !isOptional || !(error instanceof Refusal) || priced.length === 0,
  );
  let used: Priced[] = [];
  try {
    if (failure) {
      const { error, token } = failure;
      throw error instanceof Refusal ? new Refusal(error.code, `${token}: ${error.message}`, error.details) : error;
    }
    const sequence = inSequence(priced);
    const result = await use(sequence);
    used = sequence;
    return result;
  } finally {
    for (const each of priced) if (!used.includes(each)) each.choice.release?.();
  }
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

/** Makers' quotes go oldest first on each side. One that could not settle after the others gives way to the pools. */
function inSequence(priced: Priced[]): Priced[] {
  const nonceOf = ({ choice }: Priced): bigint => choice.offer?.quote.nonce ?? 0n;
  const isBuy = ({ side }: Priced): number => Number(side === "buy");
  const taken: Offer[] = [];
  return [...priced]
    .sort((a, b) => isBuy(a) - isBuy(b) || Number(nonceOf(a) - nonceOf(b)))
    .map((each) => {
      const { offer, route } = each.choice;
      if (!offer) return each;
      if (canFollow(taken, offer)) {
        taken.push(offer);
        return each;
      }
      if (!route) throw new Refusal("NO_LIQUIDITY", `${each.token}: Its maker cannot take it with the other trades.`);
      return {
        ...each,
        choice: { venue: route.protocol, amountIn: route.amountIn, amountOut: route.amountOut, route },
      };
    });
}
