import { adminTask, operatorTask } from "../common/define";

const nfts = (): Promise<typeof import("./actions")> => import("./actions");

adminTask("nft:allow", "Lets a collection be staked", async () => (await nfts()).allowCollection).addPositionalParam(
  "collection",
  "An ERC-721's or ERC-1155's address",
);

adminTask("nft:blacklist", "Stops new stakes from a collection", async () => (await nfts()).blacklistCollection)
  .addPositionalParam("collection", "Its address")
  .addFlag("lift", "Take it off the blacklist instead");

operatorTask(
  "nft:settle",
  "Settles a finalized match's NFT bets",
  async () => (await nfts()).settleBets,
).addPositionalParam("match", "The match's id");

operatorTask("nft:show", "Shows a match's staked NFTs", async () => (await nfts()).showBets).addPositionalParam(
  "match",
  "The match's id",
);
