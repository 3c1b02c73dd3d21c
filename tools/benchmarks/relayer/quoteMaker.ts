// One of the quote benchmark's makers, in a process of its own. Any message from its parent asks for its times.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { computeAddress, ZeroAddress, ZeroHash } from "ethers";
import WebSocket from "ws";
import { structHasher } from "../../../relayer/src/core/signatures";
import { runCommand } from "../../../scripts/cli";
import { fromWire, type QuoteRequest, toWire } from "../../../sdk/relayer";
import { buildLadder, FIRM_QUOTE_TYPES, rfqDomain } from "../../../sdk/swap";
import type { QuoteChain } from "./quoteChain";
import { signFast } from "./stack";

export interface MakerSetup extends QuoteChain {
  url: string;
  privateKey: string;
}

/** How long the maker took for each trader, in ms, from reading the request to sending its quote. */
export type MakerTimes = [trader: string, ms: number][];

const THINK_MS = 100;

runCommand(async () => {
  process.once("disconnect", () => process.exit());
  const setup: MakerSetup = JSON.parse(process.argv[2]);
  const { privateKey, deployment } = setup;
  const pool = computeAddress(privateKey);
  const domain = rfqDomain(deployment.chainId, deployment.contracts.RfqSettlement.address);
  const hash = structHasher<Record<string, string | bigint>>(domain, FIRM_QUOTE_TYPES);
  const socket = await join(setup, pool);
  const times: MakerTimes = [];

  const answer = async (asked: QuoteRequest): Promise<void> => {
    const start = performance.now();
    const { id: txid, trader, effectiveTrader, baseToken, quoteToken, quoteExpiry, nonce } = asked;
    const amounts = { baseTokenAmount: asked.baseTokenAmount as bigint, quoteTokenAmount: 1_000_000n, quoteExpiry };
    const parties = { pool, externalAccount: ZeroAddress, trader, effectiveTrader, baseToken, quoteToken };
    await sleep(THINK_MS);
    const signed = signFast(hash({ ...parties, ...amounts, minBaseTokenAmount: 0n, nonce, txid }), privateKey);
    times.push([trader.toLowerCase(), performance.now() - start]);
    socket.send(toWire({ type: "quote", id: txid, ...amounts, signature: ZeroHash + signed.slice(2) }));
  };
  socket.on("message", (data) => {
    const message = fromWire<QuoteRequest & { type: string }>(String(data));
    if (message.type === "request") void answer(message);
  });
  process.on("message", () => process.send?.(times.splice(0)));
  process.send?.("ready");
});

async function join({ url, baseToken, quoteToken }: MakerSetup, account: string): Promise<WebSocket> {
  const pair = { base: { address: baseToken, decimals: 18 }, quote: { address: quoteToken, decimals: 6 } };
  const ladder = buildLadder({ ...pair, levels: [{ amount: "10", price: "1" }] });
  const levels = toWire({ type: "levels", ladders: [ladder] });

  const socket = new WebSocket(`${url.replace("http", "ws")}/v1/makers`);
  await once(socket, "open");
  for (const message of [toWire({ type: "hello", apiKey: "local", account, name: account }), levels]) {
    socket.send(message);
    await once(socket, "message");
  }
  setInterval(() => socket.send(levels), 10_000);
  return socket;
}
