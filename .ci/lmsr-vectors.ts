// Plays a file of LMSR trades on the real contracts, and checks each cost or payout against its bounds.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { MaxUint256 } from "ethers";
import { loadHardhat, runCommand } from "../scripts/cli";

interface Vector {
  outcomes: number;
  decimals: number;
  b: string;
  seed: string;
  steps: { side: "buy" | "sell"; outcome: number; shares: string; min: string; max: string }[];
}

runCommand(async () => {
  const vectors: Vector[] = JSON.parse(readFileSync(process.argv[2], "utf8")).markets;
  const hre = await loadHardhat();
  const { deployLocally, fund } = await import("../scripts/local/deployment");
  const { accounts, markets, token6, token18 } = await deployLocally(hre);
  const [account] = accounts;
  let checked = 0;

  for (const [index, { outcomes, decimals, b, seed, steps }] of vectors.entries()) {
    const token = decimals === 6 ? token6 : token18;
    assert.equal(await token.decimals(), BigInt(decimals));
    await fund(token, account, 10n ** 36n, markets.ammAddress);
    const { marketId } = await markets.create({
      question: `Vector ${index}`,
      outcomes: Array.from({ length: outcomes }, (_, outcome) => `${outcome}`),
      token: await token.getAddress(),
      resolutionTime: 4_000_000_000,
      graders: [account.address],
      quorum: 1,
    });
    await markets.seed(marketId, seed, b);

    for (const [step, { side, outcome, shares, min, max }] of steps.entries()) {
      const before = await token.balanceOf(account);
      await (side === "buy"
        ? markets.amm.buy(marketId, outcome, shares, MaxUint256)
        : markets.amm.sell(marketId, outcome, shares, 0));
      const moved = ((await token.balanceOf(account)) - before) * (side === "buy" ? -1n : 1n);
      assert(
        moved >= BigInt(min) && moved <= BigInt(max),
        `Market ${index}, step ${step}: ${moved} is not in [${min}, ${max}]`,
      );
      checked++;
    }
  }
  assert(checked > 0, "The file has no steps");
  console.log(`${checked} steps in ${vectors.length} markets are within their bounds.`);
});
