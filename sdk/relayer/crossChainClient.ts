import { address, baseUnits, bytes32, fields } from "../core/input";
import { tradeCall } from "../crosschain/call";
import { checkQuote, crossChainTradeId } from "../crosschain/quote";
import { Relayer } from "./client";
import type * as Api from "./crossChainTypes";
import { requireSame } from "./sameTerms";
import type { CallOptions } from "./transport";
import type { Page } from "./types";

/** A `Relayer` that also trades across chains. It stands apart so that an app without that need not load it. */
export class CrossChainRelayer extends Relayer {
  /** Makers' indicative prices, to every chain that the relayer serves. */
  async crossChainLevels(call?: CallOptions): Promise<Api.CrossChainLevels[]> {
    const line = "GET /v1/cross-chain/levels";
    return (await this.transport.request<{ makers: Api.CrossChainLevels[] }>(line, { ...call, expects: "makers" }))
      .makers;
  }

  /**
   * The best maker's firm quote, checked against the request. It needs an API key. The price and the fee are yours to
   * judge. `CrossChain.trade` sends it to the contract that you trust, whatever the relayer names.
   */
  async quoteCrossChain(request: Api.CrossChainRequest, call?: CallOptions): Promise<Api.CrossChainOffer> {
    const { trader, recipient = trader, amountIn, amountOut, dstChainId } = fields("request", request, "recipient");
    const wanted = {
      ...{ srcTrader: address("trader", trader), dstTrader: address("recipient", recipient), dstChainId },
      ...{ baseToken: address("tokenIn", request.tokenIn), quoteToken: address("tokenOut", request.tokenOut) },
      ...(amountIn !== undefined && { baseTokenAmount: baseUnits("amountIn", amountIn) }),
      ...(amountOut !== undefined && { quoteTokenAmount: baseUnits("amountOut", amountOut) }),
    };
    const offer = await this.transport.request<Api.CrossChainOffer>("POST /v1/cross-chain/quote", {
      ...call,
      body: request,
      expects: "quote",
    });
    const quote = checkQuote(offer.quote);
    requireSame(wanted, quote);
    requireSame({ tradeId: crossChainTradeId(quote), approvalTarget: quote.srcSettlement }, offer);
    requireSame(tradeCall(offer.quote), offer.transaction);
    return offer;
  }

  async crossChainTrade(tradeId: string, call?: CallOptions): Promise<Api.CrossChainTradeReport> {
    const line = `GET /v1/cross-chain/trades/${bytes32("tradeId", tradeId)}` as const;
    return this.transport.request(line, { ...call, expects: "state" });
  }

  /** Newest first. */
  crossChainTrades(query: Api.CrossChainTradeQuery = {}, call?: CallOptions): Promise<Page<Api.CrossChainTradeReport>> {
    return this.page("/v1/cross-chain/trades", query, call);
  }
}
