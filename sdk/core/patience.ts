// Repeats a read that a node could not serve just then, and asks it for fewer at once.
import { SbetError } from "./errors";
import { requestFailure } from "./failures";
import { troubleOf } from "./trouble";

/** ethers' cache keeps a failure for 250 ms. */
const FIRST_PAUSE_MS = 300;
/** With pauses that grow by 30%, they take about ten seconds. */
const RETRIES = 9;

export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/**
 * Never give it anything that sends. It throws an `SbetError` when it gives up, and does not repeat one, so two of
 * these, one inside the other, wait no longer than one.
 * @param isHopeless Asked when the node lacks a block.
 */
export async function patiently<T>(read: () => Promise<T>, isHopeless?: () => Promise<boolean>): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await read();
    } catch (error) {
      const trouble = error instanceof SbetError ? undefined : troubleOf(error);
      if (!trouble) throw error;
      if (attempt === RETRIES || (trouble === "behind" && (await isHopeless?.()))) throw requestFailure(error);
    }
    await pause(FIRST_PAUSE_MS * 1.3 ** attempt * (1 + Math.random() / 10));
  }
}

/** Limits the reads that one provider has under way, which ethers would put in one batch. It starts with no limit. */
export class Throttle {
  private width = Infinity;
  /** What the node's batches allow. After a rate limit the width grows back to it. */
  private widest = Infinity;
  private running = 0;
  private narrowings = 0;
  private readonly waiting: (() => void)[] = [];

  /** `read` must not wait for another `run`. */
  async run<T>(read: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.waiting.push(start);
      this.admit();
    });
    const { narrowings } = this;
    try {
      const answer = await read();
      this.width = Math.min(this.widest, this.width + 1);
      return answer;
    } catch (error) {
      // Reads that were refused together narrow it once.
      if (narrowings === this.narrowings) this.narrow(error);
      throw error;
    } finally {
      this.running--;
      this.admit();
    }
  }

  private narrow(error: unknown): void {
    const trouble = troubleOf(error);
    if (trouble !== "batch" && trouble !== "rate") return;
    this.narrowings++;
    this.width = Math.ceil(Math.min(this.width, this.running) / 2);
    if (trouble === "batch") this.widest = this.width;
  }

  private admit(): void {
    for (; this.running < this.width && this.waiting.length > 0; this.running++) this.waiting.shift()?.();
  }
}
