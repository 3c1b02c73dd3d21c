import {
  type Instrument,
  type OptionHoldings,
  optionMark,
  type OptionMarket,
  type Options,
} from "../../../sdk/options";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";

/** The options exchange at the last indexed block. */
export class OptionsView {
  readonly now: bigint;
  readonly at: { blockTag: number };

  constructor(
    readonly options: Options,
    readonly view: View,
  ) {
    [this.now, this.at] = [view.now, { blockTag: view.block.number }];
  }

  /** In the order of their ids. */
  markets(): Promise<OptionMarket[]> {
    return this.view.ask("optionMarkets", () => this.options.markets(this.at));
  }

  /** In any letter case. */
  async market(symbol: string): Promise<OptionMarket> {
    const markets = await this.markets();
    const market = markets.find((each) => each.symbol === symbol.toUpperCase());
    if (market) return market;
    const symbols = markets.map((each) => each.symbol);
    throw new Refusal("NOT_FOUND", `No options market has that symbol. There are: ${symbols.join(", ")}.`, { symbols });
  }

  holdings(account: string): Promise<OptionHoldings> {
    return this.view.ask(`optionHoldings ${account}`, () => this.options.holdings(account, this.at));
  }

  /** Zero until it is known. */
  settlementPrice({ marketId, expiry }: Pick<Instrument, "marketId" | "expiry">): Promise<bigint> {
    return this.view.ask(`settlementPrice ${marketId} ${expiry}`, () =>
      this.options.contract.settlementPrice(marketId, expiry, this.at),
    );
  }

  /** The settlement price of an option that has expired, or whose market has been wound up. Zero for any other. */
  async finalPrice(instrument: Instrument): Promise<bigint> {
    const market = (await this.markets())[Number(instrument.marketId)];
    const isOver = instrument.expiry < this.view.block.timestamp || market?.closedAt !== undefined;
    return market && isOver ? this.settlementPrice(instrument) : 0n;
  }
}

/** The value of one option at a price of its underlying, and at a time. */
export function markAt(price: bigint, now: bigint, { vol }: OptionMarket, terms: Omit<Instrument, "marketId">): bigint {
  const { expiry, strike, isCall } = terms;
  return optionMark(price, { secondsLeft: expiry > now ? expiry - now : 0n, strike, isCall, vol });
}
