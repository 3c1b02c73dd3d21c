import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { BetSide, NFTVault__factory } from "../../../sdk";
import { transact } from "../../../sdk/core/connection";
import { address } from "../../../sdk/core/input";
import { formatTable } from "../../terminal";
import { connectNFTs } from "../common/connect";
import { readToken } from "../common/tokens";

export async function allowCollection(hre: HardhatRuntimeEnvironment, args: { collection: string }): Promise<void> {
  const nfts = await connectNFTs(hre);
  const vault = NFTVault__factory.connect(nfts.vault, nfts.contract.runner);
  const collection = address("The collection", args.collection);
  const standard = await vault.getNFTType(collection);

  if (!(await vault.isTokenAllowed(collection)))
    await transact(vault.runner, () => vault.setTokenAllowed(collection, true));
  console.log(`The ${standard} at ${collection} is allowed.`);
}

export async function blacklistCollection(
  hre: HardhatRuntimeEnvironment,
  args: { collection: string; lift: boolean },
): Promise<void> {
  const { contract } = await connectNFTs(hre);
  const collection = address("The collection", args.collection);

  await transact(contract.runner, () => contract.setNFTBlacklist(collection, !args.lift));
  console.log(`${collection} is ${args.lift ? "off" : "on"} the blacklist.`);
}

export async function settleBets(hre: HardhatRuntimeEnvironment, args: { match: string }): Promise<void> {
  await (await connectNFTs(hre)).settle(args.match);
  await showBets(hre, args);
}

export async function showBets(hre: HardhatRuntimeEnvironment, args: { match: string }): Promise<void> {
  const stakes = await (await connectNFTs(hre)).stakes(args.match);
  if (stakes.length === 0) return console.log("The match has no staked NFTs.");

  const rows = [["NFT", "Staker", "Side", "Against", "Settled", "Index"]];
  for (const { index, collection, id, owner, side, opponent, token, amount, settled } of stakes) {
    const tokens = amount === 0n ? "" : `, with ${(await readToken(hre.ethers.provider, token)).format(amount)}`;
    rows.push([
      `${collection} #${id}`,
      owner,
      side === BetSide.SideA ? "long" : "short",
      opponent === ZeroAddress ? "nobody" : opponent + tokens,
      settled ? "yes" : "no",
      `${index}`,
    ]);
  }
  console.log(formatTable(rows));
}
