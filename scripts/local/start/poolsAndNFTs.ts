import { parseUnits, toBeHex } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { buildMatch } from "../../../sdk";
import { chainTime, DAY } from "../../time";
import type { LocalDeployment } from "../deployment";

/** The sample market with a win, a draw and a loss. */
const MARKET = 1;

/** Opens a pool on a market's outcomes with a bet on each side, and an NFT bet that waits for Bob. */
export async function seedPoolAndNFTBet(hre: HardhatRuntimeEnvironment, local: LocalDeployment): Promise<void> {
  const { accounts, exchange, markets, pools, nfts, erc721 } = local;
  const [, alice, bob] = accounts;
  const now = await chainTime(hre);

  const { poolId } = await pools.createFromMarket({ markets, marketId: MARKET });
  await pools.withRunner(alice).join({ poolId, outcome: 0, amount: parseUnits("60", 6) });
  await pools.withRunner(bob).join({ poolId, outcome: 2, amount: parseUnits("40", 6) });
  console.log(`\nPool ${poolId} closes and settles with market ${MARKET}, and has bets from Alice and Bob.`);

  const graders = accounts.slice(3, 6).map((grader) => grader.address);
  const match = buildMatch({
    details: "Kestrel Bay win the cup",
    graders,
    quorum: 2,
    recoveryDeadline: now + 30 * DAY,
  });
  await exchange.commitRecovery(match);
  const collection = await erc721.getAddress();
  for (const [index, account] of [alice, bob].entries()) {
    await erc721.mint(account, index + 1);
    await nfts.withRunner(account).approveCollection(collection);
  }
  await nfts.withRunner(alice).create({ matchId: match.matchId, nft: { collection, id: 1 }, expiry: now + 7 * DAY });
  console.log(`Alice has staked TestERC721 #1 on "${match.details}", and Bob holds #2 to join with.`);
  console.log(
    `  Match ${toBeHex(match.matchId, 32)}, recoverable after ${match.recoveryDeadline}, graded by 2 of the graders.`,
  );
}
