// The exchange reads a match's feed as a probability, so a feed of a price is a mistake there.
import { formatUnits, type Provider, ZeroAddress } from "ethers";
import type { SBET } from "../../typechain-types";
import { providerOf } from "../core/connection";
import { InvalidInputError } from "../core/errors";
import { type Feed, pairOf, readFeed } from "../core/feeds";
import { quote } from "../core/input";
import { isResolverMatch } from "./match";

const INSTEAD = "For a bet on a price, use PriceBets";

/** Throws unless the address is a feed, and one that could be of a probability. */
export async function requireProbabilityFeed(
  provider: Provider,
  address: string,
  isPriceAllowed: boolean,
): Promise<void> {
  const feed = await readFeed(provider, address);
  if (!feed) throw new InvalidInputError("feed", `${address} does not answer decimals() and latestRoundData()`);
  const misreading = !isPriceAllowed && misreadingOf(feed);
  if (misreading) throw new InvalidInputError("feed", `${misreading}. ${INSTEAD}, or else pass acceptPriceFeed`);
}

/** Undefined unless the match has a feed that looks like a price. */
export async function priceFeedWarning(exchange: SBET, matchId: bigint): Promise<string | undefined> {
  // A resolver stands in the feed's place.
  const address = isResolverMatch(matchId) ? ZeroAddress : await exchange.matchOracle(matchId);
  const feed = address === ZeroAddress ? undefined : await readFeed(providerOf(exchange.runner), address);
  const misreading = feed && misreadingOf(feed);
  return misreading && `The feed of match ${matchId} ${misreading}. ${INSTEAD}.`;
}

/** A price of under 1 is a valid probability, so only its name gives it away. */
function misreadingOf(feed: Feed): string | undefined {
  const { decimals, description, latest } = feed;
  const isInRange = latest.answer >= 0n && latest.answer <= 10n ** decimals;
  if (isInRange && !pairOf(feed)) return undefined;

  const effect = isInRange
    ? `would pay the long side ${formatUnits((latest.answer * 10_000n) / 10n ** decimals, 2)}% of the stakes`
    : "is not from 0 to 1, and so cannot settle the match";
  const name = description && `, ${quote(description)}`;
  return `looks like a price${name}. The exchange reads its answer as a probability, and the present one ${effect}`;
}
