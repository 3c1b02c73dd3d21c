import type { BigNumberish } from "ethers";
import type { SBETNFT } from "../../typechain-types";
import { mapInBatches } from "../core/chunks";
import type { BetSide } from "../core/constants";
import { address, uint } from "../core/input";

/** One ERC-721 token, or one unit of an ERC-1155 id. */
export interface NFT {
  collection: string;
  id: BigNumberish;
}

export interface NFTStake {
  index: number;
  owner: string;
  collection: string;
  id: bigint;
  side: BetSide;
  settled: boolean;
  /** Who gets the NFT if its side loses, or the zero address while nobody has joined. */
  opponent: string;
  /** What the opponent staked against it, if it came from an order. */
  token: string;
  amount: bigint;
}

export function checkNFT(field: string, nft: NFT): [collection: string, id: bigint] {
  return [address(`${field}.collection`, nft?.collection), uint(`${field}.id`, nft.id)];
}

export async function readStakes(contract: SBETNFT, matchId: bigint, at: { blockTag: number }): Promise<NFTStake[]> {
  const read = async (index: number): Promise<NFTStake> => {
    const [stake, { opponent, token, amount }] = await Promise.all([
      contract.getStakedNFT(matchId, index, at),
      contract.getCounterStake(matchId, index, at),
    ]);
    const { owner, nftAddress: collection, nftId: id, claimed: settled } = stake;
    return { index, owner, collection, id, side: Number(stake.side), settled, opponent, token, amount };
  };
  const indexes = Array.from({ length: Number(await contract.getStakedNFTCount(matchId, at)) }, (_, index) => index);
  return mapInBatches(indexes, read);
}
