import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { id, parseUnits } from "ethers";
import WebSocket from "ws";
import { loadHardhat } from "../../../scripts/cli";
import { connectLocally, fund } from "../../../scripts/local/deployment";
import { type Live, packOrder, Relayer } from "../../../sdk";
import { openMarket } from "./market";
import { type Row, withRelayer } from "./stack";
import { median } from "./timing";

const [FEW, MANY] = [10, 1_000];
const FILLS = 41;
/** Far below the default, so that the wait for the next poll does not hide the relayer's own time. */
const POLL_MS = 50;
const TARGET_SLOW_DOWN = 2;

/** From a mined fill to its maker's notice. Every other subscriber follows an account of its own and the same book. */
export async function benchNotices(): Promise<Row[]> {
  const market = await openMarket(500);
  const { accounts, exchange, token6 } = await connectLocally(await loadHardhat());
  await fund(token6, accounts[0], parseUnits("1000000", 6), exchange.address);
  const book = { matchId: market.match.matchId, token: market.token };

  const measure = async (url: string): Promise<Row[]> => {
    const relayer = new Relayer(url, { apiKey: "local", retries: 8, WebSocket });
    await relayer.listMatch(market.match);
    const [news, connections] = [new EventEmitter(), [] as Live[]];
    const [{ maker }] = await market.sign(1);

    let client = relayer;
    const growTo = async (count: number): Promise<void> => {
      while (connections.length < count) {
        const { length } = connections;
        if (length % 400 === 0) client = await newClient(url, `key-${length}`);
        const ready = once(news, "ready");
        const watch = {
          onOrders: () => news.emit("ready"),
          onEntry: () => news.emit("fill"),
          onError: (error: Error) => news.emit("error", error),
        };
        connections.push(
          client.watch({ ...watch, books: [book], accounts: [length === 0 ? maker : id(`${length}`).slice(0, 42)] }),
        );
        await ready;
      }
    };
    const timeFill = async (): Promise<number> => {
      const [order] = await market.sign(1);
      await relayer.postOrder(order);
      // Long enough for the book's subscribers to have heard of the order, and at no fixed point between polls.
      await sleep(700 + Math.random() * POLL_MS);
      const noticed = once(news, "fill");
      await exchange.contract.trade(10n ** 9n, 0, book.matchId, book.token, [packOrder(order)]);
      const minedAt = performance.now();
      await noticed;
      return performance.now() - minedAt;
    };

    const medians: number[] = [];
    for (const count of [FEW, MANY]) {
      await growTo(count);
      const times: number[] = [];
      while (times.length < FILLS) times.push(await timeFill());
      medians.push(median(times));
    }
    for (const live of connections) live.stop();
    const [few, many] = medians;
    return [
      [`Ms from a fill to its notice, ${FEW} subscribers`, few, `polling every ${POLL_MS} ms`],
      [
        `Ms from a fill to its notice, ${MANY} subscribers`,
        many,
        `${(many / few).toFixed(2)}x, target ${TARGET_SLOW_DOWN}x`,
        many <= TARGET_SLOW_DOWN * few,
      ],
    ];
  };
  return withRelayer(market, measure, { SBET_POLL_MS: `${POLL_MS}` });
}

/** An address opens only so many sockets, and one key follows only so much. */
async function newClient(url: string, name: string): Promise<Relayer> {
  const headers = { "content-type": "application/json", "x-api-key": "local" };
  const response = await fetch(`${url}/v1/keys`, { method: "POST", headers, body: JSON.stringify({ name }) });
  const { key } = (await response.json()) as { key: string };
  class KeyedSocket extends WebSocket {
    constructor(address: string) {
      super(address, { headers: { "x-api-key": key } });
    }
  }
  return new Relayer(url, { WebSocket: KeyedSocket });
}
