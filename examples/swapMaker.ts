// A market maker for swaps. It quotes every pair of the relayer's tokens, a little below a fair price.
// With `npm start` running: MAKER_KEY=0x... RELAYER_KEY=local npx ts-node examples/swapMaker.ts
import { setTimeout as sleep } from "node:timers/promises";
import { JsonRpcProvider, Wallet } from "ethers";
import WebSocket from "ws";
import { FirmQuotes, type Ladder, Relayer, type SwapToken } from "../sdk";

/** Each level's size in dollars, and what it keeps in basis points. */
const RUNGS = [
  [2_000n, 10n],
  [8_000n, 20n],
  [30_000n, 50n],
];

/** The maker must hold the tokens, WETH among them, and have approved the proxy. */
export function laddersFor(tokens: SwapToken[]): Ladder[] {
  // A real maker has a feed. This one prices WETH at 2,000 dollars, and every other token at one.
  const dollars = ({ symbol }: SwapToken): bigint => (symbol === "WETH" ? 2_000n : 1n);
  return tokens.flatMap((base) =>
    tokens
      .filter((quote) => quote !== base)
      .map((quote) => ({
        baseToken: base.address,
        quoteToken: quote.address,
        baseDecimals: base.decimals,
        quoteDecimals: quote.decimals,
        minBaseTokenAmount: 0n,
        levels: RUNGS.map(([size, spread]) => ({
          amount: (size * 10n ** BigInt(base.decimals)) / dollars(base),
          price: (10n ** 18n * dollars(base) * (10_000n - spread)) / (dollars(quote) * 10_000n),
        })),
      })),
  );
}

async function main(): Promise<never> {
  const { MAKER_KEY = "", SBET_RPC_URL = "http://127.0.0.1:8545", RELAYER_URL = "http://127.0.0.1:8080" } = process.env;
  const signer = new Wallet(MAKER_KEY, new JsonRpcProvider(SBET_RPC_URL));
  const relayer = new Relayer(RELAYER_URL, { apiKey: process.env.RELAYER_KEY, WebSocket });
  const quotes = await FirmQuotes.connect(await relayer.config(), signer);
  const maker = await relayer.connectMaker({ quotes, name: "example", onError: console.error });
  const ladders = laddersFor(await relayer.swapTokens());
  for (; ; await sleep(5_000)) await maker.publish(ladders).catch((error) => console.error(error.message));
}

if (require.main === module) void main();
