import { ZeroAddress } from "ethers";
import { z } from "zod";
import { MAX_PRICE, MIN_AMOUNT } from "../../../../sdk/core";
import { address, hash, signature, uint, whole, word } from "../../http/schemas";

export const order = z.object({
  maker: address,
  taker: address.default(ZeroAddress),
  token: address,
  matchId: word,
  amount: uint(128, MIN_AMOUNT),
  price: whole(1n, MAX_PRICE - 1n),
  direction: z.literal([0, 1]),
  expiry: uint(40),
  timestamp: uint(40),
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
