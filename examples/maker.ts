// A market maker. It keeps three orders on each side of every open book, around a fair price.
// With `npm start` running: MAKER_KEY=0x... npx ts-node examples/maker.ts
import { setTimeout as sleep } from "node:timers/promises";
import { JsonRpcProvider, parseUnits, type Signer, Wallet } from "ethers";
import { BookMaker, type BookMakerOptions, type LineLadder, MAX_PRICE, Relayer, type Rung } from "../sdk";
import { fairPrice } from "./fairPrices";

const STEP = MAX_PRICE / 50n;

/** A match in one token, with the fair price of its long side. */
export interface Book {
  matchId: bigint;
  token: string;
  price: bigint;
}

/**
 * Gives a function that makes one pass. The maker must hold the tokens, and have approved the exchange.
 * @param otherBooks Those that the caller prices itself, such as bets on prices.
 */
export function sampleMaker(
  relayer: Relayer,
  signer: Signer,
  options: Omit<BookMakerOptions, "token"> = {},
  otherBooks: () => Promise<Book[]> = async () => [],
): () => Promise<void> {
  const makers = new Map<string, BookMaker>();

  return async () => {
    const [{ tokens }, events, matches, markets] = await Promise.all([
      relayer.config(),
      relayer.events({ status: "open" }),
      relayer.matches({ status: "open" }),
      relayer.markets({ status: "open" }),
    ]);
    const books = [
      ...events.items.flatMap((event) =>
        event.lines.map((line) => ({ ...line, token: event.token, price: fairPrice(event, line) })),
      ),
      // A real maker has a view of each match. This one calls them all even.
      ...matches.items.map((match) => ({ ...match, price: MAX_PRICE / 2n })),
      ...markets.items.flatMap(({ outcomes, token }) => outcomes.map((outcome) => ({ ...outcome, token }))),
      ...(await otherBooks()),
    ];

    for (const { address: token, decimals } of tokens) {
      const stake = parseUnits("100", decimals);
      const ladders = books.flatMap(({ matchId, token: own, price }): LineLadder[] =>
        own === token && price ? [{ matchId, long: below(price, stake), short: below(MAX_PRICE - price, stake) }] : [],
      );
      const maker = makers.get(token) ?? (await BookMaker.connect(relayer, signer, { ...options, token }));
      makers.set(token, maker);
      const [refused] = (await maker.keep(ladders)).refused.filter(({ error }) => error.code !== "WOULD_CROSS");
      if (refused) throw refused.error;
    }
  };
}

/** A maker earns by paying less for a side than that side is worth. */
function below(worth: bigint, stake: bigint): Rung[] {
  return [1n, 2n, 3n]
    .map((steps) => ({ price: worth - steps * STEP, stake }))
    .filter(({ price }) => price >= STEP / 2n);
}

async function main(): Promise<never> {
  const { MAKER_KEY = "", SBET_RPC_URL = "http://127.0.0.1:8545", RELAYER_URL = "http://127.0.0.1:8080" } = process.env;
  const signer = new Wallet(MAKER_KEY, new JsonRpcProvider(SBET_RPC_URL, undefined, { cacheTimeout: -1 }));
  const pass = sampleMaker(new Relayer(RELAYER_URL, { apiKey: process.env.RELAYER_KEY }), signer, {
    heartbeatSeconds: 60,
  });
  for (; ; await sleep(5_000)) await pass().catch((error) => console.error(error.message));
}

if (require.main === module) void main();
