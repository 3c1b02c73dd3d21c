// What a bettor signs, as the API takes and gives it.
import { z } from "zod";
import { order } from "../bets/routes/schemas";
import { account, address, baseUnits, bytes, hash, seconds, uint, word } from "../http/schemas";
import { MAX_SIGNATURE_BYTES } from "../swaps/routes/schemas";
import { MAX_ORDERS } from "./quotes";

const outcome = {
  marketId: word,
  outcomeIndex: z.int().min(0).max(255),
  shares: uint(112, 0n, "shares at 18 decimals"),
};
const relay = z.object({ account, sender: address, relayFee: baseUnits(), nonce: word });
const signature = bytes(MAX_SIGNATURE_BYTES);

export const routed = z.object({
  bet: z.object({
    matchId: word,
    token: address,
    isLong: z.boolean(),
    closeOnly: z.boolean(),
    maxCost: baseUnits(),
    minPayout: baseUnits(),
    deadline: seconds,
  }),
  route: z.object({
    orders: z.array(order).max(MAX_ORDERS),
    exactSize: baseUnits(),
    integrator: address,
    ...outcome,
    maxSharesCost: baseUnits(),
  }),
});

export const sale = z.object({ ...outcome, minPayout: baseUnits(), maxDeferred: baseUnits(), deadline: seconds });

export const signedBet = routed.extend({
  relay,
  signature,
  permit: z
    .string()
    .regex(/^0x[0-9a-fA-F]{128}0{62}[0-9a-fA-F]{130}$/, "Expected a permit's value, deadline, v, r and s, ABI-encoded")
    .optional()
    .describe("An ERC-2612 approval of the BetRouter"),
});

export const signedSale = z.object({ sale, relay, signature });

export const relayed = z.object({ hash, status: z.enum(["pending", "mined", "reverted"]) });
