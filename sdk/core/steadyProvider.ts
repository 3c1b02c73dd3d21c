// A user's provider, with each read made through a `Reader`. It adds no listeners, and the original is not changed.
import { keccak256, type Provider, type TransactionResponse } from "ethers";
import { SbetError } from "./errors";
import { requestFailure } from "./failures";
import { Reader } from "./reader";
import { troubleOf } from "./trouble";

const steadied = new WeakMap<Provider, Provider>();
const readers = new WeakMap<Provider, Reader>();

/** The same object each time, so that what is learnt of a node is kept. */
export function steady<P extends Provider>(provider: P): P {
  if (!steadied.has(provider)) {
    const reader = new Reader(provider);
    const reads: Partial<Provider> = readsOf(provider, reader);
    // A proxy may not misreport its own target's fixed properties, so the target is a blank heir.
    const proxy: Provider = new Proxy(Object.create(provider), {
      get(_, key) {
        if (key === "provider") return proxy;
        const value = Reflect.get(Object.hasOwn(reads, key) ? reads : provider, key);
        return typeof value === "function" && key !== "constructor" ? value.bind(provider) : value;
      },
      set: (_, key, value) => Reflect.set(provider, key, value),
    });
    steadied.set(provider, proxy).set(proxy, proxy);
    readers.set(proxy, reader);
  }
  return steadied.get(provider) as P;
}

export function readerOf(provider: Provider): Reader {
  return readers.get(steady(provider)) as Reader;
}

function readsOf(provider: Provider, reader: Reader): Partial<Provider> {
  return {
    call: (call) => reader.at(call.blockTag, (blockTag) => provider.call({ ...call, blockTag })),
    getCode: (account, given) => reader.at(given, (blockTag) => provider.getCode(account, blockTag)),
    getBalance: (account, given) => reader.at(given, (blockTag) => provider.getBalance(account, blockTag)),
    getTransactionCount: (account, given) => reader.nonce(account, given),
    estimateGas: (transaction) => reader.estimateGas(transaction),
    getBlockNumber: async () => (await reader.pin())?.block ?? reader.read(() => provider.getBlockNumber()),
    async getBlock(block, prefetchTxs) {
      const pin = block === "latest" && (await reader.pin());
      return pin ? reader.block(pin.block, prefetchTxs) : reader.read(() => provider.getBlock(block, prefetchTxs));
    },
    getLogs: (filter) => reader.read(() => provider.getLogs(filter), "toBlock" in filter && filter.toBlock),
    getNetwork: () => reader.read(() => provider.getNetwork()),
    getFeeData: () => reader.read(() => provider.getFeeData()),
    getTransactionReceipt: (hash) => reader.read(() => provider.getTransactionReceipt(hash)),
    broadcastTransaction: (signed) => broadcast(provider, reader, signed),
  };
}

/** ethers asks for the block and the chain beside it, and fails if those are refused, though the node took it. */
async function broadcast(provider: Provider, reader: Reader, signed: string): Promise<TransactionResponse> {
  try {
    return await provider.broadcastTransaction(signed);
  } catch (error) {
    if (!troubleOf(error)) throw error;
    const hash = keccak256(signed);
    const taken = await reader.read(() => provider.getTransaction(hash)).catch(() => null);
    if (taken) return taken;
    const warning = `Transaction ${hash} is not known to the node, and was not sent again`;
    throw new SbetError("REQUEST_FAILED", `${warning}: ${requestFailure(error).message}`, { cause: error });
  }
}
