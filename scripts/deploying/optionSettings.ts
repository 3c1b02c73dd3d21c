// The `options` entry of a network's file. Its token, feeds and ages are fixed for the contract's life.
import { parseUnits } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { readToken } from "../tasks/common/tokens";
import { UserError } from "../userError";
import { ROLLUPS } from "./chains";
import { requirePriceFeed, requireSequencerUp } from "./feedFit";
import { type MarketSettings, readSettings } from "./settings";
import { wants } from "./wanted";

/** The contract's `MarketTerms`, in a form that a deployment's record can hold. */
export function marketTerms(market: MarketSettings): { symbol: string; feed: string; maxAge: number; vol: string } {
  const { symbol, feed, maxAgeSeconds: maxAge, volatilityPercent } = market;
  return { symbol, feed, maxAge, vol: `${parseUnits(volatilityPercent.toFixed(2), 16)}` };
}

/** Throws for an entry that OptionsExchange would refuse, or should. Once it is deployed, the doctor judges it. */
export async function checkOptionSettings(hre: HardhatRuntimeEnvironment): Promise<void> {
  const { options, parts, path } = await readSettings(hre);
  if (await hre.deployments.getOrNull("OptionsExchange")) return;
  if (!options && parts?.includes("options"))
    throw new UserError(`${path} asks for options, so it must name their token and markets under "options".`);
  if (!options) return;
  if (!(await wants(hre, "options")))
    return console.log(`Warning: ${path} has "options", but its "parts" leave them out, so they are not deployed.`);

  const check = (entry: string, checking: Promise<unknown>): Promise<unknown> =>
    checking.catch((error: unknown) => {
      throw error instanceof UserError ? new UserError(`${path}, options.${entry}: ${error.message}`) : error;
    });
  await check("token", checkToken(hre, options.token));
  if (options.sequencerFeed) await check("sequencerFeed", requireSequencerUp(hre, options.sequencerFeed));
  else await warnOfSequencer(hre);
  for (const [index, market] of options.markets.entries())
    await check(`markets.${index}`, requirePriceFeed(hre, market));
}

export const NO_SEQUENCER_FEED =
  "This chain is a rollup, and the options have no sequencerFeed. After an outage, traders can be liquidated before they can add margin.";

export async function isRollup(hre: HardhatRuntimeEnvironment): Promise<boolean> {
  return ROLLUPS.includes(Number(await hre.getChainId()));
}

async function warnOfSequencer(hre: HardhatRuntimeEnvironment): Promise<void> {
  if (await isRollup(hre)) console.log(`Warning: ${NO_SEQUENCER_FEED} It cannot be added later.`);
}

async function checkToken(hre: HardhatRuntimeEnvironment, address: string): Promise<void> {
  const { contract, symbol } = await readToken(hre.ethers.provider, address);
  const decimals = await contract.decimals().catch(() => undefined);
  if (decimals === undefined || decimals > 18n)
    throw new UserError(`${address} must answer decimals() with 18 or fewer.`);
  if (!/USD|DAI/i.test(symbol))
    console.log(`Warning: options count one ${symbol} as one dollar. Check that ${address} is a dollar token.`);
}
