import type { Provider } from "ethers";
import { max, min } from "../../../sdk/core";

/** What a transaction offers for its gas. A chain with no base fee has only a price. */
export type Fees = { maxFeePerGas: bigint; maxPriorityFeePerGas: bigint } | { gasPrice: bigint; type: 0 };

type Offered = Partial<Record<"maxFeePerGas" | "maxPriorityFeePerGas" | "gasPrice", bigint | null>>;

/** A transaction can be stuck for other reasons than its price, so that is never raised past this many going rates. */
const MOST_TIMES = 8n;

export async function goingFees(provider: Provider): Promise<Fees> {
  const { maxFeePerGas, maxPriorityFeePerGas, gasPrice } = await provider.getFeeData();
  return maxFeePerGas === null
    ? { gasPrice: gasPrice ?? 0n, type: 0 }
    : { maxFeePerGas, maxPriorityFeePerGas: maxPriorityFeePerGas ?? 0n };
}

export function mostPerGas({ maxFeePerGas, gasPrice }: Offered): bigint {
  return maxFeePerGas ?? gasPrice ?? 0n;
}

/** The fees of a replacement: the going ones, and at least a quarter more than before. Undefined if that is too much. */
export function higherFees(before: Offered, going: Fees): Fees | undefined {
  const raise = (fee: bigint): bigint => fee + fee / 4n + 1n;
  const most = max(raise(mostPerGas(before)), mostPerGas(going));
  if (most > MOST_TIMES * mostPerGas(going)) return undefined;
  if ("gasPrice" in going) return { ...going, gasPrice: most };

  const tip = max(raise(before.maxPriorityFeePerGas ?? mostPerGas(before)), going.maxPriorityFeePerGas);
  return { maxFeePerGas: most, maxPriorityFeePerGas: min(tip, most) };
}
