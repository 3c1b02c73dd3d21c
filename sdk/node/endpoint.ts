import { FetchRequest, type JsonRpcPayload } from "ethers";
import { type Fault, faultOf, type RpcError, smallerBatch } from "./faults";

export type Answer = { id: number; result: unknown } | { id: number; error: RpcError };

export interface Outcome {
  call: JsonRpcPayload;
  answer: Answer;
  fault?: Fault;
}

const CHAIN_ID_CALL: JsonRpcPayload = { jsonrpc: "2.0", id: 0, method: "eth_chainId", params: [] };
const NO_ANSWER = -32603;
const REST_MS = 30_000;
/** A batch may have been refused for a reason that passes. */
const LEARNED_MS = 3_600_000;
const MAX_PAUSE_MS = 2_000;
/** A low limit on batches turns one burst into many requests, which would meet the limit on their rate. */
const MAX_IN_FLIGHT = 24;

/** One node's URL, and what has been learned of it. Its errors never quote the URL, which may hold a key. */
export class Endpoint {
  /** Unset until it has answered. */
  chainId?: bigint;
  /** How long it last asked to be left alone. */
  pauseMs = 0;
  private restsUntil = 0;
  private learned = { maxBatch: Infinity, until: 0 };
  private identifying?: Promise<Outcome>;
  private inFlight = 0;
  private readonly queue: (() => void)[] = [];

  constructor(
    private readonly url: string,
    private readonly batchSetting: number,
    private readonly timeoutMs: number,
  ) {}

  get maxBatch(): number {
    return Date.now() < this.learned.until ? this.learned.maxBatch : this.batchSetting;
  }

  get isResting(): boolean {
    return Date.now() < this.restsUntil;
  }

  /** Lets the others go first for a while. */
  rest(): void {
    this.restsUntil = Date.now() + REST_MS;
  }

  /** Asks for its chain. Callers that come together share the question. */
  identify(): Promise<Outcome> {
    return (this.identifying ??= this.post([CHAIN_ID_CALL]).then(([outcome]) => {
      const { result } = outcome.answer as { result?: unknown };
      if (typeof result === "string" && /^0x[0-9a-f]+$/i.test(result)) this.chainId = BigInt(result);
      this.identifying = undefined;
      return outcome;
    }));
  }

  /** One request, with an outcome for each call. It never throws. */
  async post(calls: JsonRpcPayload[]): Promise<Outcome[]> {
    const { status, body } = await this.inTurn(() => this.fetch(calls));
    const answers = [body].flat().filter(isAnswer);
    const byId = new Map(answers.map((answer) => [answer.id, answer]));
    const shared = answers.find((answer) => "error" in answer)?.error;

    const outcomes = calls.map((call): Outcome => {
      const { id, method } = call;
      const own = byId.get(id) ?? (calls.length === 1 && shared ? { id, error: shared } : undefined);
      if (own && !("error" in own)) return { call, answer: own };

      const error = own?.error ?? shared ?? { code: NO_ANSWER, message: wordsFor(status) };
      // An error with no call's id is about the whole request.
      const isUnread = !own && calls.length > 1 && (status === 200 || status === 400) && answers.length > 0;
      const fault = faultOf(error, method, calls.length) ?? (isUnread ? "batch" : faultIn(status, !own, calls.length));
      return { call, answer: { id, error }, fault };
    });
    if (outcomes.some(({ fault }) => fault === "batch"))
      this.learned = {
        maxBatch: Math.min(this.maxBatch, smallerBatch(calls.length, shared?.message)),
        until: Date.now() + LEARNED_MS,
      };
    return outcomes;
  }

  /** The status is 0 if there was no answer. */
  private async fetch(calls: JsonRpcPayload[]): Promise<{ status: number; body?: unknown }> {
    const request = new FetchRequest(this.url);
    request.body = calls.length === 1 ? calls[0] : calls;
    request.timeout = this.timeoutMs;
    request.retryFunc = async () => false;
    // That timeout is only for a silent socket, and a node can also answer a byte at a time.
    const timer = setTimeout(() => request.cancel(), this.timeoutMs);
    let status = 0;
    try {
      const response = await request.send();
      status = response.statusCode;
      this.pauseMs = Math.min(1000 * Number(response.getHeader("retry-after")) || 0, MAX_PAUSE_MS);
      return { status, body: response.bodyJson };
    } catch {
      return { status };
    } finally {
      clearTimeout(timer);
    }
  }

  private async inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.inFlight < MAX_IN_FLIGHT) this.inFlight++;
    else await new Promise<void>((resolve) => this.queue.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.queue.shift();
      if (next) next();
      else this.inFlight--;
    }
  }
}

function isAnswer(item: unknown): item is Answer {
  const { error, result } = Object(item) as { error?: unknown; result?: unknown };
  return error === undefined ? result !== undefined : typeof Object(error).message === "string";
}

/** What the HTTP status says, where the node's words have not. */
function faultIn(status: number, isUnanswered: boolean, batchSize: number): Fault | undefined {
  if (status === 429) return "rate";
  if (status === 413) return batchSize > 1 ? "batch" : undefined;
  return isUnanswered || [401, 402, 403, 502, 503, 504].includes(status) ? "down" : undefined;
}

function wordsFor(status: number): string {
  if (status === 0) return "The node did not answer.";
  return status === 200 ? "The node's answer is not JSON-RPC." : `The node answered with HTTP status ${status}.`;
}
