import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { marketTerms } from "../scripts/deploying/optionSettings";
import { readSettings, type Settings } from "../scripts/deploying/settings";
import { deployOnce, partStep } from "../scripts/deploying/steps";
import { isLocalChain, TEST_FEED } from "../scripts/network";

const step = partStep("options", async (hre) => {
  if (await hre.deployments.getOrNull("OptionsExchange")) return;
  const { deployer } = await hre.getNamedAccounts();
  const { options = await localOptions(hre), path } = await readSettings(hre);
  if (!options)
    return hre.deployments.log(`No options will be deployed. For them, set "options" in ${path} and run this again.`);

  const markets = options.markets.map(marketTerms);
  await deployOnce(hre, "OptionsExchange", [deployer, options.token, options.sequencerFeed ?? ZeroAddress, markets]);
});
step.tags = ["OptionsExchange"];
step.dependencies = ["TestTokens"];

/** Anyone can report to this feed, so no other chain gets it. Its price is that of the local pools. */
async function localOptions(hre: HardhatRuntimeEnvironment): Promise<Settings["options"]> {
  const token = await hre.deployments.getOrNull("TestToken6");
  if (!token || !(await isLocalChain(hre))) return undefined;

  const feed = await deployOnce(hre, TEST_FEED, ["ETH / USD", 2_000e8]);
  return { token: token.address, markets: [{ symbol: "ETH", feed, maxAgeSeconds: 90_000, volatilityPercent: 60 }] };
}

export default step;
