import { once } from "node:events";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { verifyTypedData } from "ethers";
import { ORDER_TYPES, Relayer, type SignedOrder } from "../../../sdk";
import { chunks } from "../../../sdk/core/chunks";
import { toWire } from "../../../sdk/relayer";
import { openMarket } from "./market";
import { type Row, withRelayer } from "./stack";
import { inParallel, medianMs, perSecond } from "./timing";

const [SMALL, LARGE] = [10_000, 100_000];
const [SINGLES, IN_FLIGHT] = [2_000, 100];
const BATCH = 100;
const TARGETS = { speedUp: 3, slowDown: 2 };

/** Storing orders, and reading the book. */
export async function benchOrders(): Promise<Row[]> {
  const market = await openMarket(LARGE);
  return withRelayer(market, async (url) => {
    const relayer = new Relayer(url, { apiKey: "local", timeoutMs: 60_000 });
    await relayer.listMatch(market.match);
    const postBatches = (orders: SignedOrder[]): Promise<number> =>
      perSecond(orders.length, () =>
        inParallel(chunks(orders, BATCH), 4, async (batch) => {
          for (const result of await relayer.postOrders(batch)) if (result instanceof Error) throw result;
        }),
      );
    const readBook = (): Promise<number> =>
      medianMs(async () => {
        const book = await relayer.book(market.match.matchId, { token: market.token });
        if (book.long.length + book.short.length !== 100) throw new Error("The book is not full");
      });

    const sample = await market.sign(1_000);
    const bare = await perSecond(sample.length, async () => {
      for (const order of sample)
        if (verifyTypedData(market.domain, ORDER_TYPES, order, order.signature) !== order.maker)
          throw new Error("Bad signature");
    });
    await postBatches([...sample, ...(await market.sign(SMALL - 3 * SINGLES - sample.length))]);
    const [warmUp, forSdk, singles] = chunks(await market.sign(3 * SINGLES), SINGLES);
    await postEach(url, warmUp);
    const bySdk = await perSecond(SINGLES, () => inParallel(forSdk, IN_FLIGHT, (order) => relayer.postOrder(order)));
    const oneByOne = await perSecond(SINGLES, () => postEach(url, singles));
    const small = await readBook();
    console.error(`Signing and posting ${LARGE - SMALL} more orders...`);
    const batched = await postBatches(await market.sign(LARGE - SMALL));
    const large = await readBook();

    return [
      ["verifyTypedData, a second", bare, ""],
      [
        "Orders stored a second, one to a request",
        oneByOne,
        `${(oneByOne / bare).toFixed(1)}x, target ${TARGETS.speedUp}x`,
        oneByOne >= TARGETS.speedUp * bare,
      ],
      ["The same, sent with fetch", bySdk, `${(bySdk / bare).toFixed(1)}x`],
      [
        `Orders stored a second, ${BATCH} to a request`,
        batched,
        `${(batched / bare).toFixed(1)}x, target ${TARGETS.speedUp}x`,
        batched >= TARGETS.speedUp * bare,
      ],
      [`Book read in ms, ${SMALL} open orders`, small, ""],
      [
        `Book read in ms, ${LARGE} open orders`,
        large,
        `${(large / small).toFixed(2)}x, target ${TARGETS.slowDown}x`,
        large <= TARGETS.slowDown * small,
      ],
    ];
  });
}

/** Node's `fetch` costs more than the relayer does for a request, and it shares the cores. */
async function postEach(url: string, orders: SignedOrder[]): Promise<void> {
  const agent = new Agent({ keepAlive: true });
  const headers = { "content-type": "application/json", "x-api-key": "local" };
  await inParallel(orders, IN_FLIGHT, async (order) => {
    const [response] = await once(
      request(`${url}/v1/orders`, { method: "POST", headers, agent }).end(toWire(order)),
      "response",
    );
    const answer = await text(response);
    if (response.statusCode !== 201) throw new Error(`An order was not stored: ${answer}`);
  });
  agent.destroy();
}
