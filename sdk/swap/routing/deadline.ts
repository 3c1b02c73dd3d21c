import type { BigNumberish, Provider } from "ethers";
import { latestBlock } from "../../core/connection";
import { unixTime } from "../../core/input";

const DEFAULT_SECONDS = 20 * 60;

/** By default 20 minutes from now. An idle chain's latest block is behind the clock, and a test chain's ahead. */
export async function deadlineOf(provider: Provider, deadline?: BigNumberish): Promise<bigint> {
  if (deadline !== undefined) return unixTime("deadline", deadline);
  const { timestamp } = await latestBlock(provider);
  return BigInt(Math.max(timestamp, Math.floor(Date.now() / 1000)) + DEFAULT_SECONDS);
}
