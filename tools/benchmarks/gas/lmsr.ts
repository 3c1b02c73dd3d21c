import { parseEther } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { FAR_FUTURE, type GasFigures, gasOf, type Suite } from "./scenario";

/** @param traded How many outcomes, counting back from the last, another account has bought before. */
async function measure(
  hre: HardhatRuntimeEnvironment,
  outcomes: number,
  traded: number,
): Promise<[buy: number, again: number, sell: number]> {
  const { accounts, markets, token18 } = await deployLocally(hre);
  const [creator, other, trader] = accounts;
  for (const account of [creator, other, trader])
    await fund(token18, account, parseEther("10000"), markets.address, markets.ammAddress);
  const { marketId } = await markets.create({
    question: "Benchmark",
    outcomes: Array.from({ length: outcomes }, (_, index) => `Outcome ${index}`),
    token: await token18.getAddress(),
    resolutionTime: FAR_FUTURE,
    graders: [creator.address],
    quorum: 1,
    liquidity: parseEther("1000"),
  });

  const limit = parseEther("100");
  for (let index = 1; index <= traded; index++)
    await markets.amm.connect(other).buy(marketId, outcomes - index, parseEther(`${10 + index}`), limit);

  const amm = markets.amm.connect(trader);
  const buy = (): Promise<number> => gasOf(amm.buy(marketId, 0, parseEther("10"), limit));
  return [await buy(), await buy(), await gasOf(amm.sell(marketId, 0, parseEther("5"), parseEther("0.01")))];
}

export const lmsrSuite: Suite = async (hre) => {
  const figures: GasFigures = {};
  for (const n of [2, 20]) {
    [figures[`lmsr ${n} first buy`], figures[`lmsr ${n} repeat buy`], figures[`lmsr ${n} sell`]] = await measure(
      hre,
      n,
      1,
    );
  }
  [figures["lmsr 20 first buy, all traded"]] = await measure(hre, 20, 20);
  return figures;
};
