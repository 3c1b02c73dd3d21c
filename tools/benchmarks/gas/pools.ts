import { dataSlice, id, parseEther, type Signer, toQuantity } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { withProgress } from "../../../scripts/terminal";
import { type GasFigures, gasOf, type Suite } from "./scenario";

const STAKE = parseEther("10");

/** The last of `bettors` distinct accounts joins, wins and claims. */
async function measure(hre: HardhatRuntimeEnvironment, bettors: number): Promise<[join: number, claim: number]> {
  const { accounts, pools, token18 } = await deployLocally(hre);
  const { poolId } = await pools.create({ token: await token18.getAddress(), outcomes: 2 });
  const join = async (account: Signer, outcome: number): Promise<number> => {
    await fund(token18, account, 2n * STAKE, pools.address);
    return gasOf(pools.contract.connect(account).joinPoolBet(poolId, outcome, STAKE));
  };

  const others = Array.from({ length: bettors - 1 }, (_, index) => index);
  await withProgress(`Bettors in a pool of ${bettors}`, others, async (index) => {
    const account = dataSlice(id(`bettor ${index}`), 12);
    await hre.network.provider.send("hardhat_setBalance", [account, toQuantity(parseEther("1"))]);
    await join(await hre.ethers.getImpersonatedSigner(account), index % 2);
  });

  const joined = await join(accounts[1], 0);
  await pools.finalize(poolId, 0);
  return [joined, await gasOf(pools.contract.connect(accounts[1]).claimPoolWinnings(poolId))];
}

export const poolSuite: Suite = async (hre) => {
  const figures: GasFigures = {};
  for (const bettors of [10, 1_000])
    [figures[`pool ${bettors} join`], figures[`pool ${bettors} claim`]] = await measure(hre, bettors);
  return figures;
};
