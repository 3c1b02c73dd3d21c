import { z } from "zod";
import { address, bytes, hash, word } from "../http/schemas";
import { MAX_SIGNATURE_BYTES } from "../swaps/routes/schemas";

export const crossChainQuote = z.object({
  ...{ srcChainId: z.int(), srcSettlement: address, dstChainId: z.int(), dstSettlement: address },
  ...{ maker: address, srcTrader: address, dstTrader: address, baseToken: address, quoteToken: address },
  ...{ baseTokenAmount: word, quoteTokenAmount: word, xChainFee: word, quoteExpiry: word, fillDeadline: word },
  txid: hash,
});

export const signedCrossChainQuote = crossChainQuote.extend({ signature: bytes(MAX_SIGNATURE_BYTES) });
