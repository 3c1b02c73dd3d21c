import { parseUnits, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { readSettings, type Settings } from "../scripts/deploying/settings";
import { deployOnce, partStep } from "../scripts/deploying/steps";
import { isLocalChain } from "../scripts/network";

const step = partStep("options", async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const { options = await localOptions(hre), path } = await readSettings(hre);
  if (!options) return hre.deployments.log(`OptionsExchange waits until ${path} names its token and markets.`);

  const markets = options.markets.map(({ symbol, feed, maxAgeSeconds, volatilityPercent }) => [
    ...[symbol, feed, maxAgeSeconds],
    `${parseUnits(`${volatilityPercent}`, 16)}`,
  ]);
  await deployOnce(hre, "OptionsExchange", [deployer, options.token, options.sequencerFeed ?? ZeroAddress, markets]);
});
step.tags = ["OptionsExchange"];
step.dependencies = ["TestTokens"];

/** Anyone can report to this feed, so no other chain gets it. Its price is that of the local pools. */
async function localOptions(hre: HardhatRuntimeEnvironment): Promise<Settings["options"]> {
  const token = await hre.deployments.getOrNull("TestToken6");
  if (!token || !(await isLocalChain(hre))) return undefined;

  const feed = await deployOnce(hre, "TestFeed", ["ETH / USD", 2_000e8]);
  return { token: token.address, markets: [{ symbol: "ETH", feed, maxAgeSeconds: 90_000, volatilityPercent: 60 }] };
}

export default step;
