import { InvalidInputError, SbetError } from "../core/errors";
import { integer, uint } from "../core/input";
import { recentlyMined } from "../core/mined";
import type { SocketClass } from "./socket";
import type { Warning } from "./types";
import { backoffMs, fromWire, type Refusal, RelayerError, toWire, withQuery } from "./wire";

export interface RelayerOptions {
  apiKey?: string;
  /** How often to try again after a 429, a 5xx or no answer. 5 by default. Every request is safe to repeat. */
  retries?: number;
  /** For each attempt. 15,000 by default. */
  timeoutMs?: number;
  /** For a whole call, with its retries. By default a call that posts orders has `timeoutMs`, and others no limit. */
  deadlineMs?: number;
  /** Called for each warning in an answer. */
  onWarning?(warning: Warning): void;
  /** Where there is no global one, as in Node 20: the `ws` package's. */
  WebSocket?: SocketClass;
}

export interface CallOptions {
  signal?: AbortSignal;
  /** For this call, in place of the client's. */
  deadlineMs?: number;
  /** The answer is of this block or a later one. The SDK sees to that for the transactions that it sent itself. */
  minBlock?: number;
}

export interface Call<Answer> extends CallOptions {
  query?: object;
  body?: object;
  headers?: Record<string, string>;
  /** A field that the answer always has. Another server's JSON is refused for lack of it. */
  expects: (keyof Answer & string) | "csv";
  /** Whether it does harm by arriving late, as an order at an old price does. */
  isUrgent?: boolean;
}

/** A timer set for longer fires at once. */
const MAX_TIMER_MS = 2n ** 31n - 1n;

/** HTTP requests to one relayer. */
export class Transport {
  readonly url: string;

  constructor(
    url: string,
    readonly options: RelayerOptions,
  ) {
    if (!/^https?:\/\/[^/]/.test(url)) throw new InvalidInputError("url", "must start with http:// or https://");
    this.url = url.replace(/\/+$/, "");
  }

  /** @param line Such as "GET /v1/config". */
  async request<Answer>(line: `${string} /${string}`, call: Call<Answer>): Promise<Answer> {
    const { retries = 5, timeoutMs = 15_000 } = this.options;
    const given = call.deadlineMs ?? this.options.deadlineMs ?? (call.isUrgent ? timeoutMs : undefined);
    const deadlineMs = given === undefined ? Infinity : Number(integer("deadlineMs", given, 1n, MAX_TIMER_MS));
    const endsAt = performance.now() + deadlineMs;
    const [{ signal }, [method]] = [call, line.split(" ")];
    let refusal: RelayerError | undefined;

    for (let attempt = 0; ; attempt++) {
      if (signal?.aborted)
        throw new SbetError(
          "ABORTED",
          "The call was aborted. A request that had been sent may have been carried out.",
          {
            cause: signal.reason,
          },
        );
      const leftMs = Math.max(1, Math.ceil(endsAt - performance.now()));
      const outcome = await this.attempt(line, call, Math.min(timeoutMs, leftMs));
      if ("answer" in outcome) return outcome.answer;
      if (signal?.aborted) continue;

      const { failure, retryAfterMs } = outcome;
      if (retryAfterMs === undefined) throw failure;
      const waitMs = backoffMs(attempt) + retryAfterMs;
      const isOutOfTime = performance.now() + (attempt < retries ? waitMs : 1) >= endsAt;
      if (failure instanceof RelayerError) refusal = failure;
      // An attempt that the deadline cut short says less than the relayer's last answer, unless it may have posted.
      else if (isOutOfTime && refusal && method === "GET") throw refusal;
      else if (isOutOfTime)
        throw new SbetError(
          "REQUEST_FAILED",
          `No relayer answered at ${this.url} within ${deadlineMs} ms. The request is not sent again.`,
          { cause: failure.cause },
        );
      if (isOutOfTime || attempt >= retries) throw failure;
      await pause(waitMs, signal);
    }
  }

  /** A failure has `retryAfterMs` if another attempt could succeed. */
  private async attempt<Answer>(
    line: string,
    { query, body, headers, expects, minBlock, signal }: Call<Answer>,
    timeoutMs: number,
  ): Promise<{ answer: Answer } | { failure: SbetError; retryAfterMs?: number }> {
    const { apiKey, onWarning } = this.options;
    const [method, path] = line.split(" ");
    const url = withQuery(this.url + path, {
      ...query,
      minBlock: minBlock === undefined ? undefined : uint("minBlock", minBlock, 31),
      mined: recentlyMined().join() || undefined,
    });
    const request = {
      method,
      headers: {
        ...headers,
        ...(apiKey && { "x-api-key": apiKey }),
        ...(body && { "content-type": "application/json" }),
      },
      body: body && toWire(body),
      signal: AbortSignal.any([AbortSignal.timeout(timeoutMs), ...(signal ? [signal] : [])]),
    };

    let answer: Answer & { error?: Refusal; warnings?: Warning[] };
    let retryAfterMs = 0;
    try {
      const response = await fetch(url, request);
      retryAfterMs = 1000 * (Number(response.headers.get("retry-after")) || 0);
      const text = await response.text();
      if (response.ok && expects === "csv" && response.headers.get("content-type")?.startsWith("text/csv"))
        return { answer: text as Answer };

      answer = fromWire(text);
      if (!response.ok && typeof answer.error?.code === "string") {
        const isPassing = response.status === 429 || response.status >= 500;
        return { failure: new RelayerError(answer.error), retryAfterMs: isPassing ? retryAfterMs : undefined };
      }
      if (!response.ok || !(expects in answer)) throw new Error(`The answer (${response.status}) is not a relayer's.`);
    } catch (cause) {
      return {
        failure: new SbetError("REQUEST_FAILED", `No relayer answered at ${this.url}.`, { cause }),
        retryAfterMs,
      };
    }
    for (const warning of answer.warnings ?? []) onWarning?.(warning);
    return { answer };
  }
}

/** Ends early if the signal aborts. */
function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, ms);
    signal?.addEventListener("abort", end);
  });
}
