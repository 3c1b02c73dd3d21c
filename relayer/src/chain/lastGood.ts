import { BoundedMap } from "../core/boundedMap";
import { toRefusal } from "../core/refusal";
import type { Indexer } from "./indexer";
import type { View } from "./view";

const MAX_REMEMBERED = 10_000;

/**
 * A new block's view knows nothing until the node is asked. So when the node fails, a read goes back to the view that
 * last served it, which still has its answers.
 */
export class LastGood {
  private readonly served = new BoundedMap<string, { view: View; at: number }>(MAX_REMEMBERED);

  constructor(
    private readonly indexer: Indexer,
    private readonly keptMs: number,
  ) {}

  /** @param minBlock The earliest block that the caller accepts. */
  async read<T>(key: string, minBlock: number, read: (view: View) => Promise<T>): Promise<T> {
    const { view } = this.indexer;
    try {
      const answer = await read(view);
      // Entered anew, so that the oldest come first.
      this.served.delete(key);
      this.served.set(key, { view, at: Date.now() });
      return answer;
    } catch (error) {
      this.forgetOld();
      const earlier = this.served.get(key)?.view;
      if (toRefusal(error).code !== "UNAVAILABLE" || !earlier || earlier === view || earlier.block.number < minBlock)
        throw error;
      return await read(earlier);
    } finally {
      this.forgetOld();
    }
  }

  private forgetOld(): void {
    for (const [key, { at }] of this.served) {
      if (Date.now() - at < this.keptMs) return;
      this.served.delete(key);
    }
  }
}
