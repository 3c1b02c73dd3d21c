// What a Chainlink feed says of itself.
import { isError, type Provider } from "ethers";
import { bind } from "./bind";
import { isRevert } from "./reverts";

export interface FeedRound {
  roundId: bigint;
  answer: bigint;
  startedAt: bigint;
  updatedAt: bigint;
}

export interface Feed {
  decimals: bigint;
  /** Its own words, such as "ETH / USD". Empty if it has none. */
  description: string;
  latest: FeedRound;
  /** Undefined for a round that it does not have. */
  round(id: bigint): Promise<FeedRound | undefined>;
}

interface Binding {
  decimals(): Promise<bigint>;
  description(): Promise<string>;
  latestRoundData(): Promise<FeedRound>;
  getRoundData(id: bigint): Promise<FeedRound>;
}

const ROUND = "(uint80 roundId, int256 answer, uint256 startedAt, uint256 updatedAt, uint80 answeredInRound)";
const abi = [
  "function decimals() view returns (uint8)",
  "function description() view returns (string)",
  `function latestRoundData() view returns ${ROUND}`,
  `function getRoundData(uint80) view returns ${ROUND}`,
];

/** Undefined if the address does not answer as a feed. A node that fails is not taken for that, and throws. */
export async function readFeed(provider: Provider, address: string): Promise<Feed | undefined> {
  const feed = bind<Binding>({ abi }, address, provider);
  const [decimals, latest, description = ""] = await Promise.all([
    answerTo(feed.decimals()),
    answerTo(feed.latestRoundData()),
    answerTo(feed.description()),
  ]);
  if (decimals === undefined || !latest) return undefined;

  const round = async (id: bigint): Promise<FeedRound | undefined> => {
    const found = await answerTo(feed.getRoundData(id));
    return found?.updatedAt ? found : undefined;
  };
  return { decimals, description, latest, round };
}

/** The asset and the currency of a feed that is named as Chainlink names a price. */
export function pairOf({ description }: Feed): { asset: string; currency: string } | undefined {
  const [, asset, currency] = /([\w.+-]+)(?: \/ |\/(?=USD|ETH|BTC|EUR))(\w+)/.exec(description.slice(0, 100)) ?? [];
  return asset === undefined ? undefined : { asset, currency };
}

function answerTo<T>(call: Promise<T>): Promise<T | undefined> {
  return call.catch((error: unknown) => {
    const hasReverted = isRevert(error) || /revert|opcode/i.test((error as Error).message);
    if (hasReverted || isError(error, "BAD_DATA")) return undefined;
    throw error;
  });
}
