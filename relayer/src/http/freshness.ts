// Keeps an answer from being older than its caller knows the chain to be.
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { toSbetError } from "../../../sdk/core";
import type { Chain } from "../chain/connect";
import type { Indexer } from "../chain/indexer";
import type { LastGood } from "../chain/lastGood";
import { LIMITS } from "../core/limits";
import { Refusal } from "../core/refusal";

const RETRY_MS = 250;
const [REWIND_WAIT_MS, REWIND_POLL_MS] = [8_000, 25];

export const freshnessQuery = z.object({
  minBlock: z
    .string()
    .regex(/^\d{1,10}$/, "Expected a block number")
    .transform(Number)
    .optional()
    .describe("Answer as of this block or a later one, or refuse with BLOCK_NOT_REACHED"),
  mined: z
    .string()
    .regex(/^\d{1,20}:\d{1,10}(,\d{1,20}:\d{1,10}){0,99}$/, "Expected chainId:block, parted by commas")
    .optional()
    .describe("The same as chainId:block, for a client that does not know the relayer's chain"),
});

export class Freshness {
  constructor(
    private readonly chain: Pick<Chain, "chainId" | "isLocal">,
    private readonly indexer: Indexer,
    readonly lastGood: LastGood,
  ) {}

  /** Undefined while the relayer is still reading the chain. */
  get block(): number | undefined {
    return this.indexer.viewBlock;
  }

  /**
   * @param isFresh Whether to ask the node for its latest block in any case.
   * @returns The block that the caller wanted.
   */
  async reach({ minBlock = 0, mined = "" }: z.output<typeof freshnessQuery>, isFresh = false): Promise<number> {
    const { chainId, isLocal } = this.chain;
    const own = Number(
      mined
        .split(",")
        .find((each) => each.startsWith(`${chainId}:`))
        ?.split(":")[1] ?? 0,
    );
    // A local chain is often wound back, and its one node is never behind.
    const wanted = Math.max(minBlock, isLocal ? 0 : own);
    // Until the first pass has ended, the route itself says so.
    if (this.block === undefined) return wanted;
    await this.outlastRewind();
    if (isFresh || Math.max(minBlock, own) > this.block) await this.sync();

    for (const endsAt = Date.now() + LIMITS.blockWaitMs; (this.block ?? 0) < wanted; await this.sync()) {
      if (Date.now() >= endsAt)
        throw new Refusal("BLOCK_NOT_REACHED", `The relayer's node has not reached block ${wanted}. Try again.`, {
          block: this.block,
          minBlock: wanted,
        });
      await sleep(RETRY_MS);
    }
    return wanted;
  }

  /** Until the store has caught up, it would show orders that are cancelled or filled. */
  private async outlastRewind(): Promise<void> {
    for (const endsAt = Date.now() + REWIND_WAIT_MS; this.indexer.isRewound; await sleep(REWIND_POLL_MS))
      if (Date.now() >= endsAt) throw new Refusal("UNAVAILABLE", "The relayer is reading logs again. Try again.");
  }

  private sync(): Promise<void> {
    return this.indexer.sync().catch((error) => Promise.reject("query" in Object(error) ? error : toSbetError(error)));
  }
}
