import { ZeroAddress } from "ethers";
import { CrossChainSettlement__abi } from "../../typechain-types/abis/CrossChainSettlement";
import { interfaceOf } from "../core/bind";
import type { AccountCall } from "../core/calls";
import { hex } from "../core/input";
import { checkQuote, type SignedCrossChainQuote } from "./quote";

/** The trader's transaction for a quote. */
export function tradeCall(signed: SignedCrossChainQuote): AccountCall {
  const [quote, abi] = [checkQuote(signed), interfaceOf(CrossChainSettlement__abi)];
  return {
    to: quote.srcSettlement,
    data: abi.encodeFunctionData("tradeXChainRFQT", [quote, hex("signature", signed.signature)]),
    value: quote.xChainFee + (quote.baseToken === ZeroAddress ? quote.baseTokenAmount : 0n),
  };
}
