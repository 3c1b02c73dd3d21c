import { setTimeout as sleep } from "node:timers/promises";

const MAX_BACKOFF_MS = 30_000;

/**
 * Runs a job again and again. Each failure in a row doubles the wait.
 * @returns A function that stops it, once the run under way has ended.
 */
export function repeat(
  job: () => Promise<void>,
  intervalMs: number,
  onError: (error: unknown, retryInMs: number) => void,
): () => Promise<void> {
  const stopping = new AbortController();
  const running = (async () => {
    for (let wait = intervalMs; !stopping.signal.aborted;) {
      try {
        await job();
        wait = intervalMs;
      } catch (error) {
        wait = Math.max(intervalMs, Math.min(wait * 2, MAX_BACKOFF_MS));
        if (!stopping.signal.aborted) onError(error, wait);
      }
      await sleep(wait, undefined, { signal: stopping.signal }).catch(() => undefined);
    }
  })();
  return () => {
    stopping.abort();
    return running;
  };
}

/** Runs a job one at a time. Callers that arrive during one run share the next. */
export function coalesce(job: () => Promise<void>): { run(): Promise<void>; idle(): Promise<void> } {
  let running: Promise<void> = Promise.resolve();
  let queued: Promise<void> | undefined;
  const idle = (): Promise<void> => running.catch(() => undefined);
  const start = (): Promise<void> => {
    queued = undefined;
    return job();
  };
  return { run: () => (queued ??= running = idle().then(start)), idle };
}
