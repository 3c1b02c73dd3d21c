import { toBeHex } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type Pool, RevertError } from "../../../sdk";
import { integer } from "../../../sdk/core/input";
import { formatTable, printable } from "../../terminal";
import { formatTime, nextBlockTime, parseTime } from "../../time";
import { connectMarkets, connectPools } from "../common/connect";
import { isBatching, unlessQueued } from "../common/sender";
import { findToken, readToken } from "../common/tokens";
import { EventListing, type ListingArgs } from "../sports/listing";
import { findEvent } from "../sports/names";

const OWNERS_POOL = "The owner decides this pool, and is trusted with every stake.";

interface PoolArgs {
  pool: string;
}

export async function createEventPool(
  hre: HardhatRuntimeEnvironment,
  args: ListingArgs & { event: string; token: string },
): Promise<void> {
  const pools = await connectPools(hre);
  const listing = await EventListing.open(hre, args);
  const { eventId } = findEvent(await listing.require(), args.event, ({ status }) => status === "open");
  const { address: token } = await findToken(hre, hre.ethers.provider, args.token);

  const { poolId } = await pools.createFromEvent({ sports: listing.sports, eventId, token });
  await showPool(hre, { pool: `${poolId}` });
}

export async function createMarketPool(
  hre: HardhatRuntimeEnvironment,
  args: { market: string; token?: string },
): Promise<void> {
  const [pools, { markets }] = [await connectPools(hre), await connectMarkets(hre)];
  const token = args.token === undefined ? undefined : await findToken(hre, hre.ethers.provider, args.token);

  const { poolId } = await pools.createFromMarket({ markets, marketId: args.market, token: token?.address });
  await showPool(hre, { pool: `${poolId}` });
}

export async function createPool(
  hre: HardhatRuntimeEnvironment,
  args: { token: string; outcomes: number; closes?: string },
): Promise<void> {
  const pools = await connectPools(hre);
  const token = await findToken(hre, hre.ethers.provider, args.token);
  const closesAt = args.closes === undefined ? undefined : parseTime("--closes", args.closes, await nextBlockTime(hre));

  const { poolId } = await pools.create({ token: token.address, outcomes: args.outcomes, closesAt });
  console.log(
    `Created pool ${poolId}. It takes bets until ${closesAt === undefined ? "pool:close" : formatTime(closesAt)}.`,
  );
  console.log(OWNERS_POOL);
}

export async function closePool(hre: HardhatRuntimeEnvironment, args: PoolArgs): Promise<void> {
  await (await connectPools(hre)).close(args.pool);
  await showPool(hre, args);
}

export async function finalizePool(
  hre: HardhatRuntimeEnvironment,
  args: PoolArgs & { outcome: number },
): Promise<void> {
  const pools = await connectPools(hre);
  if (isBatching()) {
    const { poolId, closesAt, stakes } = await pools.get(args.pool);
    const outcome = integer("The outcome", args.outcome, 0n, BigInt(stakes.length - 1));
    if (closesAt === undefined)
      await unlessQueued(pools.close(poolId)).catch((error: unknown) => {
        // After 365 days it has closed by itself.
        if (!(error instanceof RevertError && error.errorName === "PoolClosed")) throw error;
      });
    await pools.contract.finalizePool(poolId, outcome);
  }
  await pools.finalize(args.pool, args.outcome);
  await showPool(hre, args);
}

export async function voidPool(hre: HardhatRuntimeEnvironment, args: PoolArgs): Promise<void> {
  await (await connectPools(hre)).void(args.pool);
  await showPool(hre, args);
}

export async function showPool(hre: HardhatRuntimeEnvironment, args: PoolArgs): Promise<void> {
  const pool = await (await connectPools(hre)).get(args.pool);
  const token = await readToken(hre.ethers.provider, pool.token);
  const odds = (stake: bigint): string => (stake === 0n ? "" : (Number((pool.total * 100n) / stake) / 100).toFixed(2));

  console.log(`Pool ${pool.poolId}, of ${token.format(pool.total)}: ${stageOf(pool, await nextBlockTime(hre))}.`);
  const rows = [
    ["Outcome", "Staked", "Odds"],
    ...pool.stakes.map((stake, index) => [`${index}`, token.format(stake), odds(stake)]),
  ];
  const { title, resolver, labels = [], matchIds = [] } = pool;
  if (title === undefined) return console.log(`${OWNERS_POOL}\n${formatTable(rows)}`);

  const [name] = Object.entries(await hre.deployments.all()).find(([, { address }]) => address === resolver) ?? [];
  console.log(`"${printable(title)}" follows matches of ${name ?? `${resolver}, which is not of this deployment`}.`);
  const more = [
    ["Label", "Match id"],
    ...labels.map((label, index) => [printable(label), toBeHex(matchIds[index], 32)]),
  ];
  console.log(formatTable(rows.map((row, index) => [...row, ...more[index]])));
}

function stageOf({ voided, winningOutcome, closesAt, overdueAt, resolver }: Pool, now: number): string {
  if (voided) return "void, so every stake is refunded";
  if (winningOutcome !== undefined) return `outcome ${winningOutcome} won`;
  if (closesAt === undefined) return "open";
  if (now < closesAt) return `open until ${formatTime(closesAt)}`;
  return resolver ? "closed, and waits for its matches" : `closed, and its result is due by ${formatTime(overdueAt)}`;
}
