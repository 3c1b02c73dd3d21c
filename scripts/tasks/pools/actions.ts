import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { Pool } from "../../../sdk";
import { formatTable } from "../../terminal";
import { formatTime, nextBlockTime, parseTime } from "../../time";
import { connectPortfolio } from "../common/connect";
import { findToken, readToken } from "../common/tokens";

interface PoolArgs {
  pool: string;
}

export async function createPool(
  hre: HardhatRuntimeEnvironment,
  args: { token: string; outcomes: number; closes?: string },
): Promise<void> {
  const { pools } = await connectPortfolio(hre);
  const token = await findToken(hre, hre.ethers.provider, args.token);
  const closesAt = args.closes === undefined ? undefined : parseTime("--closes", args.closes, await nextBlockTime(hre));

  const { poolId } = await pools.create({ token: token.address, outcomes: args.outcomes, closesAt });
  console.log(
    `Created pool ${poolId}. It takes bets until ${closesAt === undefined ? "pool:close" : formatTime(closesAt)}.`,
  );
}

export async function closePool(hre: HardhatRuntimeEnvironment, args: PoolArgs): Promise<void> {
  await (await connectPortfolio(hre)).pools.close(args.pool);
  await showPool(hre, args);
}

export async function finalizePool(
  hre: HardhatRuntimeEnvironment,
  args: PoolArgs & { outcome: number },
): Promise<void> {
  await (await connectPortfolio(hre)).pools.finalize(args.pool, args.outcome);
  await showPool(hre, args);
}

export async function voidPool(hre: HardhatRuntimeEnvironment, args: PoolArgs): Promise<void> {
  await (await connectPortfolio(hre)).pools.void(args.pool);
  await showPool(hre, args);
}

export async function showPool(hre: HardhatRuntimeEnvironment, args: PoolArgs): Promise<void> {
  const pool = await (await connectPortfolio(hre)).pools.get(args.pool);
  const token = await readToken(hre.ethers.provider, pool.token);
  const odds = (stake: bigint): string => (stake === 0n ? "" : (Number((pool.total * 100n) / stake) / 100).toFixed(2));

  console.log(`Pool ${pool.poolId}, of ${token.format(pool.total)}: ${stageOf(pool, await nextBlockTime(hre))}.`);
  console.log(
    formatTable([
      ["Outcome", "Staked", "Odds"],
      ...pool.stakes.map((stake, index) => [`${index}`, token.format(stake), odds(stake)]),
    ]),
  );
}

function stageOf({ voided, winningOutcome, closesAt, overdueAt }: Pool, now: number): string {
  if (voided) return "void, so every stake is refunded";
  if (winningOutcome !== undefined) return `outcome ${winningOutcome} won`;
  if (closesAt === undefined) return "open";
  return now < closesAt
    ? `open until ${formatTime(closesAt)}`
    : `closed, and its result is due by ${formatTime(overdueAt)}`;
}
