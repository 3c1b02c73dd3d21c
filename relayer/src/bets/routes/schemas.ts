import { ZeroAddress } from "ethers";
import { z } from "zod";
import { MIN_AMOUNT } from "../../../../sdk/core";
import { address, baseUnits, hash, price, seconds, signature, uint, whole, word } from "../../http/schemas";

export const order = z.object({
  maker: address,
  taker: address.default(ZeroAddress),
  token: address,
  matchId: word,
  amount: baseUnits(MIN_AMOUNT),
  price,
  direction: z.literal([0, 1]),
  expiry: seconds,
  timestamp: seconds,
  orderGroup: uint(96).prefault("0"),
  nonce: uint(96),
  isNFT: z.literal(false).default(false) as z.ZodType<boolean>,
  nftAddress: z.literal(ZeroAddress).default(ZeroAddress),
  nftId: whole(0n, 0n).prefault("0"),
  signature,
});

export const orderReport = z.object({
  hash,
  order,
  status: z.enum(["open", "filled", "cancelled", "expired", "closed", "delisted"]),
  filled: word,
  remaining: word,
  delisted: z.boolean(),
});
