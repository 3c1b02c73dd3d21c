// What anyone may send, and a relayer's keeper would: settling expiries, and winding up a dead feed's market.
import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type OptionMarket, type Options, RevertError } from "../../../sdk";
import { transact } from "../../../sdk/core/connection";
import { address, integer } from "../../../sdk/core/input";
import { isLocalChain } from "../../network";
import { DAY, formatTime, nextBlockTime } from "../../time";
import { UserError } from "../../userError";
import { connectOptions, findMarket, formatWad } from "./connect";
import { whyNoPrice } from "./state";

const DEAD_AFTER = 7 * DAY;

export async function settleExpiries(hre: HardhatRuntimeEnvironment, args: { batch: number }): Promise<void> {
  const batch = integer("--batch", args.batch, 1n, 1_000n);
  const options = await connectAtPresent(hre);
  const problems: string[] = [];
  let settled = 0;
  for (const market of await options.markets())
    try {
      settled += await settleMarket(options, market, batch);
    } catch (error) {
      if (!(error instanceof RevertError && error.errorName === "ExpiryNotPriced")) throw error;
      problems.push(
        `The feed of ${market.symbol} gives no price for ${formatTime(error.args[1] as bigint)}. That expiry settles once it does, or 14 days later at the last price seen.`,
      );
    }
  if (problems.length > 0) throw new UserError(problems.join("\n"));
  if (settled === 0) console.log("No expiry is due.");
}

export async function checkFeed(hre: HardhatRuntimeEnvironment, args: { market: string }): Promise<void> {
  const options = await connectAtPresent(hre);
  const [{ contract }, market] = [options, await findLiveMarket(options, args.market)];
  const { marketId, symbol, spot } = market;
  const since = await outageOf(hre, options, market);
  // Only the start and the end of an outage are worth a transaction.
  if (Boolean(spot) === (since !== undefined)) await transact(contract.runner, () => contract.checkFeed(marketId));
  if (spot) return console.log(`${symbol} has a usable price, ${formatWad(spot)}.`);

  console.log(await whyNoPrice(hre, options, market));
  console.log(describeOutage(symbol, Number((await contract.getMarket(marketId)).outageSince)));
}

export async function checkSolvency(hre: HardhatRuntimeEnvironment, args: { account?: string }): Promise<void> {
  const { contract } = await connectAtPresent(hre);
  const check = (account: string): Promise<unknown> => transact(contract.runner, () => contract.checkSolvency(account));
  const named = args.account && address("The account", args.account);
  if (named && (await contract.checkSolvency.staticCall(named))) await check(named);

  for (let flagged; (flagged = await contract.flaggedAccount()) !== ZeroAddress; await check(flagged))
    if (await contract.checkSolvency.staticCall(flagged))
      return console.log(`${flagged} cannot pay. Withdrawals are held until it is liquidated.`);
  console.log("No account is flagged.");
}

export async function closeMarket(hre: HardhatRuntimeEnvironment, args: { market: string }): Promise<void> {
  const options = await connectAtPresent(hre);
  const [{ contract }, market] = [options, await findLiveMarket(options, args.market)];
  const { marketId, symbol, spot } = market;
  const since = await outageOf(hre, options, market);
  if (spot) throw new UserError(`${symbol} has a usable price, so its market cannot be wound up.`);
  if (since === undefined)
    throw new UserError(
      `No outage of the last 14 days is on record. Run options:check-feed ${symbol}, and wait 7 days.`,
    );
  if ((await nextBlockTime(hre)) < since + DEAD_AFTER) throw new UserError(describeOutage(symbol, since));

  await transact(contract.runner, () => contract.closeMarket(marketId));
  const { lastPrice } = await contract.getMarket(marketId);
  console.log(`The ${symbol} market is wound up for good, at ${formatWad(lastPrice)}. Now run options:settle.`);
}

/** Gives how many expiries it finished. */
async function settleMarket({ contract }: Options, { marketId, symbol }: OptionMarket, batch: bigint): Promise<number> {
  let [settled, expiry] = [0, await contract.dueExpiry(marketId)];
  while (expiry !== 0n) {
    await transact(contract.runner, () => contract.settleExpiry(marketId, expiry, batch));
    const next = await contract.dueExpiry(marketId);
    if (next === expiry) continue;

    const price = formatWad(await contract.settlementPrice(marketId, expiry));
    console.log(`Settled the ${symbol} expiry of ${formatTime(expiry)}, at ${price}.`);
    [settled, expiry] = [settled + 1, next];
  }
  return settled;
}

/** A local chain's views see its latest block, which can be old. */
async function connectAtPresent(hre: HardhatRuntimeEnvironment): Promise<Options> {
  if (await isLocalChain(hre)) await hre.network.provider.send("evm_mine");
  return connectOptions(hre);
}

async function findLiveMarket(options: Options, symbol: string): Promise<OptionMarket> {
  const market = await findMarket(options, symbol);
  if (!market.closedAt) return market;
  throw new UserError(`The ${market.symbol} market was wound up at ${formatTime(market.closedAt)}.`);
}

/** When the outage on record began, unless that has lapsed. */
async function outageOf(
  hre: HardhatRuntimeEnvironment,
  { contract }: Options,
  { marketId }: OptionMarket,
): Promise<number | undefined> {
  const since = Number((await contract.getMarket(marketId)).outageSince);
  return (await nextBlockTime(hre)) <= since + 2 * DEAD_AFTER ? since : undefined;
}

function describeOutage(symbol: string, since: number): string {
  const [from, to] = [since + DEAD_AFTER + 59, since + 2 * DEAD_AFTER].map(formatTime);
  return `The outage is on record since ${formatTime(since)}. If it lasts, run options:close-market ${symbol} between ${from} and ${to}.`;
}
