import { execFileSync } from "node:child_process";
import { verifyTypedData } from "ethers";
import { ORDER_TYPES, Relayer, type SignedOrder } from "../../../sdk";
import { chunks } from "../../../sdk/core/chunks";
import { openMarket } from "./market";
import { type Row, withRelayer } from "./stack";

const [SMALL, LARGE] = [10_000, 100_000];
const SINGLES = 3_000;
const BATCH = 100;
const TARGETS = { speedUp: 3, slowDown: 2, megabytes: 1_024 };

/** Storing orders, and reading the book. */
export async function benchOrders(): Promise<Row[]> {
  const market = await openMarket(LARGE);
  return withRelayer(market, async (url, pid) => {
    let megabytes = 0;
    const sampler = setInterval(() => (megabytes = Math.max(megabytes, residentMegabytes(pid))), 1_000).unref();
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
    await postBatches([...sample, ...(await market.sign(SMALL - SINGLES - sample.length))]);
    const singles = await market.sign(SINGLES);
    const oneByOne = await perSecond(SINGLES, () => inParallel(singles, 100, (order) => relayer.postOrder(order)));
    const small = await readBook();
    console.error(`Signing and posting ${LARGE - SMALL} more orders...`);
    const batched = await postBatches(await market.sign(LARGE - SMALL));
    const large = await readBook();

    clearInterval(sampler);
    return [
      ["verifyTypedData, a second", bare, ""],
      ["Orders stored a second, one to a request", oneByOne, `${(oneByOne / bare).toFixed(1)}x`],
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
      ["Peak memory in MB", megabytes, `target ${TARGETS.megabytes}`, megabytes < TARGETS.megabytes],
    ];
  });
}

async function perSecond(count: number, work: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await work();
  return (1_000 * count) / (performance.now() - start);
}

async function medianMs(work: () => Promise<void>): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < 101; run++) times.push(1_000 / (await perSecond(1, work)));
  return times.sort((a, b) => a - b)[50];
}

async function inParallel<T>(items: T[], workers: number, work: (item: T) => Promise<unknown>): Promise<void> {
  const queue = items.values();
  const worker = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: workers }, worker));
}

function residentMegabytes(pid: number | undefined): number {
  return Number(execFileSync("ps", ["-o", "rss=", "-p", `${pid}`], { encoding: "utf8" })) / 1_024;
}
