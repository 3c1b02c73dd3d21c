import { ZeroAddress } from "ethers";
import type { SBET, SBETNFT } from "../../typechain-types";
import { type Claimable, collect } from "../core/claimables";
import { BetSide } from "../core/constants";
import type { Search } from "../core/participations";
import { type NFTStake, readStakes } from "./stakes";

export function inNFTBets(bets: SBETNFT, exchange: SBET, search: Search): Promise<Claimable[]> {
  const { account, blockTag } = search;
  return collect(search, "nft-bet", async ({ placeId: matchId }) => {
    if (!(await exchange.isMatchFinalized(matchId, { blockTag }))) return [];
    const outcome: BetSide = Number(await bets.getNFTWinner(matchId, { blockTag }));
    return (await readStakes(bets, matchId, { blockTag })).flatMap((stake) =>
      dueFrom(stake, matchId, outcome, account),
    );
  });
}

export function heldNFTs(bets: SBETNFT, search: Search): Promise<Claimable[]> {
  const { account, blockTag } = search;
  return collect<Claimable>(search, "held-nft", async ({ asset: collection, placeId: id }) => {
    const length = Number(await bets.owedNFTs(account, collection, id, { blockTag }));
    return Array.from({ length }, () => ({
      kind: "held-nft",
      nft: { collection, id },
      token: ZeroAddress,
      amount: 0n,
    }));
  });
}

/** The twin of `_settle` in NFTStakes.sol. */
function dueFrom(stake: NFTStake, matchId: bigint, outcome: BetSide, account: string): Claimable[] {
  const { index, owner, opponent, side, collection, id, token } = stake;
  const lost = outcome !== BetSide.None && outcome !== side && opponent !== ZeroAddress;
  const getsNFT = (lost ? opponent : owner) === account;
  const amount = (outcome === side ? owner : opponent) === account ? stake.amount : 0n;
  if (stake.settled || (!getsNFT && amount === 0n)) return [];
  return [{ kind: "nft-bet", matchId, index, outcome, token, amount, ...(getsNFT && { nft: { collection, id } }) }];
}
