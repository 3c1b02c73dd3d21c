import {
  type BigNumberish,
  type JsonRpcError,
  type JsonRpcPayload,
  JsonRpcProvider,
  type JsonRpcResult,
  keccak256,
} from "ethers";
import { chunks } from "../core/chunks";
import { InvalidInputError, SbetError } from "../core/errors";
import { positive } from "../core/input";
import { type Answer, Endpoint, type Outcome } from "./endpoint";

export interface NodeOptions {
  /** The most calls in one request. 100 by default, and lowered for a node that refuses so many. */
  maxBatch?: number;
  /** How long a node has to answer one request. 10,000 by default. */
  timeoutMs?: number;
  /** How often to look for a receipt or a block. 1,000 by default. */
  pollingIntervalMs?: number;
  /** Called when it moves on to another URL, with that one's place in the list, from 0. */
  onFailover?(index: number): void;
}

interface Attempt {
  count: number;
  /** No new attempt starts after this. */
  endsAt: number;
}

const RETRIES = 5;
const FIRST_WAIT_MS = 50;
const WRONG_CHAIN = -32603;

/**
 * An ethers provider for hosted nodes. It learns each one's limit on batches, asks again after a rate limit or a
 * failure, and moves on to the next URL. It keeps no cache, and never uses a node that is on another chain.
 */
export class NodeProvider extends JsonRpcProvider {
  private readonly nodes: Endpoint[];
  private readonly expectedChain: bigint;
  private readonly patienceMs: number;
  private readonly givenUp = new WeakSet<object>();
  private current: Endpoint;

