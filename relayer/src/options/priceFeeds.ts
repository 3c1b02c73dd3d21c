// The feeds whose price bets are listed.
import { and, eq, not } from "drizzle-orm";
import { Contract, type Provider } from "ethers";
import { RevertError, withTypedErrors } from "../../../sdk/core";
import type { Options } from "../../../sdk/options";
import { ConfigError } from "../core/config";
import type { Database } from "../store/database";
import { among } from "../store/lists";
import { priceFeeds } from "../store/schema";
import { storable } from "../store/text";

const FEED = ["function decimals() view returns (uint8)", "function description() view returns (string)"];
const MAX_DECIMALS = 77;

/** Brings the store into line with the setting. A feed is read only once, so one that dies stays listed. */
export async function trustFeeds(db: Database, provider: Provider, feeds: string[]): Promise<void> {
  await db.delete(priceFeeds).where(and(eq(priceFeeds.hasOptions, false), not(among(priceFeeds.feed, feeds))));
  const known = (await db.select().from(priceFeeds)).map(({ feed }) => feed);
  for (const feed of feeds.filter((each) => !known.includes(each)))
    await db
      .insert(priceFeeds)
      .values({ feed, ...(await readFeed(provider, feed)), hasOptions: false })
      .onConflictDoNothing();
}

/** The feed itself is not asked, as one that has died must not stop the indexer. */
export async function trustMarketFeed(db: Database, { contract }: Options, marketId: bigint): Promise<void> {
  const { feed, symbol, decimals } = await contract.getMarket(marketId);
  await db
    .insert(priceFeeds)
    .values({ feed, description: `${symbol} / USD`, decimals: Number(decimals), hasOptions: true })
    .onConflictDoUpdate({ target: priceFeeds.feed, set: { hasOptions: true } });
}

async function readFeed(provider: Provider, feed: string): Promise<{ description: string; decimals: number }> {
  const contract = new Contract(feed, FEED, provider);
  const notAFeed = new ConfigError(`SBET_PRICE_FEEDS: ${feed} is not a Chainlink feed on this chain.`);
  if ((await provider.getCode(feed)) === "0x") throw notAFeed;

  const [description, decimals] = await withTypedErrors(() =>
    Promise.all([contract.description(), contract.decimals()]),
  ).catch((error) => Promise.reject(error instanceof RevertError ? notAFeed : error));
  if (decimals > MAX_DECIMALS) throw notAFeed;
  return { description: storable(description).slice(0, 100) || feed, decimals: Number(decimals) };
}
