// An account's standing, and what a trade would make of it. The twin of OptionAccounts.sol and of `_requireMargin`.
import { revertError } from "../core/reverts";
import { optionMark, WAD } from "./blackScholes";
import { isSameInstrument, type OptionPosition } from "./instrument";
import { healthFactor, type OptionLeg, type OptionMargin, optionMargin, sumMargins } from "./margin";

/** What margin needs of a market. `spot` is unset while it has no usable price. */
export interface MarketPrice {
  marketId: bigint;
  spot?: bigint;
  vol: bigint;
}

/** With its expired options settled. `cash` has 18 decimals, and is below zero for a debt. */
export interface OptionHoldings {
  cash: bigint;
  positions: OptionPosition[];
}

export interface OptionStanding extends OptionMargin {
  cash: bigint;
  /** From 0 to 10, with 18 decimals. */
  healthFactor: bigint;
}

export interface OptionTradePreview {
  before: OptionStanding;
  after: OptionStanding;
  /** Why the exchange would refuse it for this account, as its error's name. */
  refusal?: "InsufficientCash" | "InsufficientMargin" | "TooManyPositions";
}

/** The prices, and the time of the block to judge at. */
export interface Moment {
  markets: readonly MarketPrice[];
  now: bigint;
}

const MAX_POSITIONS = 32;

/** Throws `NoUsablePrice` if the account is short in a market that has none. */
export function standingOf({ cash, positions }: OptionHoldings, moment: Moment): OptionStanding {
  const shorted = new Set(positions.filter(({ size }) => size < 0n).map(({ marketId }) => marketId));
  const margin = sumMargins([...shorted].map((marketId) => optionMargin(...legsIn(marketId, positions, moment))));
  return { cash, ...margin, healthFactor: healthFactor(cash, margin.maintenance) };
}

/** What the positions are worth at their marks. */
export function valueOf(positions: readonly OptionPosition[], moment: Moment): bigint {
  const values = [...new Set(positions.map(({ marketId }) => marketId))].flatMap((marketId) => {
    const [spot, legs] = legsIn(marketId, positions, moment);
    return legs.map((leg) => optionMark(spot, leg) * leg.size);
  });
  return values.reduce((sum, value) => sum + value, 0n) / WAD;
}

/**
 * @param change What the account gains.
 * @param premium What the buyer pays, with 18 decimals.
 */
export function previewOptionTrade(
  holdings: OptionHoldings,
  change: OptionPosition,
  premium: bigint,
  moment: Moment,
): OptionTradePreview {
  const held = holdings.positions.find((position) => isSameInstrument(position, change));
  const others = holdings.positions.filter((position) => position !== held);
  const size = (held?.size ?? 0n) + change.size;
  const positions = size === 0n ? others : [...others, { ...change, size }];
  const cash = holdings.cash + (change.size > 0n ? -premium : premium);
  const [before, after] = [standingOf(holdings, moment), standingOf({ cash, positions }, moment)];

  if (cash < 0n && cash < holdings.cash) return { before, after, refusal: "InsufficientCash" };
  if (positions.length > MAX_POSITIONS) return { before, after, refusal: "TooManyPositions" };

  const isHealthy = cash > after.maintenance || (cash === 0n && after.maintenance === 0n);
  const lowersRisk = (): boolean =>
    after.initial <= before.initial &&
    after.maintenance <= before.maintenance &&
    cash - after.maintenance >= before.cash - before.maintenance &&
    (isHealthy || cash + valueOf(positions, moment) >= before.cash + valueOf(holdings.positions, moment));
  return (isHealthy && cash >= after.initial) || lowersRisk()
    ? { before, after }
    : { before, after, refusal: "InsufficientMargin" };
}

function legsIn(marketId: bigint, positions: readonly OptionPosition[], moment: Moment): [bigint, OptionLeg[]] {
  const { spot, vol = 0n } = moment.markets.find((market) => market.marketId === marketId) ?? {};
  if (spot === undefined) throw revertError("NoUsablePrice", [marketId]);

  const legs = positions
    .filter((position) => position.marketId === marketId)
    .map(({ expiry, strike, isCall, size }) => {
      return { secondsLeft: expiry > moment.now ? expiry - moment.now : 0n, strike, isCall, size, vol };
    });
  return [spot, legs];
}
