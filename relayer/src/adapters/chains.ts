import { z } from "zod";
import { Refusal } from "../core/refusal";

/** A number, or its digits. */
export const chainId = z.union([z.int(), z.string().regex(/^\d{1,15}$/)], "Expected a chain id").transform(Number);

/** Throws unless a request's chains are `own`, by its id or by an `alias`. */
export function requireChain(own: number, from: number, to = from, alias?: number): void {
  const [base, quote] = [from, to].map((id) => (id === alias ? own : id));
  if (base !== quote) throw crossChain();
  if (base !== own) throw new Refusal("INVALID_REQUEST", `This relayer serves chain ${own}, not ${from}.`);
}

export function crossChain(): Refusal {
  return new Refusal("INVALID_REQUEST", "Cross-chain swaps are not supported here. Name one chain for both tokens.");
}
