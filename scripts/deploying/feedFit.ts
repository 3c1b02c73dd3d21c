// Whether a feed is fit for a market or a bet, whose feed can never be changed.
import { formatUnits } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type Feed, pairOf, readFeed } from "../../sdk/core/feeds";
import { printable } from "../terminal";
import { formatTime, formatWait, nextBlockTime } from "../time";
import { UserError } from "../userError";

/** How many of a feed's rounds are read to find its heartbeat. */
const ROUNDS = 24n;
/** Fewer long gaps than this may be outages, and not the heartbeat. */
const HABIT = 3;
const SEQUENCER_GRACE = 3_600;

export interface FeedUse {
  feed: string;
  maxAgeSeconds: number;
  /** A market's. Its feed must be the price of that in dollars. */
  symbol?: string;
}

/** Throws what makes the feed unfit, and prints what is only doubtful. */
export async function requirePriceFeed(hre: HardhatRuntimeEnvironment, use: FeedUse): Promise<Feed> {
  const feed = await requireFeed(hre, use.feed);
  const { answer, roundId, updatedAt } = feed.latest;
  const [name, maxAge] = [nameOf(use.feed, feed), formatWait(use.maxAgeSeconds)];
  if (answer <= 0n) throw new UserError(`${name} answers ${answer}, which is not a price.`);
  if (feed.decimals > 18n) throw new UserError(`${name} has ${feed.decimals} decimals, and the most is 18.`);
  if (use.symbol) checkPair(name, feed, use.symbol);
  if ((await nextBlockTime(hre)) - Number(updatedAt) > use.maxAgeSeconds)
    throw new UserError(`${name} last answered at ${formatTime(updatedAt)}, which is over the ${maxAge} allowed.`);
  if ((await feed.round(roundId))?.answer !== answer)
    throw new UserError(`${name} does not give its rounds with getRoundData(), so nothing could settle on it.`);

  const gaps = (await gapsOf(feed)).filter((gap) => gap > use.maxAgeSeconds);
  const silence = `${name} has lately been silent for up to ${formatWait(Math.max(0, ...gaps))}, and a price may be only ${maxAge} old. Allow more than its heartbeat.`;
  if (gaps.length >= HABIT) throw new UserError(silence);
  if (gaps.length > 0) console.log(`Warning: ${silence}`);
  if (roundId >> 64n === 0n)
    console.log(`Warning: ${name} has no phases. If it is an aggregator, use its proxy, which outlives it.`);
  return feed;
}

/** That feed answers 0 while the sequencer is up, and `startedAt` is when that began. */
export async function requireSequencerUp(hre: HardhatRuntimeEnvironment, address: string): Promise<void> {
  const feed = await requireFeed(hre, address);
  const [{ answer, startedAt }, name] = [feed.latest, nameOf(address, feed)];
  if (answer !== 0n && answer !== 1n)
    throw new UserError(`${name} answers ${answer}, and a sequencer's feed answers 0 or 1.`);
  if (answer === 1n || startedAt === 0n) throw new UserError(`${name} does not say that the sequencer is up.`);
  const usableAt = Number(startedAt) + SEQUENCER_GRACE;
  if ((await nextBlockTime(hre)) <= usableAt)
    throw new UserError(`The sequencer has just come back, so no price is usable until ${formatTime(usableAt)}.`);
}

/** An answer in whole units, such as dollars. */
export function formatAnswer({ decimals }: Feed, answer: bigint): string {
  return formatUnits(answer, decimals).replace(/\.0$/, "");
}

export function nameOf(address: string, { description }: Feed): string {
  return description ? `The feed ${address} ("${printable(description.slice(0, 60))}")` : `The feed ${address}`;
}

async function requireFeed(hre: HardhatRuntimeEnvironment, address: string): Promise<Feed> {
  if ((await hre.ethers.provider.getCode(address)) === "0x")
    throw new UserError(`There is no contract at ${address} on this network.`);
  const feed = await readFeed(hre.ethers.provider, address);
  if (feed) return feed;
  throw new UserError(`${address} is not a Chainlink feed: it does not answer decimals() and latestRoundData().`);
}

function checkPair(name: string, feed: Feed, symbol: string): void {
  const pair = pairOf(feed);
  const price = formatAnswer(feed, feed.latest.answer);
  if (!pair) return console.log(`Warning: ${name} is not named as a price. Check that ${symbol} is ${price} dollars.`);
  if (!/^USD[A-Z]?$/.test(pair.currency)) throw new UserError(`${name} is not a price in dollars.`);
  // Either may be a wrapped form of the other, as WBTC is of BTC.
  const asset = pair.asset.toUpperCase().replace(/[^A-Z0-9]/g, "");
  if (!asset.endsWith(symbol) && !symbol.endsWith(asset)) throw new UserError(`${name} is not the price of ${symbol}.`);
}

/** The seconds between its latest rounds, within the present phase. */
async function gapsOf(feed: Feed): Promise<number[]> {
  const gaps: number[] = [];
  let later = feed.latest;
  for (let back = 1n; back <= ROUNDS && back < BigInt.asUintN(64, feed.latest.roundId); back++) {
    const round = await feed.round(feed.latest.roundId - back);
    if (!round) break;
    gaps.push(Number(later.updatedAt - round.updatedAt));
    later = round;
  }
  return gaps;
}
