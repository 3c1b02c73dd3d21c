// What the admin and the risk role do, and gifts to the insurance fund.
import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { transact } from "../../../sdk/core/connection";
import { RevertError } from "../../../sdk/core/errors";
import { address, quote } from "../../../sdk/core/input";
import { withTypedErrors } from "../../../sdk/core/reverts";
import { formatAnswer, requirePriceFeed, requireSequencerUp } from "../../deploying/feedFit";
import { marketTerms } from "../../deploying/optionSettings";
import { OPTION_MARKET } from "../../deploying/settings";
import { DAY, formatTime, nextBlockTime, parseWait } from "../../time";
import { UserError } from "../../userError";
import { parseAmount, readToken } from "../common/tokens";
import { connectOptions, findMarket, formatCash, formatVolatility } from "./connect";
import { whyNoPrice } from "./state";

const MAX_MARKETS = 16;
const PERCENT = 10n ** 16n;
const VOL_STEP = 10n * PERCENT;
const VOL_INTERVAL = BigInt(DAY);

export async function addMarket(
  hre: HardhatRuntimeEnvironment,
  args: { symbol: string; feed: string; volatility: string; maxAge: string },
): Promise<void> {
  const options = await connectOptions(hre);
  const [{ contract }, markets] = [options, await options.markets()];
  const market = {
    symbol: args.symbol.toUpperCase(),
    feed: address("The feed", args.feed),
    maxAgeSeconds: parseWait("--max-age", args.maxAge, 600, 2 * DAY),
    volatilityPercent: Number(parseVolatility("--volatility", args.volatility) / (PERCENT / 100n)) / 100,
  };
  if (!OPTION_MARKET.shape.symbol.safeParse(market.symbol).success)
    throw new UserError(`The symbol must be up to ten letters or digits, such as ETH, but is ${quote(args.symbol)}.`);
  if (markets.some(({ symbol }) => symbol === market.symbol))
    throw new UserError(`There is a market for ${market.symbol} already, and a symbol can never be used again.`);
  if (markets.length === MAX_MARKETS) throw new UserError(`There are ${MAX_MARKETS} markets, which is the most.`);
  // Its other refusals are put in better words below.
  await withTypedErrors(() => contract.addMarket.staticCall(marketTerms(market))).catch((error) => {
    if (error instanceof RevertError && error.errorName === "MarketsAreFixed") throw error;
  });
  const sequencer = await contract.sequencerFeed();
  if (sequencer !== ZeroAddress) await requireSequencerUp(hre, sequencer);
  const feed = await requirePriceFeed(hre, market);

  await transact(contract.runner, () => contract.addMarket(marketTerms(market)));
  const { opensAt } = await findMarket(options, market.symbol);
  console.log(
    `Added ${market.symbol}, at ${formatAnswer(feed, feed.latest.answer)} dollars. It trades from ${formatTime(opensAt)}.`,
  );
  console.log(`The doctor expects this under options.markets in the network's file: ${JSON.stringify(market)}`);
}

export async function setVolatility(
  hre: HardhatRuntimeEnvironment,
  args: { market: string; percent: string },
): Promise<void> {
  const options = await connectOptions(hre);
  const [{ contract }, wanted] = [options, parseVolatility("The volatility", args.percent)];
  const market = await findMarket(options, args.market);
  const { marketId, symbol, spot, vol, closedAt } = market;
  const nextStep = async (): Promise<bigint> => (await contract.getMarket(marketId)).volSetAt + VOL_INTERVAL;
  // Times are shown to the minute, and this one must not be too soon.
  const formatStep = (time: bigint): string => formatTime(time + 59n);

  const [present, allowedAt] = [`The volatility of ${symbol} is ${formatVolatility(vol)}`, await nextStep()];
  if (closedAt) throw new UserError(`The ${symbol} market is wound up.`);
  if (wanted === vol) return console.log(`${present} already.`);
  if (!spot) throw new UserError(`${await whyNoPrice(hre, options, market)} Its volatility stays until it has one.`);
  if ((await nextBlockTime(hre)) < allowedAt)
    throw new UserError(`${present}, and moves once a day. The next step is allowed from ${formatStep(allowedAt)}.`);
  const furthest = wanted > vol ? vol + VOL_STEP : vol - VOL_STEP;
  if (wanted > vol + VOL_STEP || wanted < vol - VOL_STEP)
    throw new UserError(
      `${present}, and moves by at most 10 points a day. Set ${formatVolatility(furthest)} now, and go on from there.`,
    );

  await transact(contract.runner, () => contract.setVolatility(marketId, wanted));
  console.log(
    `The volatility of ${symbol} is now ${formatVolatility(wanted)}. The next step is allowed from ${formatStep(await nextStep())}.`,
  );
}

export async function fundInsurance(hre: HardhatRuntimeEnvironment, args: { amount: string }): Promise<void> {
  const options = await connectOptions(hre);
  const { contract } = options;
  const token = await readToken(contract.runner ?? hre.ethers.provider, options.token.address);
  const amount = token.parse("The amount", args.amount);
  if (amount === 0n) throw new UserError("The amount must be above zero.");

  await token.allow(options.address, amount);
  await transact(contract.runner, () => contract.fundInsurance(amount));
  const fund = formatCash(await contract.insuranceFund());
  console.log(`Gave ${token.format(amount)}, which nobody can take back. The fund has ${fund} ${token.symbol}.`);
}

/** From percent, to 18 decimals. */
function parseVolatility(option: string, text: string): bigint {
  const vol = parseAmount(option, text.replace(/%$/, ""), 2n) * (PERCENT / 100n);
  if (vol >= 10n * PERCENT && vol <= 300n * PERCENT) return vol;
  throw new UserError(`${option} must be in percent a year, from 10 to 300, but is ${quote(text)}.`);
}
