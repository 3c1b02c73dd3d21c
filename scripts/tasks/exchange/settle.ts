import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type Exchange, RevertError } from "../../../sdk";
import { withProgress } from "../../terminal";
import { formatTime, nextBlockTime } from "../../time";
import { connectOperator } from "../common/connect";
import { Listing, type ListingArgs, type MatchWithState } from "./listing";
import { type Stage, stageOf } from "./stage";

interface SettleArgs extends ListingArgs {
  match?: string;
}

export async function finalizeMatches(hre: HardhatRuntimeEnvironment, args: SettleArgs): Promise<void> {
  const rest = await settle(hre, args, "ready to finalize", "Finalized", (exchange, id) => exchange.finalize(id));
  const waiting = rest.map(({ state }) => Number(state.unlockTime)).filter((time) => time !== 0);
  if (waiting.length > 0)
    console.log(
      `${waiting.length} are pending; the next unlocks at ${formatTime(waiting.reduce((a, b) => Math.min(a, b)))}.`,
    );
}

export async function recoverMatches(hre: HardhatRuntimeEnvironment, args: SettleArgs): Promise<void> {
  await settle(hre, args, "ready to recover", "Recovered", (exchange, id) => exchange.recover(id));
}

/** Acts on the one match that is named, or on each listed one at `stage`, and returns the other listed ones. */
async function settle(
  hre: HardhatRuntimeEnvironment,
  args: SettleArgs,
  stage: Stage,
  done: string,
  act: (exchange: Exchange, matchId: bigint | string) => Promise<unknown>,
): Promise<MatchWithState[]> {
  const { exchange } = await connectOperator(hre);
  if (args.match !== undefined) {
    await act(exchange, args.match);
    console.log(`${done} match ${args.match}.`);
    return [];
  }

  const matches = await new Listing(hre, exchange, args).withStates();
  const now = await nextBlockTime(hre);
  const ready = matches.filter((match) => stageOf(match, now) === stage);
  await withProgress(done, ready, ({ matchId }) =>
    act(exchange, matchId).catch((error: unknown) => {
      // Anyone can settle a match, so somebody may have got there first.
      if (!(error instanceof RevertError && error.errorName === "MatchAlreadyFinalized")) throw error;
    }),
  );
  console.log(`${done} ${ready.length} of ${matches.length} listed matches.`);
  return matches.filter((match) => stageOf(match, now) !== stage);
}
