import { toBeHex } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type Claimable, Relayer } from "../../../sdk";
import { UserError } from "../../userError";
import { findAsset } from "../common/assets";
import { connectPortfolio } from "../common/connect";

export async function claimAll(
  hre: HardhatRuntimeEnvironment,
  args: { list: boolean; relayer?: string },
): Promise<void> {
  const portfolio = await connectPortfolio(hre);
  const options = { relayer: args.relayer === undefined ? undefined : new Relayer(args.relayer) };
  const { claimed, failed } = args.list
    ? { claimed: await portfolio.listClaimable(undefined, options), failed: [] }
    : await portfolio.claimAll(options);

  for (const item of claimed) console.log(`${args.list ? "Can claim" : "Claimed"} ${await describe(hre, item)}.`);
  if (claimed.length + failed.length === 0) console.log("There is nothing to claim.");
  if (failed.length === 0) return;

  const lines = await Promise.all(
    failed.map(async ({ claimable, error }) => `Could not claim ${await describe(hre, claimable)}: ${error.message}`),
  );
  throw new UserError(lines.join("\n"));
}

async function describe(hre: HardhatRuntimeEnvironment, item: Claimable): Promise<string> {
  const parts = [
    item.nft && `${item.nft.collection} #${item.nft.id}`,
    item.amount > 0n && (await findAsset(hre, hre.ethers.provider, item.token)).format(item.amount),
  ];
  return `${parts.filter(Boolean).join(" and ")} from ${sourceOf(item)}`;
}

function sourceOf(item: Claimable): string {
  if ("matchId" in item) return `match ${toBeHex(item.matchId, 32)}`;
  if ("poolId" in item) return `pool ${item.poolId}`;
  if ("marketId" in item) return `${item.kind === "liquidity" ? "the seed of " : ""}market ${item.marketId}`;
  return "a delivery that failed";
}
