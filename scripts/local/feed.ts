// The local chain's price of ETH.
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { bind } from "../../sdk/core/bind";
import { type TestFeed, TestFeed__factory } from "../../typechain-types";
import { TEST_FEED } from "../network";
import { DAY, nextBlockTime, passTime } from "../time";

/** Of a longer wait, only the last of these days get a report. */
const MOST_DAYS = 400;

/** It reports from an account that neither the samples nor the demo use, so that it takes no nonce of theirs. */
export async function connectTestFeed(hre: HardhatRuntimeEnvironment): Promise<TestFeed | undefined> {
  const [record, reporter] = [await hre.deployments.getOrNull(TEST_FEED), (await hre.ethers.getSigners()).at(-2)];
  return record && reporter ? bind(TestFeed__factory, record.address, reporter) : undefined;
}

export async function latestAnswer(feed: TestFeed): Promise<bigint> {
  return (await feed.latestRoundData())[1];
}

/**
 * Moves the clock on to `time`. The feed repeats its price each day on the way, as a live one would, or a bet whose
 * time is passed over would be refunded.
 */
export async function passTimeWithFeed(hre: HardhatRuntimeEnvironment, time: number): Promise<void> {
  const [feed, start] = [await connectTestFeed(hre), await nextBlockTime(hre)];
  if (!feed) return passTime(hre, time - start);

  const answer = await latestAnswer(feed);
  for (let days = Math.min(MOST_DAYS, Math.floor((time - start) / DAY)); days >= 0; days--) {
    const wait = time - days * DAY - (await nextBlockTime(hre));
    if (wait > 0) await hre.network.provider.send("evm_increaseTime", [wait]);
    await feed.report(answer);
  }
}
