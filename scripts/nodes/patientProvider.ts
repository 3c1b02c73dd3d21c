import { setTimeout as sleep } from "node:timers/promises";
import { toQuantity, Transaction } from "ethers";
import { HardhatPluginError, ProviderWrapper } from "hardhat/plugins";
import type { EIP1193Provider, RequestArguments } from "hardhat/types";
import { BehindError, isPassing, isRateLimit } from "./faults";
import type { Node, Nodes } from "./nodes";

const [LOOKS, LOOK_MS] = [10, 400];
/** For how long a node's height is used before it is asked again. */
const HEAD_MS = 1_000;
const KNOWN = /already known|known transaction|already imported|already exists/i;

/** Where each method that reads state has its block. */
const BLOCK_PARAMETER: Readonly<Record<string, number | undefined>> = {
  ...{ eth_call: 1, eth_estimateGas: 1, eth_getBalance: 1, eth_getCode: 1, eth_getTransactionCount: 1 },
  ...{ eth_getStorageAt: 2, eth_getBlockByNumber: 0 },
};

/** Makes hosted nodes steady enough for a run of dependent transactions. */
export class PatientProvider extends ProviderWrapper {
  /** The block of the latest receipt. Nothing is read from before it. */
  private floor = 0;
  private readonly heads = new Map<Node, { number: number; at: number }>();
  /** By sender, after the last transaction that a node took. */
  private readonly nonces = new Map<string, number>();

  constructor(
    first: EIP1193Provider,
    private readonly nodes: Nodes,
  ) {
    super(first);
  }

  async request(args: RequestArguments): Promise<unknown> {
    const params = this._getParams(args);
    switch (args.method) {
      case "eth_sendRawTransaction":
        return this.broadcast(params[0]);
      case "eth_sendTransaction":
        // The node picks the nonce, so a second try could be a second transaction.
        return this.nodes.persist((node) => node.request(args), isRateLimit);
      case "eth_getTransactionReceipt":
        return this.receipt(args);
      case "eth_getTransactionCount":
        return params[1] === "pending" ? this.nextNonce(params[0]) : this.read(args);
      default:
        return this.read(args);
    }
  }

  private read(args: RequestArguments): Promise<unknown> {
    return this.nodes.persist(
      (node) => (this.floor === 0 ? node.request(args) : this.readFresh(node, args)),
      (error) => isPassing(args.method, error),
    );
  }

  /** One URL can hide many nodes. Asked for a block by its number, one that is behind fails instead of answering. */
  private async readFresh(node: Node, args: RequestArguments): Promise<unknown> {
    const { method } = args;
    if (method === "eth_blockNumber") return toQuantity(await this.headOf(node, 0));
    if (method === "eth_getLogs") await this.headOf(node, HEAD_MS);
    const [at, params] = [BLOCK_PARAMETER[method], [...this._getParams(args)]];
    if (at === undefined || (params[at] ?? "latest") !== "latest") return node.request(args);

    params[at] = toQuantity(await this.headOf(node, HEAD_MS));
    const result = await node.request({ method, params });
    if (result === null) throw new BehindError(`The node lacks block ${Number(params[at])}.`);
    return result;
  }

  private async headOf(node: Node, maxAge: number): Promise<number> {
    const known = this.heads.get(node);
    if (known && known.number >= this.floor && Date.now() - known.at < maxAge) return known.number;
    const number = Number(await node.request({ method: "eth_blockNumber" }));
    if (number < this.floor) throw new BehindError(`The node is at block ${number}, and this run is at ${this.floor}.`);
    this.heads.set(node, { number, at: Date.now() });
    return number;
  }

  /** hardhat-deploy would wait four seconds to look again, which on a rollup is many blocks, so a look is held open. */
  private async receipt(args: RequestArguments): Promise<unknown> {
    const receipt = (await this.lookFor(args)) as { blockNumber: string } | null;
    if (receipt) this.floor = Math.max(this.floor, Number(receipt.blockNumber));
    return receipt;
  }

  private async lookFor(args: RequestArguments): Promise<unknown> {
    for (let looks = 0; looks < LOOKS; looks++, await sleep(LOOK_MS)) {
      const found = await this.read(args);
      if (found) return found;
    }
    return null;
  }

  private async nextNonce(account: string): Promise<string> {
    const count = await this.read({ method: "eth_getTransactionCount", params: [account, "pending"] });
    return toQuantity(Math.max(Number(count), this.nonces.get(account.toLowerCase()) ?? 0));
  }

  /** Every try sends the same signed bytes, of which a chain can mine only one copy. */
  private async broadcast(signed: string): Promise<unknown> {
    const { hash, from, nonce } = Transaction.from(signed);
    const method = "eth_sendRawTransaction";
    let mayHaveArrived = false;
    try {
      await this.nodes.persist(
        (node) => node.request({ method, params: [signed] }),
        (error) => isPassing(method, error) && (mayHaveArrived = true),
      );
    } catch (error) {
      // If only the answer to an earlier try was lost, this one is refused for its nonce.
      const { message } = error as Error;
      if (!KNOWN.test(message)) {
        if (!mayHaveArrived) throw error;
        if (!(await this.lookFor({ method: "eth_getTransactionByHash", params: [hash] }).catch(() => null)))
          throw new HardhatPluginError(
            "sbet",
            `Transaction ${hash} may have been sent, so look it up first. ${message}`,
          );
      }
    }
    this.nonces.set(String(from).toLowerCase(), nonce + 1);
    return hash;
  }
}
