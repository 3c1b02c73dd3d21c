import { MAX_PRICE, MIN_AMOUNT } from "../../../sdk/core/constants";
import { sizeDown, stakeDown } from "../../../sdk/exchange/fillMath";
import type { Fixture } from "../../fixtures";
import { homeWinDetails, homeWinFinalPrice, priceOfRow } from "../../fixtures/homeWin";
import { UserError } from "../../userError";

export const DECIMALS = 6;
export const STAKE = 100n * 10n ** BigInt(DECIMALS);

export interface Offer {
  price: bigint;
  /** What the bookmaker risks against the punter's stake. */
  liability: bigint;
}

export interface Bet extends Offer {
  details: string;
  finalPrice: bigint;
}

export interface Season<Played = Bet> {
  bets: Played[];
  skipped: { line: number; reason: string }[];
}

/** Turns rows into bets, refusing any that could not be placed, so that a bad row stops the run before it starts. */
export function planSeason(fixtures: readonly Fixture[]): Season {
  const season: Season = { bets: [], skipped: [] };
  for (const fixture of fixtures) {
    const missing = (["result", "odds"] as const).filter((field) => fixture[field] === undefined);
    if (missing.length > 0) season.skipped.push({ line: fixture.line, reason: `no ${missing.join(" and no ")}` });
    else season.bets.push(planBet(fixture));
  }
  return season;
}

/** The bookmaker's side of one stake, at a row's decimal odds. */
export function offerAt(odds: string | undefined, line: number): Offer {
  const price = priceOfRow({ line, odds });
  const liability = stakeDown(sizeDown(STAKE, price), MAX_PRICE - price);
  if (liability < MIN_AMOUNT)
    throw new UserError(`Line ${line}: odds of ${odds} are too short to win anything on the stake.`);
  return { price, liability };
}

function planBet(fixture: Fixture): Bet {
  // The line keeps a repeated fixture from being the same match.
  const details = `${homeWinDetails(fixture)} (line ${fixture.line})`;
  return { details, ...offerAt(fixture.odds, fixture.line), finalPrice: homeWinFinalPrice(fixture) };
}
