// Where an account has taken part. That is only where to look: the contracts say what each place pays.
import { type Interface, type Log, type LogDescription, type Provider, ZeroAddress, zeroPadValue } from "ethers";
import { latestBlock } from "./connection";
import { InvalidInputError, SbetError } from "./errors";
import { address, fields, list, quote, uint } from "./input";
import { scanLogs } from "./logs";

/** One place, for the `Claimable`s of its kind. */
export interface Participation {
  kind: "match" | "pool" | "market" | "liquidity" | "nft-bet" | "held-nft" | "held-payment";
  /** Of the match, pool, market or NFT. Zero for a held payment. */
  placeId: bigint;
  /** The token of a match or a held payment, or a held NFT's collection. Otherwise the zero address. */
  asset: string;
}

export interface ClaimOptions {
  /** A `Relayer`, to ask where the account has taken part. It can hide a place, but every amount is the chain's. */
  relayer?: {
    participations(
      account: string,
      query: { cursor?: string; limit?: number },
    ): Promise<{ items: Participation[]; next?: string; block?: number }>;
  };
}

/** One account's places, each once, and the block at which to read them all. */
export interface Search {
  account: string;
  blockTag: number;
  places: Participation[];
}

interface Emitter {
  target: unknown;
  interface: Interface;
}

/** For each log that shows a place: its kind, the fields that name accounts, and those that name the place. */
const SIGNS: Record<string, { kind: Participation["kind"]; who: string[]; id?: string; asset?: string } | undefined> = {
  LogTrade: { kind: "match", who: ["takerAccount", "makerAccount"], id: "matchId", asset: "token" },
  SpreadBooked: { kind: "match", who: ["matcher"], id: "matchId", asset: "token" },
  PoolJoined: { kind: "pool", who: ["user"], id: "poolId" },
  SharesBought: { kind: "market", who: ["buyer"], id: "marketId" },
  LiquiditySeeded: { kind: "liquidity", who: ["provider"], id: "marketId" },
  NFTBetCreated: { kind: "nft-bet", who: ["sideA"], id: "matchId" },
  NFTBetMatched: { kind: "nft-bet", who: ["sideA", "sideB"], id: "matchId" },
  NFTHeld: { kind: "held-nft", who: ["user"], id: "nftId", asset: "nftAddress" },
  PaymentHeld: { kind: "held-payment", who: ["account"], asset: "asset" },
};

/** In a range this short, one query for everybody's logs costs less than one for each topic that names an account. */
const SHORT_RANGE = 100;
const [PAGE_SIZE, MAX_PAGES] = [200, 250];

export function participationsIn({ name, args }: LogDescription): (Participation & { account: string })[] {
  const sign = SIGNS[name];
  if (!sign) return [];
  const place = {
    kind: sign.kind,
    placeId: sign.id ? args[sign.id] : 0n,
    asset: sign.asset ? args[sign.asset] : ZeroAddress,
  };
  return [...new Set(sign.who.map((field) => args[field] as string))].map((account) => ({ ...place, account }));
}

/** By the relayer, if there is one, as far as it has read the chain, and by these contracts' logs from there. */
export async function findPlaces(
  provider: Provider,
  { account, emitters, startBlock }: { account: string; emitters: Emitter[]; startBlock: number },
  options: ClaimOptions = {},
): Promise<Search> {
  const { relayer } = fields("options", options);
  const told = relayer === undefined ? { places: [], block: -1 } : await ask(relayer, account);
  const { number: blockTag } = await latestBlock(provider);
  const query = queryOf(provider, emitters, account);
  const logs = await scanLogs(query, Math.max(startBlock, told.block + 1), blockTag, provider);

  const logged = logs
    .sort((a, b) => a.blockNumber - b.blockNumber || a.index - b.index)
    .flatMap((log) => emitters.find(({ target }) => target === log.address)?.interface.parseLog(log) ?? [])
    .flatMap(participationsIn)
    .filter((place) => place.account === account);
  const unique = new Map(
    [...told.places, ...logged].map((each) => [`${each.kind} ${each.placeId} ${each.asset}`, each]),
  );
  return { account, blockTag, places: [...unique.values()] };
}

function queryOf(
  provider: Provider,
  emitters: Emitter[],
  account: string,
): (from: number, to: number) => Promise<Log[]> {
  // For each of a log's three indexed fields, the events that have an account there.
  const byTopic = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const emitter of emitters)
    emitter.interface.forEachEvent(({ name, inputs, topicHash }) => {
      for (const [at, input] of inputs.filter(({ indexed }) => indexed).entries())
        if (SIGNS[name]?.who.includes(input.name)) byTopic[at].add(topicHash);
    });
  const everybodys = [[...new Set(byTopic.flatMap((events) => [...events]))]];
  const own = byTopic.flatMap((events, at) =>
    events.size === 0 ? [] : [[[...events], ...Array<null>(at).fill(null), zeroPadValue(account, 32)]],
  );
  const address = emitters.map(({ target }) => target as string);

  return async (fromBlock, toBlock) => {
    const pages: Log[][] = [];
    for (const topics of toBlock - fromBlock < SHORT_RANGE ? [everybodys] : own)
      pages.push(await provider.getLogs({ address, topics, fromBlock, toBlock }));
    return pages.flat();
  };
}

/** The block is the first page's, as a place that came later may sort before the cursor. */
async function ask(
  relayer: NonNullable<ClaimOptions["relayer"]>,
  account: string,
): Promise<{ places: Participation[]; block: number }> {
  if (typeof relayer?.participations !== "function")
    throw new InvalidInputError("relayer", `must be a Relayer, but is ${quote(relayer)}`);
  const pages = [await relayer.participations(account, { limit: PAGE_SIZE })];
  for (let cursor = pages[0].next; cursor; cursor = pages[pages.length - 1].next) {
    if (pages.length === MAX_PAGES) throw badAnswer(`It lists over ${PAGE_SIZE * MAX_PAGES} places.`);
    pages.push(await relayer.participations(account, { cursor, limit: PAGE_SIZE }));
  }
  try {
    const places = pages.flatMap(({ items }) => list("items", items).slice(0, PAGE_SIZE)).flatMap(checkPlace);
    return { places, block: Number(uint("block", pages[0].block as number, 53)) };
  } catch (error) {
    throw badAnswer((error as Error).message);
  }
}

/** A field that its kind does not use is cleared, or one place could be listed many times. */
function checkPlace({ kind, placeId, asset }: Participation): Participation[] {
  const sign = Object.values(SIGNS).find((each) => each?.kind === kind);
  if (!sign) return [];
  return [
    {
      kind,
      placeId: sign.id ? uint("placeId", placeId) : 0n,
      asset: sign.asset ? address("asset", asset) : ZeroAddress,
    },
  ];
}

function badAnswer(fault: string): SbetError {
  return new SbetError("REQUEST_FAILED", `The relayer's list of the account's places cannot be used. ${fault}`);
}
