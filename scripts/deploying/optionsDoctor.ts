// The doctor's checks of OptionsExchange.
import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type OptionMarket, Options } from "../../sdk";
import { TEST_FEED } from "../network";
import { readHold, whyNoPrice } from "../tasks/options/state";
import { formatTime, nextBlockTime } from "../time";
import { isRollup, NO_SEQUENCER_FEED } from "./optionSettings";
import { howToAdd } from "./parts";
import { readSettings } from "./settings";

interface Findings {
  problems: string[];
  warnings: string[];
}

export async function examineOptions(hre: HardhatRuntimeEnvironment): Promise<Findings> {
  const { OptionsExchange: record, [TEST_FEED]: testFeed } = await hre.deployments.all();
  if (!record) return { problems: [`OptionsExchange is not deployed. ${howToAdd("options")}`], warnings: [] };

  const options = await Options.connect(record.address, hre.ethers.provider);
  const [markets, now] = [await options.markets(), await nextBlockTime(hre)];
  const [problems, warnings] = [await unmetSettings(hre, options, markets), [] as string[]];
  if ((await options.contract.sequencerFeed()) === ZeroAddress && (await isRollup(hre)))
    warnings.push(NO_SEQUENCER_FEED);

  for (const market of markets) {
    const { symbol, feed, spot, opensAt, closedAt } = market;
    if (closedAt) warnings.push(`The ${symbol} market was wound up at ${formatTime(closedAt)}.`);
    else if (now < opensAt) warnings.push(`The ${symbol} market opens at ${formatTime(opensAt)}.`);
    // The local feed moves only while `npm start` runs.
    if (!closedAt && !spot)
      (feed === testFeed?.address ? warnings : problems).push(await whyNoPrice(hre, options, market));
  }
  const hold = await readHold(options, markets);
  if (hold) (hold.endsByItself ? warnings : problems).push(`Withdrawals from options are held: ${hold.reason}`);
  return { problems, warnings };
}

/** A volatility is meant to move, so it is not compared. */
async function unmetSettings(
  hre: HardhatRuntimeEnvironment,
  { token, contract }: Options,
  markets: OptionMarket[],
): Promise<string[]> {
  const { options: wanted, path } = await readSettings(hre);
  if (!wanted) return [];

  const problems: string[] = [];
  const compare = (what: string, found: unknown, given: unknown): void => {
    if (`${found}` !== `${given}`) problems.push(`${what} is ${found}, and ${path} says ${given}.`);
  };
  compare("The options' token", token.address, wanted.token);
  compare("The options' sequencer feed", await contract.sequencerFeed(), wanted.sequencerFeed ?? ZeroAddress);
  for (const { symbol, feed, maxAgeSeconds } of wanted.markets) {
    const market = markets.find((each) => each.symbol === symbol);
    if (!market) {
      problems.push(
        `There is no ${symbol} market, which ${path} names. Add it with options:add-market, which works only before the first deposit.`,
      );
      continue;
    }
    compare(`The ${symbol} market's feed`, market.feed, feed);
    compare(`The ${symbol} market's maxAgeSeconds`, market.maxAge, maxAgeSeconds);
  }
  for (const { symbol, feed, closedAt } of markets)
    if (!closedAt && !wanted.markets.some((each) => each.symbol === symbol))
      problems.push(`There is a ${symbol} market, on the feed ${feed}, which ${path} does not name.`);
  return problems;
}
