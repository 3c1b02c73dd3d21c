// A hosted node at its worst, in front of a good one.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { toQuantity } from "ethers";

interface Request {
  id: number;
  method: string;
  params: unknown[];
}

type Answer = { result?: unknown; error?: { code: number; message: string } };

export interface FaultyProxy {
  url: string;
  /** How often each fault has happened. */
  faults: Record<string, number>;
  close(): void;
}

const FAULTS = ["429", "-32005", "503", "reset"];
const READS = ["eth_call", "eth_estimateGas", "eth_getCode", "eth_getBalance", "eth_getTransactionCount"];
const LAG = 2;

/** It refuses one request in seven, serves one in three from behind, hangs once, and loses some sends' answers. */
export async function startFaultyProxy(target: string): Promise<FaultyProxy> {
  const faults: Record<string, number> = {};
  let [requests, sends] = [0, 0];

  async function ask(method: string, params: unknown[]): Promise<Answer> {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    const headers = { "content-type": "application/json", connection: "close" };
    return (await fetch(target, { method: "POST", headers, body })).json() as Promise<Answer>;
  }

  async function askBehind({ method, params }: Request): Promise<Answer> {
    const head = Number((await ask("eth_blockNumber", [])).result) - LAG;
    if (method === "eth_blockNumber") return { result: toQuantity(head) };
    if (!READS.includes(method)) return ask(method, params);
    const block = Number(params[1]);
    if (block > head) return { error: { code: -32000, message: "header not found" } };
    return ask(method, [params[0], toQuantity(block || head)]);
  }

  function faultFor(method: string): string | undefined {
    if (++requests === 50) return "hang";
    if (requests % 7 === 0) return FAULTS[(requests / 7) % FAULTS.length];
    if (method === "eth_sendRawTransaction") return ++sends % 5 === 0 ? "lost answer" : undefined;
    return requests % 3 === 0 ? "behind" : undefined;
  }

  const server = createServer(async (incoming, response) => {
    const request = (await json(incoming)) as Request;
    const reply = (answer: Answer): unknown =>
      response.end(JSON.stringify({ ...answer, jsonrpc: "2.0", id: request.id }));
    const fault = faultFor(request.method);
    if (fault) faults[fault] = (faults[fault] ?? 0) + 1;

    if (fault === "hang") return;
    if (fault === "reset") return incoming.socket.destroy();
    if (fault === "429") return response.writeHead(429, { "retry-after": "0" }).end();
    if (fault === "-32005") return reply({ error: { code: -32005, message: "limit exceeded" } });
    if (fault === "503") return response.writeHead(503).end("<h1>Service Unavailable</h1>");
    const answer = await (fault === "behind" ? askBehind(request) : ask(request.method, request.params));
    return fault === "lost answer" ? response.writeHead(502).end("Bad Gateway") : reply(answer);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, faults, close: () => server.close().closeAllConnections() };
}
