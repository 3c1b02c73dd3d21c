import { type ChildProcess, fork } from "node:child_process";
import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { parseEther } from "ethers";
import { LOCAL_CHAIN_ID } from "../../../scripts/network";
import { Relayer, toWire } from "../../../sdk/relayer";
import type { QuoteChain } from "./quoteChain";
import type { MakerSetup, MakerTimes } from "./quoteMaker";
import { type Row, withRelayer } from "./stack";

interface Api {
  name: string;
  path: string;
  bodyFor(rfq: object): object;
  /** Whether it is the whole of a good answer. */
  isFull(answer: { quotes?: unknown[]; levels?: unknown[] }): boolean;
}

interface Bench {
  url: string;
  chain: QuoteChain;
  makers: ChildProcess[];
  agent: Agent;
}

const MAKERS = 5;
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
  const [node, chain] = await start<QuoteChain>("quoteChain.ts", `${MAKERS}`);

  return withRelayer({ ...chain, close: () => stop(node) }, async (url) => {
    await new Relayer(url, { retries: 8 }).config();
    const setups = chain.makerKeys.map((privateKey): MakerSetup => ({ ...chain, url, privateKey }));
    const started = await Promise.all(setups.map((setup) => start("quoteMaker.ts", JSON.stringify(setup))));
    const bench = { url, chain, makers: started.map(([child]) => child), agent: new Agent({ keepAlive: true }) };
    try {
      const rows: Row[] = [];
      for (const api of APIS) for (const size of [1, 10, CONCURRENT]) rows.push(...(await measure(bench, api, size)));
      return rows;
    } finally {
      bench.agent.destroy();
      await Promise.all(bench.makers.map(stop));
    }
  });
}

async function measure(bench: Bench, api: Api, size: number): Promise<Row[]> {
  for (let count = 0; count < WARM_UP; count++) await burst(bench, api, size);
  const times: number[] = [];
  const cpuBefore = await cpuMs(bench.url);
  for (let count = 0; count < (size === 1 ? 5 * BURSTS : BURSTS); count++)
    times.push(...(await burst(bench, api, size)));
  const cpu = ((await cpuMs(bench.url)) - cpuBefore) / times.length;

  const at = (share: number): number => times.sort((a, b) => a - b)[Math.ceil(share * times.length) - 1];
  const lost = times.filter((ms) => ms === Infinity).length;
  const [what, median] = [
    `Ms added at p99, ${api.name}, ${size} at once`,
    `median ${at(0.5).toFixed(1)}${lost > 0 ? `, ${lost} not answered in full` : ""}`,
  ];
  if (size < CONCURRENT) return [[what, at(0.99), median, lost === 0]];
  return [
    [what, at(0.99), `${median}, target ${TARGET_MS}`, lost === 0 && at(0.99) <= TARGET_MS],
    [`Ms of the relayer's CPU, ${api.name}`, cpu * size, `for ${size} requests`],
  ];
}

/**
 * The ms added to each request, or Infinity if it was not answered in full. Answers are checked afterwards, so that
 * checking one does not delay the next.
 */
async function burst(bench: Bench, api: Api, size: number): Promise<number[]> {
  const { baseToken, quoteToken } = bench.chain;
  const traders = Array.from({ length: size }, () => `0x${randomBytes(20).toString("hex")}`);
  const bodies = traders.map((trader) =>
    toWire(api.bodyFor({ trader, baseToken, quoteToken, baseTokenAmount: AMOUNT })),
  );
  const answers = await Promise.all(bodies.map((body) => post(bench, api.path, body)));

  const reports = await Promise.all(bench.makers.map((maker) => (maker.send("times"), nextMessage<MakerTimes>(maker))));
  const slowest = new Map(reports.flat().sort(([, a], [, b]) => a - b));
  return answers.map(({ text, ms }, index) =>
    api.isFull(JSON.parse(text)) ? ms - (slowest.get(traders[index]) as number) : Infinity,
  );
}

function post({ url, agent }: Bench, path: string, body: string): Promise<{ text: string; ms: number }> {
  const headers = { "content-type": "application/json", authorization: "local", solver: "bench" };
  const sentAt = performance.now();
  return new Promise((resolve, reject) => {
    const call = request(url + path, { method: "POST", headers, agent }, (response) => {
      let text = "";
      response.setEncoding("utf8").on("data", (chunk) => (text += chunk));
      response.on("error", reject).on("end", () => resolve({ text, ms: performance.now() - sentAt }));
    });
    call.on("error", reject).end(body);
  });
}

/** Unlike the time added, it changes little when the machine has other work. */
async function cpuMs(url: string): Promise<number> {
  const metrics = await (await fetch(`${url}/metrics`, { headers: { "x-api-key": "local" } })).text();
  return 1000 * Number(/^process_cpu_seconds_total (\S+)/m.exec(metrics)?.[1]);
}

/** Runs a file of this folder in a process of its own, and waits for its first message. */
async function start<Message>(file: string, argument: string): Promise<[ChildProcess, Message]> {
  const child = fork(join(__dirname, file), [argument], { execArgv: ["--require", "ts-node/register"] });
  return [child, await nextMessage<Message>(child)];
}

function nextMessage<Message>(child: ChildProcess): Promise<Message> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error("One of the benchmark's processes ended early."));
    child.once("exit", fail).once("message", (message) => {
      child.off("exit", fail);
      resolve(message as Message);
    });
  });
}

async function stop(child: ChildProcess): Promise<void> {
  if (child.kill()) await once(child, "exit");
}
