// A market maker. It keeps three orders on each side of every open book, around a fair price.
// With `npm start` running: MAKER_KEY=0x... npx ts-node examples/maker.ts
import { setTimeout as sleep } from "node:timers/promises";
import { JsonRpcProvider, parseUnits, type Signer, Wallet } from "ethers";
import { Direction, Exchange, MarketStatus, MatchStatus, MAX_PRICE, Relayer } from "../sdk";
import { fairPrice } from "./fairPrices";

const STEP = MAX_PRICE / 50n;

/** One pass. The maker must hold the tokens, and have approved the exchange. */
export async function fillBooks(relayer: Relayer, maker: Signer): Promise<void> {
  const [config, events, matches, markets] = await Promise.all([
    relayer.config(),
    relayer.events({ status: "open" }),
    relayer.matches(),
    relayer.markets(),
  ]);
  const exchange = await Exchange.connect(config, maker);
  const account = await maker.getAddress();
  const books = [
    ...events.items.flatMap((event) =>
      event.lines.map((line) => ({
        matchId: line.matchId,
        token: config.tokens[0].address,
        price: fairPrice(event, line),
      })),
    ),
    // A real maker has a view of each match. This one calls them all even.
    ...matches.items
      .filter(({ status }) => status === MatchStatus.Open)
      .map(({ matchId }) => ({ matchId, token: config.tokens[0].address, price: MAX_PRICE / 2n })),
    ...markets.items
      .filter(({ status }) => status === MarketStatus.Active)
      .flatMap(({ outcomes, token }) => outcomes.map(({ matchId, price }) => ({ matchId, token, price }))),
  ];

  for (const { matchId, token, price: fair } of books) {
    const book = await relayer.book(matchId, { token });
    if (book.closed || fair === undefined) continue;
    const amount = parseUnits("100", config.tokens.find(({ address }) => address === token)?.decimals);

    for (const [direction, side, step] of [
      [Direction.Long, book.long, -STEP] as const,
      [Direction.Short, book.short, STEP] as const,
    ]) {
      const prices = [1n, 2n, 3n].map((rung) => fair + rung * step).filter((price) => price > 0n && price < MAX_PRICE);
      const own = side.filter(({ order }) => order.maker === account);
      // Delisting does not cancel, so orders are short-lived: that bounds what a stale price can cost.
      for (const { hash, order } of own) if (!prices.includes(order.price)) await relayer.delist(hash, maker);
      for (const price of prices.filter((wanted) => !own.some(({ order }) => order.price === wanted))) {
        const draft = await exchange.buildOrder({ matchId, token, amount, price, direction });
        const expiry = BigInt(Math.max(Number(draft.timestamp), Math.floor(Date.now() / 1000)) + 600);
        await relayer.postOrder(await exchange.makeOrder({ ...draft, expiry }));
      }
    }
  }
}

async function main(): Promise<never> {
  const { MAKER_KEY = "", SBET_RPC_URL = "http://127.0.0.1:8545", RELAYER_URL = "http://127.0.0.1:8080" } = process.env;
  const maker = new Wallet(MAKER_KEY, new JsonRpcProvider(SBET_RPC_URL, undefined, { cacheTimeout: -1 }));
  const relayer = new Relayer(RELAYER_URL, { apiKey: process.env.RELAYER_KEY });
  for (; ; await sleep(5_000)) await fillBooks(relayer, maker).catch((error) => console.error(error.message));
}

if (require.main === module) void main();
