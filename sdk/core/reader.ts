// Reads through a user's provider. A node that is behind answers "latest" wrongly, but refuses a block that it lacks,
// so after this program's own transaction every read names its block.
import {
  type Block,
  type BlockTag,
  type JsonRpcApiProvider,
  type Provider,
  resolveAddress,
  toQuantity,
  type TransactionRequest,
} from "ethers";
import { layersOf } from "./failures";
import { forgetMined, lastMined, type Mined, recentlyMined } from "./mined";
import { patiently, Throttle } from "./patience";
import { troubleOf } from "./trouble";

/** The node's latest block, once that is no earlier than `mined`. */
export interface Pin {
  block: number;
  mined: Mined;
  isLocal: boolean;
}

export const LOCAL_CHAIN_IDS = [31337n, 1337n];
const INVALID_PARAMS = -32602;

export class Reader {
  private readonly throttle = new Throttle();
  /** The question under way, by the transactions that it knows of. */
  private readonly pinning = new Map<string, Promise<Pin | undefined>>();
  private hasLagged = false;
  private hasNoMetadata = false;

  constructor(private readonly provider: Provider & Partial<Pick<JsonRpcApiProvider, "send" | "getRpcTransaction">>) {}

  /** @param block The one that the read names, if any. */
  read<T>(read: () => Promise<T>, block?: unknown): Promise<T> {
    return patiently(
      () => this.throttle.run(read),
      async () => typeof block !== "number" || this.isWoundBack(block),
    );
  }

  /** A read of state, at a block of the caller's or else at the latest. */
  async at<T>(given: BlockTag | undefined, read: (blockTag?: BlockTag) => Promise<T>): Promise<T> {
    const blockTag = (given ?? "latest") === "latest" ? ((await this.pin())?.block ?? given) : given;
    return this.read(() => read(blockTag), blockTag);
  }

  /** Unset unless this program has just sent a transaction. Reads that are made together share one question. */
  async pin(): Promise<Pin | undefined> {
    const [{ pinning }, known] = [this, recentlyMined().join()];
    if (known === "") return undefined;
    if (!pinning.has(known))
      pinning.set(
        known,
        patiently(() => this.findPin()).finally(() => pinning.delete(known)),
      );
    return pinning.get(known);
  }

  /** A block that must exist. */
  block(number: number, prefetchTxs?: boolean): Promise<Block> {
    const read = async (): Promise<Block> =>
      (await this.provider.getBlock(number, prefetchTxs)) ?? Promise.reject(behind(number));
    return this.read(read, number);
  }

  async nonce(account: Parameters<Provider["getTransactionCount"]>[0], given?: BlockTag): Promise<number> {
    const count = (blockTag?: BlockTag): Promise<number> => this.provider.getTransactionCount(account, blockTag);
    const pin = given === "pending" && (await this.pin());
    if (!pin) return this.at(given, count);
    return Math.max(...(await Promise.all([this.at(given, count), this.at(pin.block, count)])));
  }

  /** A local node estimates in the block to come, whose time may matter, so it is left to do so unless it has lagged. */
  pinsEstimates(pin?: Pin): pin is Pin {
    return pin !== undefined && (!pin.isLocal || this.hasLagged);
  }

  async estimateGas(transaction: TransactionRequest): Promise<bigint> {
    const [{ provider }, pin] = [this, await this.pin()];
    const { send, getRpcTransaction } = provider;
    const blockTag = this.pinsEstimates(pin) ? pin.block : undefined;
    if (!pin || !send || !getRpcTransaction)
      return this.read(() => provider.estimateGas({ blockTag, ...transaction }), blockTag);

    // ethers' own `estimateGas` drops the block, and caches.
    const [from, to] = await Promise.all(
      [transaction.from, transaction.to].map((party) => party && resolveAddress(party, provider)),
    );
    const call = getRpcTransaction.call(provider, { ...transaction, from, to });
    const estimate = async (...block: string[]): Promise<bigint> =>
      BigInt(await this.read(() => send.call(provider, "eth_estimateGas", [call, ...block]), blockTag));
    if (blockTag === undefined) return estimate();
    return estimate(toQuantity(blockTag)).catch((error) => {
      const takesNoBlock = !troubleOf(error) && layersOf(error).some(({ code }) => code === INVALID_PARAMS);
      return takesNoBlock ? estimate() : Promise.reject(error);
    });
  }

  private async findPin(): Promise<Pin | undefined> {
    const { provider, throttle } = this;
    const { chainId } = await throttle.run(() => provider.getNetwork());
    const mined = lastMined(chainId);
    if (!mined) return undefined;

    // `send` passes ethers' cache by.
    const block = Number(await throttle.run(() => provider.send?.("eth_blockNumber", []) ?? provider.getBlockNumber()));
    if (block >= mined.block) return { block, mined, isLocal: LOCAL_CHAIN_IDS.includes(chainId) };
    if (await this.isWoundBack(mined.block)) return void forgetMined(chainId);
    this.hasLagged = true;
    throw behind(mined.block);
  }

  /** Hardhat and anvil say where they stand, also when they fork a public chain. Other local nodes never lag. */
  private async isWoundBack(block: number): Promise<boolean> {
    const { provider } = this;
    if (provider.send && !this.hasNoMetadata) {
      try {
        const { latestBlockNumber } = await provider.send("hardhat_metadata", []);
        if (latestBlockNumber !== undefined) return Number(latestBlockNumber) < block;
      } catch (error) {
        if (troubleOf(error)) return false;
      }
      this.hasNoMetadata = true;
    }
    return LOCAL_CHAIN_IDS.includes((await this.read(() => provider.getNetwork())).chainId);
  }
}

/** In words that `troubleOf` knows. */
function behind(block: number): Error {
  return new Error(`Block ${block} was not found: the node is behind. Try again, or use another node.`);
}
