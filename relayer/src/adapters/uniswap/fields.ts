// The fields that change who is paid, or how much. Each is honoured or refused by name.
import { z } from "zod";
import { Refusal } from "../../core/refusal";
import { account } from "../../http/schemas";
import type { Engine } from "../../swaps/engine";

/** It passes only where it asks for nothing, as an empty list or a zero does. */
export function refused(reason: string): z.ZodOptional<z.ZodUnknown> {
  const isEmpty = (value: unknown): boolean => (Array.isArray(value) ? value.length === 0 : !value || value === "0");
  return z.unknown().refine(isEmpty, reason).describe(reason).optional();
}

const fee = refused("Fees for an integrator are not supported");

/** For every request that quotes or carries out a trade, and the quote inside one. */
export const unsupported = {
  ...{ integratorFees: fee, portionBips: fee, portionAmount: fee, portionRecipient: fee },
  aggregatedOutputs: refused("A trade pays one recipient"),
  swapSource: z.literal("WALLET", "Only the swapper's wallet can pay").nullish(),
};

export const recipient = account.nullish().describe("Who is paid. The swapper by default");

/** Throws for a recipient that would lose the tokens. Uniswap's own router reads the addresses 1 and 2 as names. */
export function checkRecipient({ contracts }: Engine, paid: string): string {
  const { swapBets, auctions, weth } = contracts;
  if (BigInt(paid) > 2n && ![swapBets.address, auctions.address, weth].includes(paid)) return paid;
  throw new Refusal("INVALID_REQUEST", `recipient: What is sent to ${paid} would be lost.`);
}

/** Throws if a later request names another recipient than the one that the trade pays. */
export function requireSameRecipient(paid: string, ...named: (string | null | undefined)[]): void {
  if (named.some((other) => other && other !== paid))
    throw new Refusal("INVALID_REQUEST", `recipient: This quote pays ${paid}. To pay another, ask for a new one.`);
}

/** Throws unless a transaction of the swapper's can pay this recipient. */
export function requirePayable({ contracts }: Engine, swapper: string, paid: string): void {
  if (paid !== swapper && !contracts.paysOthers)
    throw new Refusal(
      "INVALID_REQUEST",
      "recipient: This deployment's SwapAndBet pays only its caller. An order, as from /order_quote, can pay another.",
    );
}
