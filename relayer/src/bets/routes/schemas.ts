import { ZeroAddress } from "ethers";
import { z } from "zod";
import { MIN_AMOUNT } from "../../../../sdk/core";
import {
  address,
  baseUnits,
  hash,
  paging,
  price,
  seconds,
  uint,
  walletSignature,
  whole,
  word,
} from "../../http/schemas";
import type { LogPlace } from "../queries/history";

export const order = z.object({
  maker: address,
  taker: address.default(ZeroAddress),
  token: address,
  matchId: word,
  amount: baseUnits(MIN_AMOUNT),
  price: price.describe("The long side's probability, whichever side the maker takes"),
  direction: z.literal([0, 1]).describe("0 makes the maker long, and 1 short"),
  expiry: seconds,
  timestamp: seconds,
  orderGroup: uint(96).prefault("0"),
  nonce: uint(96),
  isNFT: z.literal(false).default(false) as z.ZodType<boolean>,
  nftAddress: z.literal(ZeroAddress).default(ZeroAddress),
  nftId: whole(0n, 0n).prefault("0"),
  signature: walletSignature,
});

export const subject = {
  title: z.string().optional().describe("What the bet is on. It is anyone's text"),
  eventId: hash.optional(),
  marketId: word.optional(),
};

export const orderReport = z.object({
  hash,
  order,
  status: z.enum(["open", "filled", "cancelled", "expired", "closed", "delisted"]),
  filled: word,
  remaining: word,
  delisted: z.boolean(),
  funded: z.boolean().optional().describe("If it can still fill: whether its maker could pay for all that remains"),
  ...subject,
});

export const side = z.enum(["long", "short"]);
export const betVenue = z.enum(["book", "amm"]);

export const prices = z.object({
  longPrice: word.optional().describe("The best price on the book at which to go long now"),
  shortPrice: word.optional().describe("Likewise to go short, as the short side's own price"),
  lastPrice: word.optional().describe("Of the last trade, for the long side"),
  volume: word.describe("Both sides' stakes on the book, and what the AMM's shares traded for"),
});

/** The cursor of a list of logs. */
export const logPage = paging(/^\d{1,9}-\d{1,9}$/);
export const placeIn = (cursor?: string): LogPlace | undefined =>
  cursor?.split("-").map(Number) as LogPlace | undefined;

export const postOnly = z.boolean().optional().describe("Refuse an order that another maker's would match");
