import { toBeHex } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type Exchange, MatchStatus, type PriceBet, PriceBets, RevertError } from "../../../sdk";
import { readFeed } from "../../../sdk/core/feeds";
import { address, uint } from "../../../sdk/core/input";
import { eventIn } from "../../../sdk/core/logs";
import { hasRefunds, NO_PRICE_BETS } from "../../deploying/features";
import { formatAnswer, requirePriceFeed } from "../../deploying/feedFit";
import { formatTable, printable } from "../../terminal";
import { DAY, formatTime, nextBlockTime, parseTime, parseWait } from "../../time";
import { UserError } from "../../userError";
import { connectOperator, deployedAddress } from "../common/connect";
import { recentLogs } from "../common/recentLogs";
import { parseAmount } from "../common/tokens";
import { connectOptions, findMarket } from "./connect";

const HOUR = 3_600;
/** In the order of the contract's `Verdict`. */
const VERDICTS = ["pending", "yes", "no", "refunded, as the feed had no fresh price then"];

interface Connection {
  bets: PriceBets;
  exchange: Exchange;
}

export async function openPriceBet(
  hre: HardhatRuntimeEnvironment,
  args: { feed: string; price: string; time: string; closes?: string; maxAge: string },
): Promise<void> {
  const [{ bets }, now] = [await connectPriceBets(hre), await nextBlockTime(hre)];
  const time = parseTime("The time", args.time, now);
  const closesAt = args.closes === undefined ? time - HOUR : parseTime("--closes", args.closes, now);
  if (closesAt <= now) throw new UserError("By default bets stop an hour before the time, so give --closes.");
  if (closesAt >= time) throw new UserError(`--closes must be before the time, which is ${formatTime(time)}.`);
  if (time > now + 5 * 365 * DAY) throw new UserError("The time must be within 5 years.");
  const maxAge = parseWait("--max-age", args.maxAge, HOUR, 2 * DAY);
  const feed = await findFeed(hre, args.feed);
  const { decimals } = await requirePriceFeed(hre, { feed, maxAgeSeconds: maxAge });
  const bet = { feed, price: parsePrice(args.price, decimals), time, closesAt, maxAge };

  const matchId = await bets.contract.computeMatchId(bet);
  const isOpen = await bets.get(matchId).then(Boolean, (error: unknown) => {
    if (error instanceof RevertError && error.errorName === "UnknownPriceBet") return false;
    throw error;
  });
  if (!isOpen) await bets.open(bet);
  console.log(`${isOpen ? "Already opened" : "Opened"}: ${await titleOf(hre, await bets.get(matchId))}.`);
  console.log(`It trades until ${formatTime(closesAt)}, as the match ${toBeHex(matchId, 32)}.`);
}

export async function settlePriceBets(hre: HardhatRuntimeEnvironment, args: { match?: string }): Promise<void> {
  const [connection, now] = [await connectPriceBets(hre), await nextBlockTime(hre)];
  const { bets } = connection;
  const isNamed = args.match !== undefined;
  const problems: string[] = [];
  let settled = 0;
  for (const matchId of isNamed ? [uint("The match", args.match as string)] : await listBets(hre, bets)) {
    const bet = await bets.get(matchId);
    const stage = await stageOf(connection, matchId, bet, now);
    if (stage !== "due" && !isNamed) continue;
    const title = await titleOf(hre, bet);
    if (stage === "settled") return console.log(`${title}: it is settled already.`);
    if (stage !== "due") throw new UserError(`${title}: its time has not passed.`);
    try {
      const { verdict } = eventIn(await bets.settle(matchId), bets.contract, "PriceBetSettled");
      console.log(`${title}: ${VERDICTS[Number(verdict)]}.`);
      settled++;
    } catch (error) {
      // Anyone can open a bet on a feed of their own, and it must not hold up the rest.
      if (!(error instanceof RevertError)) throw error;
      const silence = `its feed does not answer. If that lasts, it is refunded from ${formatTime(Number(bet.time) + 7 * DAY + 60)}.`;
      problems.push(`${title}: ${error.errorName === "PriceBetPending" ? silence : error.message}`);
    }
  }
  if (problems.length > 0) throw new UserError(problems.join("\n"));
  if (settled === 0) console.log("No bet on a price is due.");
}

export async function showPriceBets(hre: HardhatRuntimeEnvironment): Promise<void> {
  const [connection, now] = [await connectPriceBets(hre), await nextBlockTime(hre)];
  const rows: string[][] = [];
  for (const matchId of await listBets(hre, connection.bets)) {
    const bet = await connection.bets.get(matchId);
    rows.push([await titleOf(hre, bet), await stageOf(connection, matchId, bet, now), bet.feed, toBeHex(matchId, 32)]);
  }
  console.log(
    rows.length === 0 ? "There is no bet on a price." : formatTable([["Bet", "Stage", "Feed", "Id"], ...rows]),
  );
}

/** In the feed's decimals. */
export function parsePrice(text: string, decimals: bigint): bigint {
  const price = parseAmount("The price", text, decimals);
  if (price === 0n || price > 10n ** (12n + decimals))
    throw new UserError("The price must be above zero, and at most a trillion.");
  return price;
}

async function connectPriceBets(hre: HardhatRuntimeEnvironment): Promise<Connection> {
  const { exchange, runner } = await connectOperator(hre);
  if (!(await hasRefunds(hre))) throw new UserError(NO_PRICE_BETS);
  return { exchange, bets: await PriceBets.connect(await deployedAddress(hre, "PriceResolver"), runner) };
}

/** @param given An address, or the symbol of an options market. */
async function findFeed(hre: HardhatRuntimeEnvironment, given: string): Promise<string> {
  if (/^0x/i.test(given) || !(await hre.deployments.getOrNull("OptionsExchange"))) return address("The feed", given);
  return (await findMarket(await connectOptions(hre), given)).feed;
}

async function listBets(hre: HardhatRuntimeEnvironment, { contract }: PriceBets): Promise<bigint[]> {
  const first = (await hre.deployments.get("PriceResolver")).receipt?.blockNumber ?? 0;
  const { logs, since } = await recentLogs(
    (from, to) => contract.queryFilter(contract.filters.PriceBetOpened(), from, to),
    first,
    await hre.ethers.provider.getBlockNumber(),
  );
  if (since > first) console.log(`The node's logs were searched from block ${since}. Name an older bet by its id.`);
  return logs.map(({ args }) => args.matchId);
}

async function stageOf({ exchange }: Connection, matchId: bigint, bet: PriceBet, now: number): Promise<string> {
  if (Number((await exchange.contract.getMatchState(matchId)).status) === MatchStatus.Finalized) return "settled";
  if (now > bet.time) return "due";
  return now < bet.closesAt ? "open" : "closed";
}

async function titleOf(hre: HardhatRuntimeEnvironment, { feed: address, price, time }: PriceBet): Promise<string> {
  const feed = await readFeed(hre.ethers.provider, address);
  const name = printable(feed?.description.slice(0, 60) || address);
  const level = feed && feed.decimals <= 18n ? formatAnswer(feed, price) : `the answer ${price}`;
  return `${name} at or above ${level} at ${formatTime(time)}`;
}
