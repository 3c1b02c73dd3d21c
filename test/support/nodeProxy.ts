// A proxy that gives a node the faults of a hosted one. Each fault is a field that a test can change at any time.
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { toQuantity } from "ethers";

export const NODE_KEY = "key-in-the-path-of-the-node";

export const NO_FAULTS = {
  isDown: false,
  /** It takes each request, and never answers. */
  isSilent: false,
  maxBatch: Infinity,
  /** How it refuses a batch: with one error, with one for each call, or with HTTP 413. */
  batchRefusal: "whole",
  /** One request in this many is rate-limited: with HTTP 429 and inside the answer, by turns. */
  refuseEvery: Infinity,
  maxRange: Infinity,
  /** Logs above this block are left out. */
  logsUpTo: Infinity,
  /** One request in this many reaches a node that is two blocks behind. */
  lagEvery: Infinity,
  /** The block that it is stuck at. */
  frozenAt: Infinity,
  /** A method that is carried out once, and whose answer is lost. */
  losesAnswerTo: "",
};

export async function openNodeProxy(rpcUrl, faults = {}) {
  const node = { ...NO_FAULTS, ...faults, requests: 0, refused: 0, calls: [] as string[], served: [] as number[][] };
  const failure = (id, code, message) => (node.refused++, { jsonrpc: "2.0", id, error: { code, message } });
  const forward = async (call) => {
    const headers = { "content-type": "application/json" };
    return (await fetch(rpcUrl, { method: "POST", headers, body: JSON.stringify(call) })).json();
  };

  async function answer(call, head) {
    const { id, method, params } = call;
    node.calls.push(method);
    if (method === "eth_getLogs") {
      const [from, to] = [params[0].fromBlock, params[0].toBlock].map(Number);
      if (to - from >= node.maxRange) return failure(id, -32005, "The range is too long");
      node.served.push([from, to]);
      const { result } = await forward(call);
      return { jsonrpc: "2.0", id, result: result.filter((log) => +log.blockNumber <= Math.min(head, node.logsUpTo)) };
    }
    if (head === Infinity) return forward(call);
    if (method === "eth_blockNumber") return { jsonrpc: "2.0", id, result: toQuantity(head) };
    if (method === "eth_getBlockByNumber" && +params[0] > head) return { jsonrpc: "2.0", id, result: null };
    if (["eth_call", "eth_getCode"].includes(method) && +params[1] > head)
      return failure(id, -32000, "header not found");
    return forward({ ...call, params: params?.map((each) => (each === "latest" ? toQuantity(head) : each)) });
  }

  async function respond(body): Promise<[number, unknown?]> {
    const [count, calls] = [++node.requests, [body].flat()];
    const each = (answers) => (Array.isArray(body) ? answers : answers[0]);
    if (node.isDown) return [502];
    if (count % node.refuseEvery === 0) {
      const answers = calls.map(({ id }) => failure(id, -32016, "over rate limit"));
      return count % 2 === 0 ? [429] : [200, each(answers)];
    }
    if (calls.length > node.maxBatch) {
      const refusal = (id) => failure(id, -32014, `maximum ${node.maxBatch} calls in 1 batch`);
      if (node.batchRefusal === "status") return [413];
      return [200, node.batchRefusal === "whole" ? refusal(null) : calls.map(({ id }) => refusal(id))];
    }

    const lagging =
      count % node.lagEvery === 0 && (await forward({ jsonrpc: "2.0", id: 1, method: "eth_blockNumber" }));
    const head = lagging ? lagging.result - 2 : node.frozenAt;
    const answers = await Promise.all(calls.map((call) => answer(call, head)));
    if (!calls.some(({ method }) => method === node.losesAnswerTo)) return [200, each(answers)];
    node.losesAnswerTo = "";
    return [504];
  }

  const server = createServer(async (request, response) => {
    const body = JSON.parse(await text(request));
    if (node.isSilent) return;
    const [status, answers] = await respond(body).catch(() => [502]);
    response.writeHead(status as number).end(answers ? JSON.stringify(answers) : "Refused");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as { port: number }).port}/${NODE_KEY}`;
  return Object.assign(node, { url, close: () => server.close().closeAllConnections() });
}
