export { type NewNFTOrder, type NFTBetParams, NFTBets } from "./client";
export type { NFT, NFTStake } from "./stakes";
