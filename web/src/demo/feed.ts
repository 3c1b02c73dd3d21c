// Moves the local feed, to which anyone can report, and the chain's clock with it.
import { Contract, type Signer } from "ethers";
import { Options, PriceBets, SbetError } from "../../../sdk";
import type { Site } from "../core/site";
import { DAY, HOUR } from "../core/time";
import type { PriceProps } from "../shell/demoSlot";
import { LocalNode } from "./node";

export const FEED_DECIMALS = 8;

const TEST_FEED = ["function report(int192)", "function latestRoundData() view returns (uint80, int256)"];
const SELLERS_AT_ONCE = 10;

/** After a jump in time the feed would be stale, which stops options and refunds bets on prices. */
export async function refreshFeed(site: Site, signer: Signer): Promise<void> {
  const address = site.deployment.contracts.TestFeed?.address;
  if (!address) return;
  const feed = new Contract(address, TEST_FEED, signer);
  const [, answer] = await feed.latestRoundData();
  await (await feed.report(answer)).wait();
}

/** Winds the clock past `time`, with `price` in force then, and settles what was waiting for it. */
export async function playPrice(
  site: Site,
  { feed: address, time, matchId }: PriceProps,
  price: bigint,
): Promise<void> {
  const { provider } = new LocalNode(site);
  const signer = (await provider.listAccounts()).at(-1) as Signer;
  const feed = new Contract(address, TEST_FEED, signer);
  const now = async (): Promise<number> => (await provider.getBlock("latest"))?.timestamp ?? 0;
  const end = Number(time);
  if ((await now()) >= end) throw new SbetError("MATCH_CLOSED", "Its time has passed.");

  // Without a report each day on the way, a bet whose time is passed over would be refunded.
  for (let moment = (await now()) + DAY; moment < end - HOUR; moment += DAY) {
    await refreshFeed(site, signer);
    await provider.send("evm_mine", [moment]);
  }
  await refreshFeed(site, signer);
  // The price arrives early, as withdrawals wait for 15 minutes after a jump.
  for (const moment of [end - HOUR / 2, end - 30, end + 1]) {
    if (moment > (await now())) await provider.send("evm_mine", [moment]);
    await (await feed.report(price)).wait();
  }

  if ("OptionsExchange" in site.deployment.contracts) {
    const options = await Options.connect(site.deployment, signer);
    for (const { marketId } of await options.markets())
      for (let due; (due = await options.contract.dueExpiry(marketId)) !== 0n;)
        await (await options.contract.settleExpiry(marketId, due, SELLERS_AT_ONCE)).wait();
  }
  if (matchId === undefined) return;
  await (await PriceBets.connect(site.deployment, signer)).settle(matchId).catch((error) => {
    // The keeper may have been first.
    if (error.errorName !== "MatchAlreadyFinalized") throw error;
  });
}
