import { parseUnits } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { buildMatch, MatchStatus } from "../../../sdk";
import { integer } from "../../../sdk/core/input";
import { type Fixture, fixtureKey, printWarning, readFixtures } from "../../fixtures";
import { homeWinDetails, priceOfRow } from "../../fixtures/homeWin";
import { withProgress } from "../../terminal";
import { chainTime, DAY, dayOf } from "../../time";
import { UserError } from "../../userError";
import { connectOperator } from "../common/connect";
import { type GraderArgs, gradersOf } from "../common/graders";
import { findRelayer, publishAll, type RelayerArgs } from "../common/relayer";
import { Listing } from "./listing";
import { type FileArgs, readDistinctFixtures } from "./rows";

interface ListArgs extends FileArgs, GraderArgs, RelayerArgs {
  graderFee: number;
  recoveryDays: number;
  recoveryPrice: string;
}

/** Records each new fixture's terms, then registers its recovery on chain. Running it again finishes what is left. */
export async function listMatches(hre: HardhatRuntimeEnvironment, args: ListArgs): Promise<void> {
  const fixtures = await readDistinctFixtures(args, args.recoveryPrice === "odds" ? ["odds"] : []);
  const { accounts, exchange } = await connectOperator(hre);
  const listing = new Listing(hre, exchange, args);
  const terms = { ...gradersOf(args, accounts), graderFee: args.graderFee };
  const grace = Number(integer("--recovery-days", args.recoveryDays, 1n, 3650n)) * DAY;
  const now = await chainTime(hre);
  const relayer = args.relayer === undefined ? undefined : findRelayer(hre, args);
  const played = await playedRows(args, [...fixtures.values()], now);
  if (played.length > 0)
    printWarning(
      `Rows that have been played: ${played.length}, from line ${played[0].line}. These matches do not close at kick-off, so anyone can bet on a known result. events:list leaves such rows out.`,
    );

  const fresh = [...fixtures].filter(([key]) => !listing.matches.has(key));
  for (const [key, fixture] of fresh) {
    const recoveryDeadline = Math.max(now, Date.parse(fixture.date) / 1000 + DAY) + grace;
    const recoveryPrice = recoveryPriceOf(fixture, args.recoveryPrice);
    listing.matches.set(key, {
      fixture: key,
      ...buildMatch({ ...terms, details: homeWinDetails(fixture), recoveryDeadline, recoveryPrice }),
    });
  }
  listing.save();

  const matches = await listing.withStates(
    [...listing.matches.values()].filter((match) => fixtures.has(match.fixture)),
  );
  const unregistered = matches.filter(
    ({ state }) => !state.committed && Number(state.status) !== MatchStatus.Finalized,
  );
  await withProgress("Matches registered", unregistered, (match) => exchange.commitRecovery(match));

  console.log(
    `Listed ${unregistered.length} matches; ${matches.length - unregistered.length} were listed before and keep their terms.`,
  );
  console.log(`Keep ${listing.file.path}: graders and apps need the terms in it.`);
  if (!relayer) return;

  const known = new Set(played.map(fixtureKey));
  const open = matches.filter(({ fixture, state }) => !known.has(fixture) && Number(state.status) === MatchStatus.Open);
  const [problem] = await publishAll(relayer, "Matches", open, (api, match) => api.listMatch(match));
  if (problem) throw new UserError(problem);
}

/** Those whose day has passed, or that have a result. Listing needs no result, so an unreadable one is passed over. */
async function playedRows(args: FileArgs, fixtures: readonly Fixture[], now: number): Promise<Fixture[]> {
  const results = await readFixtures(args.file, ["result"], args, () => undefined).catch(() => []);
  const decided = new Set(results.filter(({ result }) => result !== undefined).map(({ line }) => line));
  return fixtures.filter(({ line, date }) => decided.has(line) || date < dayOf(now));
}

function recoveryPriceOf(fixture: Fixture, option: string): bigint {
  if (option === "odds") {
    if (fixture.odds === undefined)
      throw new UserError(`Line ${fixture.line} has no odds. Add them, or give --recovery-price a number.`);
    return priceOfRow(fixture);
  }
  if (!/^(0(\.\d{1,9})?|1(\.0{1,9})?)$/.test(option))
    throw new UserError('--recovery-price must be from 0 to 1, such as 0.5, or "odds".');
  return parseUnits(option, 9);
}
