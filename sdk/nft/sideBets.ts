import { ZeroAddress } from "ethers";
import type { SBETNFT } from "../../typechain-types";
import { mapInBatches } from "../core/chunks";

/** One NFT against another. */
export interface SideBet {
  /** Side A's place among the match's stakes. It can be used again after a withdrawal. */
  index: number;
  sideA: string;
  /** Side A's stake. */
  nft: { collection: string; id: bigint };
  /** Once someone has joined. */
  sideB?: string;
  /** What side B must stake from, unless any collection will do. */
  counterCollection?: string;
  /** Who may join, unless anyone may. */
  opponent?: string;
  /** The last second in which it can be joined, if it has one. */
  expiry?: bigint;
}

type At = { blockTag: number };
type Terms = { counterCollection: string; opponent: string; expiry: bigint };

export async function readSideBets(contract: SBETNFT, matchId: bigint, at: At): Promise<SideBet[]> {
  const indexes = Array.from({ length: Number(await contract.getStakedNFTCount(matchId, at)) }, (_, index) => index);
  const bets = await mapInBatches(indexes, async (index) => {
    const { sideA, sideB, terms } = await contract.getSideBet(matchId, index, at);
    if (sideA === ZeroAddress) return [];
    return [toSideBet(index, sideA, sideB, terms, await contract.getStakedNFT(matchId, index, at))];
  });
  return bets.flat();
}

/** For a contract from the release in which a match had at most one. */
export async function readOnlySideBet(contract: SBETNFT, matchId: bigint, at: At): Promise<SideBet[]> {
  const { sideA, sideB } = await contract.getNFTBetParticipants(matchId, at);
  if (sideA === ZeroAddress) return [];
  const terms = await contract.getNFTBetTerms(matchId, at);
  return [toSideBet(Number(terms.index), sideA, sideB, terms, await contract.getStakedNFT(matchId, terms.index, at))];
}

/** The latest bet that stakes this NFT. With none it is another's index, for which the contract says what is wrong. */
export function indexAgainst(bets: readonly SideBet[], collection: string, id: bigint): number {
  const staking = bets.filter(({ nft }) => nft.collection === collection && nft.id === id);
  return (staking[staking.length - 1] ?? bets[0])?.index ?? 0;
}

function toSideBet(
  index: number,
  sideA: string,
  sideB: string,
  { counterCollection, opponent, expiry }: Terms,
  stake: { nftAddress: string; nftId: bigint },
): SideBet {
  return {
    ...{ index, sideA, nft: { collection: stake.nftAddress, id: stake.nftId } },
    ...(sideB !== ZeroAddress && { sideB }),
    ...(counterCollection !== ZeroAddress && { counterCollection }),
    ...(opponent !== ZeroAddress && { opponent }),
    ...(expiry !== 0n && { expiry }),
  };
}