  /** @param urls It starts with the first, and stays with one until that fails. */
  constructor(
    urls: string | readonly string[],
    chainId: BigNumberish,
    private readonly options: NodeOptions = {},
  ) {
    const all = [urls].flat();
    if (all.length === 0 || !all.every((url) => /^https?:\/\//i.test(url)))
      throw new InvalidInputError("urls", "must be one or more URLs that start with http:// or https://");
    const [maxBatch, timeoutMs, pollingInterval] = [
      positive("maxBatch", options.maxBatch ?? 100),
      positive("timeoutMs", options.timeoutMs ?? 10_000),
      positive("pollingIntervalMs", options.pollingIntervalMs ?? 1_000),
    ].map(Number);
    const expectedChain = positive("chainId", chainId);
    super(all[0], expectedChain, { staticNetwork: true, cacheTimeout: -1, batchStallTime: 0, pollingInterval });

    this.nodes = all.map((url) => new Endpoint(url, maxBatch, timeoutMs));
    [this.current, this.expectedChain] = [this.nodes[0], expectedChain];
    this.patienceMs = (all.length + 1) * timeoutMs + 2 ** RETRIES * FIRST_WAIT_MS;
  }

  /** The chain of each URL's node, or undefined for one that does not answer now. */
  async chainIds(): Promise<(bigint | undefined)[]> {
    await Promise.all(this.nodes.map((node) => node.identify()));
    return this.nodes.map(({ chainId }) => chainId);
  }

  /** Moves on to the next URL, for a caller that finds this node stuck or behind. */
  nextNode(): void {
    this.current.rest();
    this.leave(this.current);
  }

  override async _send(payload: JsonRpcPayload | JsonRpcPayload[]): Promise<JsonRpcResult[]> {
    const answers = await this.deliver([payload].flat(), { count: 0, endsAt: Date.now() + this.patienceMs });
    // ethers takes errors here too, though its type does not say so.
    return answers as JsonRpcResult[];
  }

  /** The SDK's clients do not ask again after an `SbetError`, and ethers would call a failed `eth_call` a revert. */
  override getRpcError(payload: JsonRpcPayload, answer: JsonRpcError): Error {
    if (!this.givenUp.has(answer)) return super.getRpcError(payload, answer);
    return new SbetError("REQUEST_FAILED", String(answer.error.message));
  }

  private async deliver(calls: JsonRpcPayload[], attempt: Attempt): Promise<Answer[]> {
    const node = this.current;
    const refusal = node.chainId === this.expectedChain ? undefined : await this.checkChain(node);
    if (refusal) {
      const outcomes = calls.map((call) => ({ ...refusal, call, answer: { ...refusal.answer, id: call.id } }));
      return this.conclude(node, outcomes, attempt, false);
    }
    const batches = chunks(calls, node.maxBatch);
    return (
      await Promise.all(batches.map(async (batch) => this.conclude(node, await node.post(batch), attempt)))
    ).flat();
  }

  /** Gives the answers that stand, and asks again for the rest. */
  private async conclude(node: Endpoint, outcomes: Outcome[], attempt: Attempt, wasSent = true): Promise<Answer[]> {
    const failed = outcomes.filter((outcome) => outcome.fault && (!wasSent || isRepeatable(outcome)));
    const hasFailed = failed.some(({ fault }) => fault !== "batch");
    if (outcomes.some(({ fault }) => fault === "down")) node.rest();
    if (hasFailed) this.leave(node);

    const isOver = this.destroyed || (hasFailed && (attempt.count >= RETRIES || Date.now() > attempt.endsAt));
    const again = isOver ? [] : failed;
    // A node that is behind will catch up, so a client may wait longer for it.
    for (const { answer, fault } of isOver ? failed : []) if (fault !== "behind") this.givenUp.add(answer);
    const kept = outcomes.filter((outcome) => !again.includes(outcome));
    const answers = await Promise.all(kept.map((outcome) => this.recognized(outcome, attempt)));
    if (again.length === 0) return answers;

    const { count, endsAt } = attempt;
    const backoffMs = FIRST_WAIT_MS * 2 ** count * (0.5 + Math.random());
    const waitMs = this.current === node ? Math.max(backoffMs, node.pauseMs) : backoffMs;
    if (hasFailed) await new Promise((resolve) => setTimeout(resolve, waitMs));
    const calls = again.map(({ call }) => call);
    return [...answers, ...(await this.deliver(calls, { count: count + Number(hasFailed), endsAt }))];
  }

  /** A signed transaction that an earlier attempt delivered is refused as known, or as out of date. It was sent. */
  private async recognized({ call, answer }: Outcome, { count }: Attempt): Promise<Answer> {
    if (call.method !== "eth_sendRawTransaction" || count === 0 || !("error" in answer)) return answer;
    const hash = keccak256((call.params as string[])[0]);
    const isKnown =
      /already known|known transaction|already imported/i.test(answer.error.message ?? "") ||
      (await this.send("eth_getTransactionByHash", [hash]).catch(() => null));
    return isKnown ? { id: call.id, result: hash } : answer;
  }

  /** Why the node cannot be used, if it cannot. */
  private async checkChain(node: Endpoint): Promise<Omit<Outcome, "call"> | undefined> {
    const { answer, fault = "down" } = await node.identify();
    if (node.chainId === this.expectedChain) return undefined;
    if ("error" in answer) return { answer, fault };
    const message = `The node is on chain ${node.chainId}, and not on ${this.expectedChain}.`;
    return { answer: { id: answer.id, error: { code: WRONG_CHAIN, message } }, fault };
  }

  /** Goes to the next that is not resting. If all are, they take turns. */
  private leave(node: Endpoint): void {
    if (this.current !== node) return;
    const at = this.nodes.indexOf(node) + 1;
    const order = [...this.nodes.slice(at), ...this.nodes.slice(0, at)];
    this.current = order.find(({ isResting }) => !isResting) ?? order[0];
    if (this.current !== node) this.options.onFailover?.(this.nodes.indexOf(this.current));
  }
}

/** A node that signs for its own account would take a second request for a second transaction. */
function isRepeatable({ call, fault }: Outcome): boolean {
  return call.method !== "eth_sendTransaction" || fault !== "down";
}
