// The shapes of quotes for bets and cash-outs, whoever sends the transaction.
import { z } from "zod";
import { MIN_AMOUNT } from "../../../../sdk/core";
import { account, address, baseUnits, price, whole, word } from "../../http/schemas";
import { slippageBps } from "../../swaps/routes/schemas";

export const venue = z.enum(["book", "amm"]);
const side = z.enum(["long", "short"]);
const signed = whole(-(2n ** 255n), 2n ** 255n - 1n);
const holding = z.object({ venue, side, size: word });

export const betRequest = z
  .object({
    matchId: word,
    token: address,
    side,
    amount: baseUnits(MIN_AMOUNT).optional().describe("The most to spend, fee included"),
    size: baseUnits(1n).optional().describe("In place of amount: the payout to buy"),
    taker: account,
    maxPrice: price.optional().describe("The side's own price, before fees. No unit is bought above it"),
    split: z.boolean().optional().describe("Whether to use both book and AMM, through the BetRouter"),
    integrator: address.optional(),
    slippageBps: slippageBps.optional(),
  })
  .refine(({ amount, size }) => (amount === undefined) !== (size === undefined), {
    path: ["amount"],
    error: "Expected either amount or size, in base units of the token",
  });

export const pricedBet = z.object({
  venue: venue.describe("That of the larger leg"),
  legs: z.array(z.object({ venue, payout: word, cost: word, fee: word, worstPrice: word })),
  payout: word,
  minPayout: word,
  cost: word,
  maxCost: word,
  fee: word,
  averagePrice: word,
  worstPrice: word,
});

export const heldBy = z.object({ matchId: word, token: address, account });

export const cashOutRequest = heldBy.extend({
  size: baseUnits(1n).optional().describe("How much of the payout to sell. All by default"),
  venue: venue.optional(),
  side: side.optional().describe("The side that is held"),
  minPrice: price.optional().describe("The held side's own price, before fees. No unit is sold below it"),
  slippageBps: slippageBps.optional(),
  integrator: address.optional(),
});

export const pricedCashOut = holding.extend({
  marketId: word.optional().describe("That of the shares, if it sells at the AMM"),
  arrivesNow: signed.describe("What the wallet gains, after fees"),
  waits: word.describe("Profit that is paid with the result, and lost on a void"),
  minProceeds: signed.describe("The least that those two add up to"),
  fee: word,
  remaining: word,
  averagePrice: word,
  worstPrice: word,
  others: z.array(holding).describe("What else the account holds on this match"),
});
