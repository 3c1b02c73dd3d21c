import { parseUnits } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { buildMatch, MatchStatus } from "../../../sdk";
import { integer } from "../../../sdk/core/input";
import type { Fixture } from "../../fixtures";
import { homeWinDetails, homeWinPrice } from "../../fixtures/homeWin";
import { withProgress } from "../../terminal";
import { chainTime, DAY } from "../../time";
import { UserError } from "../../userError";
import { connectOperator } from "../common/connect";
import { type GraderArgs, gradersOf } from "../common/graders";
import { Listing } from "./listing";
import { type FileArgs, readDistinctFixtures } from "./rows";

interface ListArgs extends FileArgs, GraderArgs {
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
}

function recoveryPriceOf(fixture: Fixture, option: string): bigint {
  if (option === "odds") {
    if (fixture.odds === undefined)
      throw new UserError(`Line ${fixture.line} has no odds. Add them, or give --recovery-price a number.`);
    return homeWinPrice(fixture);
  }
  if (!/^(0(\.\d{1,9})?|1(\.0{1,9})?)$/.test(option))
    throw new UserError('--recovery-price must be from 0 to 1, such as 0.5, or "odds".');
  return parseUnits(option, 9);
}
