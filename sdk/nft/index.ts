export { type NewNFTOrder, type NFTBetParams, NFTBets } from "./client";
export type { NFTFee, NFTFeeOptions } from "./fees";
export type { SideBet } from "./sideBets";
export type { NFT, NFTStake } from "./stakes";
