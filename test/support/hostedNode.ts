// The in-process chain, with the faults of a hosted node, behind ethers' own JsonRpcProvider.
import { JsonRpcProvider, toQuantity } from "ethers";
import hre from "hardhat";

export interface Faults {
  /** A longer batch is refused with one error, or with `isEachRefused` with one for each call. */
  maxBatch?: number;
  isEachRefused?: boolean;
  /** Refuses one request in this many, with a rate limit. */
  refuseEvery?: number;
  maxLogRange?: number;
  /** The block that the node behind a call is at, if it lags. */
  lag?(method: string): number | undefined;
  /** To pass for a public chain, which has no Hardhat methods. Signatures and raw transactions then do not fit. */
  chainId?: number;
}

/** Where each method has its block. */
const BLOCK_AT = {
  eth_call: 1,
  eth_estimateGas: 1,
  eth_getCode: 1,
  eth_getTransactionCount: 1,
  eth_getBlockByNumber: 0,
};

export class HostedNode extends JsonRpcProvider {
  /** The method of each call that reached the node, refused or not. */
  readonly calls: string[] = [];
  private requests = 0;

  constructor(
    readonly faults: Faults = {},
    options = {},
  ) {
    super(undefined, undefined, options);
  }

  count(method: string) {
    return this.calls.filter((each) => each === method).length;
  }

  override async _send(payload) {
    const { maxBatch = Infinity, isEachRefused, refuseEvery } = this.faults;
    const batch = [payload].flat();
    this.calls.push(...batch.map(({ method }) => method));
    const refuse = (error, ids = batch.map(({ id }) => id)) => ids.map((id) => ({ id, error }));

    if (batch.length > maxBatch)
      return refuse(
        { code: -32014, message: `maximum ${maxBatch} calls in 1 batch` },
        isEachRefused ? undefined : [null],
      );
    if (++this.requests % refuseEvery === 0) return refuse({ code: -32016, message: "over rate limit" });
    return Promise.all(
      batch.map(({ id, method, params }) =>
        this.answer(method, [...params]).then(
          (result) => ({ id, result }),
          ({ code = -32000, message, data }) => ({ id, error: { code, message, data } }),
        ),
      ),
    );
  }

  private async answer(method, params) {
    const { maxLogRange = Infinity, lag, chainId } = this.faults;
    if (chainId && method === "eth_chainId") return toQuantity(chainId);
    if (chainId && method.startsWith("hardhat_")) throw new Error("the method does not exist");
    if (method === "eth_getLogs" && params[0].toBlock - params[0].fromBlock >= maxLogRange)
      throw Object.assign(new Error(`eth_getLogs is limited to a ${maxLogRange} block range`), { code: -32005 });

    if (chainId && params[0]?.chainId) params[0] = { ...params[0], chainId: undefined };

    const head = lag?.(method);
    if (head !== undefined && method === "eth_blockNumber") return toQuantity(head);
    if (head !== undefined && method in BLOCK_AT) {
      const asked = Number(params[BLOCK_AT[method]]);
      if (asked > head && method === "eth_getBlockByNumber") return null;
      if (asked > head) throw new Error("header not found");
      if (Number.isNaN(asked)) params[BLOCK_AT[method]] = toQuantity(head);
    }
    const result = await hre.network.provider.send(method, params);
    return chainId && result?.chainId ? { ...result, chainId: toQuantity(chainId) } : result;
  }
}
