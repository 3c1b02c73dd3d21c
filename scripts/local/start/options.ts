// Options and bets on prices: their money, their maker's prices, and a price of ETH that moves.
import { setTimeout as sleep } from "node:timers/promises";
import { parseUnits, type Signer } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { Book } from "../../../examples/maker";
import { serveOptionQuotes } from "../../../examples/optionsMaker";
import { MAX_PRICE, optionMark, Options, PriceBets, type Relayer } from "../../../sdk";
import type { TestFeed } from "../../../typechain-types";
import { chainTime, DAY } from "../../time";
import { connectLocally, fund } from "../deployment";
import { connectTestFeed, latestAnswer } from "../feed";

/** In dollars, for the maker and for the keeper. */
const CASH = "1000000";
/** The price in dollars, and the days until it counts. */
const BETS = [
  [2_000, 7],
  [2_200, 30],
];
const TICK_MS = 5_000;
/** The most that a tick moves the price. That comes to a volatility of about 60% a year. */
const TICK = 0.0004;
const DOLLAR = 10n ** 18n;
const PERCENT = MAX_PRICE / 100n;

export async function repeatPrice(hre: HardhatRuntimeEnvironment): Promise<void> {
  const feed = (await connectTestFeed(hre)) as TestFeed;
  await feed.report(await latestAnswer(feed));
}

/** Gives each of `holders` its margin, and opens the bets. */
export async function seedOptions(
  hre: HardhatRuntimeEnvironment,
  holders: readonly { address: string }[],
): Promise<void> {
  const {
    accounts: [operator],
    token6,
  } = await connectLocally(hre);
  const deployment = { contracts: await hre.deployments.all() };
  const [options, bets] = [await Options.connect(deployment, operator), await PriceBets.connect(deployment, operator)];
  const cash = parseUnits(CASH, options.token.decimals);
  await fund(token6, operator, cash * BigInt(holders.length), options.address);
  for (const { address } of holders) await options.contract.deposit(address, cash);

  const feed = (await connectTestFeed(hre)) as TestFeed;
  const today = Math.floor(Date.now() / 1000 / DAY) * DAY;
  for (const [dollars, days] of BETS) {
    const time = today + days * DAY + 8 * 3_600;
    await bets.open({ feed: await feed.getAddress(), price: dollars * 1e8, time, closesAt: time - 3_600 });
  }
}

/** Starts the sample quote server, and gives the setting with which a relayer calls it. */
export async function serveSampleQuotes(
  hre: HardhatRuntimeEnvironment,
  maker: Signer & { address: string },
): Promise<Record<string, string>> {
  const { url } = await serveOptionQuotes(await Options.connect({ contracts: await hre.deployments.all() }, maker));
  return { SBET_OPTION_SERVERS: JSON.stringify([{ name: "sample", address: maker.address, url }]) };
}

/** Walks the price at random, from wherever `feed:move` has left it. That also keeps it fresh after the clock jumps. */
export async function walkFeed(hre: HardhatRuntimeEnvironment): Promise<never> {
  const feed = (await connectTestFeed(hre)) as TestFeed;
  const tick = async (): Promise<unknown> => {
    const cents = (Number(await latestAnswer(feed)) / 1e6) * (1 + TICK * (2 * Math.random() - 1));
    return feed.report(BigInt(Math.max(1, Math.round(cents))) * 10n ** 6n);
  };
  for (let last = ""; ; await sleep(TICK_MS))
    await tick().catch(({ message }: Error) => message === last || console.error(`Local feed: ${(last = message)}`));
}

/** Gives a function that prices the open bets on the options markets' feeds, to a whole percent. */
export async function priceBetBooks(hre: HardhatRuntimeEnvironment, relayer: Relayer): Promise<() => Promise<Book[]>> {
  const options = await Options.connect({ contracts: await hre.deployments.all() }, hre.ethers.provider);
  return async () => {
    const [{ items }, markets] = await Promise.all([relayer.priceBets({ status: "open" }), options.markets()]);
    const now = BigInt(await chainTime(hre));
    return items.flatMap(({ matchId, token, feed, price, decimals, time }) => {
      const { spot, vol = 0n } = markets.find((market) => market.feed === feed) ?? {};
      if (!spot || time <= now || price <= 0n) return [];

      // A call is worth less, for each dollar more of strike, by the chance that it ends in the money.
      const strike = (price * DOLLAR) / 10n ** BigInt(decimals);
      const callAt = (level: bigint): bigint =>
        optionMark(spot, { secondsLeft: time - now, strike: level, isCall: true, vol });
      const gap = strike / 10_000n + 1n;
      const chance = ((callAt(strike) - callAt(strike + gap)) * MAX_PRICE) / gap;
      return [{ matchId, token, price: (chance / PERCENT) * PERCENT }];
    });
  };
}
