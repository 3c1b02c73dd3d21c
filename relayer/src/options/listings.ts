// The options chain: the best of what the makers show, beside the marks.
import { max, min } from "../../../sdk/core";
import {
  fromJsonNumber,
  instrumentName,
  type NamedInstrument,
  type OptionMarket,
  toJsonNumber,
} from "../../../sdk/options";
import type { ListedOption, OptionChain } from "../../../sdk/relayer";
import { markAt, type OptionsView } from "./reader";
import type { QuoteServer } from "./server";

const MAX_TERM = 366n * 86_400n;
const MAX_STRIKE = 10n ** 27n;

export async function readChain(chain: OptionsView, servers: QuoteServer[], symbol: string): Promise<OptionChain> {
  const [{ now, view }, market] = [chain, await chain.market(symbol)];
  const asked = whyClosed(market, now) ? [] : servers;
  const shown = await Promise.all(asked.map(async (each) => ((await each.quotes(market.symbol)) ? each.prices() : [])));

  const best = new Map<string, ListedOption>();
  for (const terms of shown.flat()) {
    if (terms.symbol !== market.symbol || whyUntradable(terms, now)) continue;
    const [{ expiry, strike, isCall }, instrument] = [terms, instrumentName(terms)];
    const other = best.get(instrument);
    const [bid, ask] = [better(max, terms.bid, other?.bid), better(min, terms.ask, other?.ask)];
    best.set(instrument, { instrument, marketId: market.marketId, expiry, strike, isCall, bid, ask });
  }

  // Marks are dear, so those who look within ten seconds share them. On a chain with no new block, they go on decaying.
  const marks = await view.ask("optionMarks", async () => ({ now, byName: new Map<string, bigint>() }));
  if (now - marks.now >= 10n) Object.assign(marks, { now, byName: new Map() });
  for (const option of best.values()) {
    option.mark = marks.byName.get(option.instrument) ?? markAt(market.spot as bigint, marks.now, market, option);
    marks.byName.set(option.instrument, option.mark);
  }
  const instruments = [...best.values()].sort(
    (a, b) => Number(a.expiry - b.expiry || a.strike - b.strike) || Number(b.isCall) - Number(a.isCall),
  );
  return { ...market, now: marks.now, instruments };
}

export function whyClosed({ opensAt, closedAt, spot }: OptionMarket, now: bigint): string | undefined {
  if (closedAt !== undefined) return "has been wound up";
  if (now < opensAt) return `opens at ${opensAt}`;
  return spot === undefined ? "has no usable price just now" : undefined;
}

export function whyUntradable({ expiry, strike }: NamedInstrument, now: bigint): string | undefined {
  if (expiry <= now) return "has expired";
  if (expiry > now + MAX_TERM) return "expires in more than 366 days";
  const isExact = strike <= MAX_STRIKE && fromJsonNumber(toJsonNumber(strike), 8) === strike;
  return isExact ? undefined : "must have a strike from 0.000001 to a billion, of at most 15 digits";
}

function better(pick: typeof max, ...prices: (bigint | undefined)[]): bigint | undefined {
  const given = prices.filter((price) => price !== undefined);
  return given.length === 0 ? undefined : pick(...given);
}
