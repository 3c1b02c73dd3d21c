import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { passTimeWithFeed } from "../../local/feed";
import { isLocalChain } from "../../network";
import { chainTime, formatTime, nextBlockTime, parseTime } from "../../time";
import { UserError } from "../../userError";

export async function windClock(hre: HardhatRuntimeEnvironment, args: { time: string }): Promise<void> {
  if (!(await isLocalChain(hre))) throw new UserError("Only a local chain's clock can be wound on.");
  const now = await nextBlockTime(hre);
  await passTimeWithFeed(hre, parseTime("The time", args.time, now));
  console.log(`The chain's time is ${formatTime(await chainTime(hre))}.`);
}
