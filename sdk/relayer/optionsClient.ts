import { OptionsExchange__abi } from "../../typechain-types/abis/OptionsExchange";
import { interfaceOf } from "../core/bind";
import { InvalidInputError } from "../core/errors";
import { address, fields, integer, quote as quoted } from "../core/input";
import { instrumentName, parseInstrument } from "../options/instrument";
import type { OptionMarket } from "../options/client";
import { checkOptionQuote } from "../options/quote";
import { Relayer } from "./client";
import type * as Api from "./optionTypes";
import { noteQuote } from "./quoted";
import { requireSame } from "./sameTerms";
import type { CallOptions } from "./transport";
import type { Page, PageQuery } from "./types";

const MOST_SIZE = 10n ** 27n;

/** A `Relayer` that also trades options. It stands apart so that an app without them need not load them. */
export class OptionsRelayer extends Relayer {
  async optionMarkets(call?: CallOptions): Promise<OptionMarket[]> {
    return (await this.page<OptionMarket>("/v1/options/markets", {}, call)).items;
  }

  /** The instruments that makers show prices for. Any other can be asked for too. */
  async optionChain(symbol: string, call?: CallOptions): Promise<Api.OptionChain> {
    if (typeof symbol !== "string" || !/^[a-z\d]{1,10}$/i.test(symbol))
      throw new InvalidInputError("symbol", `must be a market's, such as ETH, but is ${quoted(symbol)}`);
    return this.transport.request(`GET /v1/options/markets/${symbol}`, { ...call, expects: "instruments" });
  }

  optionPositions(
    account: string,
    query: Api.OptionPositionQuery = {},
    call?: CallOptions,
  ): Promise<Page<Api.OptionPositionReport>> {
    return this.ofAccount(account, "option-positions", query, call);
  }

  /** Its trades and liquidations, newest first. */
  optionTrades(account: string, query: PageQuery = {}, call?: CallOptions): Promise<Page<Api.OptionTradeReport>> {
    return this.ofAccount(account, "option-trades", query, call);
  }

  /** The best price of the makers that have the margin for it. The trader needs none until it accepts. */
  async quoteOption(request: Api.OptionRequest, call?: CallOptions): Promise<Api.OptionOffer> {
    const named = parseInstrument(fields("request", request).instrument);
    const body = {
      trader: address("trader", request.trader),
      instrument: instrumentName(named),
      size: integer("size", request.size, -MOST_SIZE, MOST_SIZE),
    };
    const offer = await this.transport.request<Api.OptionOffer>("POST /v1/options/quote", {
      ...call,
      body,
      expects: "offerId",
    });
    const { expiry, strike, isCall } = named;
    requireSame({ taker: body.trader, instrument: body.instrument, size: body.size, expiry, strike, isCall }, offer);
    return offer;
  }

  /**
   * Has the maker sign an offer, and checks that nothing in it has changed. If the maker will not, this throws
   * `QUOTE_DECLINED`, and the next `quoteOption` leaves that maker out.
   */
  async acceptOption(offer: Api.OptionOffer, call?: CallOptions): Promise<Api.AcceptedOption> {
    const terms = checkOptionQuote({ ...fields("offer", offer), deadline: 0n });
    const accepted = await this.transport.request<Api.AcceptedOption>("POST /v1/options/accept", {
      ...call,
      body: { offerId: offer.offerId },
      expects: "transaction",
    });
    const { quote, transaction } = accepted;
    requireSame({ ...terms, deadline: quote?.deadline }, quote);
    const data = interfaceOf(OptionsExchange__abi).encodeFunctionData("trade", [quote, quote.signature]);
    requireSame({ to: offer.exchange, data, value: 0n }, transaction);
    return noteQuote(accepted, terms.taker, false);
  }
}
