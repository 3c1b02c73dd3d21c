import { setTimeout as sleep } from "node:timers/promises";
import { HardhatPluginError } from "hardhat/plugins";
import type { RequestArguments } from "hardhat/types";
import { printable } from "../terminal";

export interface Node {
  request(args: RequestArguments): Promise<unknown>;
}

/** The pauses between rounds of all the nodes: about a minute in all. */
const PAUSES_MS = [100, 200, 400, 800, 1_600, 3_200, 6_400, 12_800, 16_000, 16_000];
const LONG_MS = 3_000;

/** A network's nodes, in the operator's order. It stays with one until that fails. */
export class Nodes {
  private current = 0;
  private readonly checked = new Set<Node>();

  /** @param chainId By default, that of the first node to answer. */
  constructor(
    private readonly nodes: readonly Node[],
    private chainId?: number,
    private readonly pauses: readonly number[] = PAUSES_MS,
  ) {}

  /** Runs `work` on one node after another, for as long as its failure is one to `retry`. */
  async persist<T>(work: (node: Node) => Promise<T>, retry: (error: unknown) => boolean): Promise<T> {
    const count = this.nodes.length;
    for (let tries = 1, index = this.current; ; tries++, index = (index + 1) % count) {
      try {
        await this.requireChain(index);
        const result = await work(this.nodes[index]);
        this.current = index;
        return result;
      } catch (error) {
        if (error instanceof HardhatPluginError) throw error;
        if (this.checked.has(this.nodes[index]) && !retry(error)) throw error;
        if (tries % count !== 0) continue;
        const pause = this.pauses[tries / count - 1];
        if (pause === undefined)
          throw new HardhatPluginError(
            "sbet",
            `No node gave an answer in ${tries} tries. The last failure: ${wordsOf(error)}`,
          );
        if (pause >= LONG_MS) console.error(`Trying again in ${Math.round(pause / 1_000)} s: ${wordsOf(error)}`);
        await sleep(pause);
      }
    }
  }

  /** A URL can hold a key, so a node is named by its place. */
  private async requireChain(index: number): Promise<void> {
    const node = this.nodes[index];
    if (this.checked.has(node)) return;
    const found = Number(await node.request({ method: "eth_chainId" }));
    if (found !== (this.chainId ??= found))
      throw new HardhatPluginError("sbet", `RPC URL ${index + 1} is of chain ${found}, and not of ${this.chainId}.`);
    this.checked.add(node);
  }
}

function wordsOf(error: unknown): string {
  return printable(String(Object(error).message).replace(/\s+/g, " ")).slice(0, 300);
}
