import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { id, parseEther, toQuantity, Wallet, ZeroAddress, ZeroHash } from "ethers";
import WebSocket from "ws";
import { structHasher } from "../../../relayer/src/core/signatures";
import { loadHardhat } from "../../../scripts/cli";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { serveChain } from "../../../scripts/local/serve";
import { connectSwaps } from "../../../scripts/local/swaps";
import { LOCAL_CHAIN_ID } from "../../../scripts/network";
import { buildLadder, FIRM_QUOTE_TYPES, type Ladder, type QuoteRequest, Relayer } from "../../../sdk";
import { fromWire, toWire } from "../../../sdk/relayer/wire";
import { type Row, signFast, withRelayer } from "./stack";

interface Api {
  name: string;
  path: string;
  bodyFor(rfq: object): object;
  /** Whether it is the whole of a good answer. */
  isFull(answer: { quotes?: unknown[]; levels?: unknown[] }): boolean;
}

const MAKERS = 5;
const MAKER_MS = 100;
const [WARM_UP, BURSTS] = [5, 20];
const [CONCURRENT, TARGET_MS] = [100, 50];
const AMOUNT = parseEther("1");

const APIS: Api[] = [
  {
    name: "the best quote",
    path: "/hashflow/taker/v3/rfq",
    bodyFor: (rfq) => ({ source: "bench", baseChain: { chainType: "evm", chainId: LOCAL_CHAIN_ID }, rfqs: [rfq] }),
    isFull: ({ quotes }) => quotes?.length === 1,
  },
  {
    name: "every quote",
    path: "/liquorice/v1/solver/rfq",
    bodyFor: (rfq) => ({ ...rfq, chainId: LOCAL_CHAIN_ID, rfqId: randomUUID(), expiry: 2 ** 32 }),
    isFull: ({ levels }) => levels?.length === MAKERS,
  },
];

/** What the relayer adds to the slowest maker's own time, for bursts of requests from new traders. */
export async function benchQuotes(): Promise<Row[]> {
  const hre = await loadHardhat();
  const { token6, token18 } = await deployLocally(hre);
  const { approvals, quotes } = await connectSwaps(hre);
  const [baseToken, quoteToken] = [await token18.getAddress(), await token6.getAddress()];
  const wallets = Array.from({ length: MAKERS }, (_, index) => new Wallet(id(`maker ${index}`), hre.ethers.provider));
  for (const wallet of wallets) {
    await hre.network.provider.send("hardhat_setBalance", [wallet.address, toQuantity(AMOUNT)]);
    await fund(token6, wallet, AMOUNT, approvals.address);
  }
  const pair = { base: { address: baseToken, decimals: 18 }, quote: { address: quoteToken, decimals: 6 } };
  const ladder = buildLadder({ ...pair, levels: [{ amount: "10", price: "1" }] });

  return withRelayer(await serveChain(hre), async (url) => {
    await new Relayer(url, { retries: 8 }).config();
    const makersMs = new Map<string, number>();
    const hash = structHasher(quotes.domain, FIRM_QUOTE_TYPES);
    const sockets = await Promise.all(wallets.map((wallet) => runMaker(url, wallet, ladder, hash, makersMs)));
    const agent = new Agent({ keepAlive: true });

    const addedMs = async ({ path, bodyFor, isFull }: Api): Promise<number> => {
      const trader = `0x${randomBytes(20).toString("hex")}`;
      const headers = { "content-type": "application/json", authorization: "local", solver: "bench" };
      const start = performance.now();
      const call = request(url + path, { method: "POST", headers, agent });
      const [response] = await once(
        call.end(toWire(bodyFor({ trader, baseToken, quoteToken, baseTokenAmount: AMOUNT }))),
        "response",
      );
      const answer = await text(response);
      const elapsed = performance.now() - start;
      if (!isFull(JSON.parse(answer))) throw new Error(`A request was not answered in full: ${answer.slice(0, 300)}`);
      return elapsed - (makersMs.get(trader) as number);
    };

    const rows: Row[] = [];
    for (const api of APIS) {
      for (const size of [1, 10, CONCURRENT]) {
        const times: number[] = [];
        for (let burst = -WARM_UP; burst < (size === 1 ? 5 * BURSTS : BURSTS); burst++) {
          const added = await Promise.all(Array.from({ length: size }, () => addedMs(api)));
          if (burst >= 0) times.push(...added);
        }
        const at = (share: number): number => times.sort((a, b) => a - b)[Math.ceil(share * times.length) - 1];
        const note = `median ${at(0.5).toFixed(1)}${size === CONCURRENT ? `, target ${TARGET_MS}` : ""}`;
        rows.push([
          `Ms added at p99, ${api.name}, ${size} at once`,
          at(0.99),
          note,
          size < CONCURRENT || at(0.99) <= TARGET_MS,
        ]);
      }
    }
    agent.destroy();
    for (const socket of sockets) socket.close();
    return rows;
  });
}

/** It thinks for `MAKER_MS`, signs, and notes in `makersMs` the longest that any maker has taken for each trader. */
async function runMaker(
  url: string,
  { address: pool, privateKey }: Wallet,
  ladder: Ladder,
  hash: (terms: Record<string, string | bigint>) => string,
  makersMs: Map<string, number>,
): Promise<WebSocket> {
  const socket = new WebSocket(`${url.replace("http", "ws")}/v1/makers`);
  const call = (message: object): Promise<unknown> => {
    socket.send(toWire(message));
    return once(socket, "message");
  };
  await once(socket, "open");
  await call({ type: "hello", apiKey: "local", account: pool, name: pool });
  await call({ type: "levels", ladders: [ladder] });
  const renewal = setInterval(() => socket.send(toWire({ type: "levels", ladders: [ladder] })), 10_000);
  socket.once("close", () => clearInterval(renewal));

  const answer = async (asked: QuoteRequest): Promise<void> => {
    const start = performance.now();
    const { id: txid, trader, effectiveTrader, baseToken, quoteToken, quoteExpiry, nonce } = asked;
    await sleep(MAKER_MS);
    const amounts = { baseTokenAmount: AMOUNT, quoteTokenAmount: 1_000_000n, quoteExpiry };
    const parties = { pool, externalAccount: ZeroAddress, trader, effectiveTrader, baseToken, quoteToken };
    const signed = signFast(hash({ ...parties, ...amounts, minBaseTokenAmount: 0n, nonce, txid }), privateKey);
    makersMs.set(trader.toLowerCase(), Math.max(makersMs.get(trader.toLowerCase()) ?? 0, performance.now() - start));
    socket.send(toWire({ type: "quote", id: txid, ...amounts, signature: ZeroHash + signed.slice(2) }));
  };
  return socket.on("message", (data) => {
    const message = fromWire<QuoteRequest & { type: string }>(String(data));
    if (message.type === "request") void answer(message);
  });
}
